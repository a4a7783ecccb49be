import { element, withAttributes } from '../parts/element.js';

/** Radio buttons of one name are one group, wherever they are on the page. */
let switches = 0;

/** Chooses what a map shows. `first` is chosen to begin with. */
export function layerSwitch<Layer extends { name: string }>(
  layers: Layer[],
  onSwitch: (layer: Layer) => void,
  first = 0,
): HTMLElement {
  const name = `layer-${++switches}`;
  const options = layers.map((layer, k) => {
    const radio = withAttributes(document.createElement('input'), {
      type: 'radio',
      name,
      autocomplete: 'off',
    });
    radio.checked = k === first;
    radio.addEventListener('change', () => onSwitch(layer));
    return element('label', radio, layer.name);
  });
  return withAttributes(element('div.switch', ...options), { role: 'radiogroup', 'aria-label': 'What the map shows' });
}
