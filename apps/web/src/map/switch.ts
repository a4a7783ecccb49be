import { element, withAttributes } from '../parts/element.js';

/** Chooses what a map shows. The first is chosen to begin with. */
export function layerSwitch<Layer extends { name: string }>(
  layers: Layer[],
  onSwitch: (layer: Layer) => void,
): HTMLElement {
  const options = layers.map((layer, k) => {
    const radio = withAttributes(document.createElement('input'), {
      type: 'radio',
      name: 'layer',
      autocomplete: 'off',
    });
    radio.checked = k === 0;
    radio.addEventListener('change', () => onSwitch(layer));
    return element('label', radio, layer.name);
  });
  return withAttributes(element('div.switch', ...options), { role: 'radiogroup', 'aria-label': 'What the map shows' });
}
