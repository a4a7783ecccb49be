import { element } from '../parts/element.js';
import { keepDrawn, PRINT_SIZE, type Size } from './still.js';
import { layerSwitch } from './switch.js';

export interface MapPanel {
  element: HTMLElement;
  start(): void;
}

/** A still map that shows one of its layers at a time, with that layer's legend. */
export function layeredMap<Layer extends { name: string }>(
  layers: Layer[],
  picture: (shown: Layer, size: Size) => SVGElement,
  legendOf: (shown: Layer) => HTMLElement[],
  hint: string,
): MapPanel {
  let shown = layers[0];
  let redraw = (): void => {};
  const [frame, printed] = [element('div.map'), element('div.printed-map')];
  const legend = element('div.legend', ...legendOf(shown));
  const choices = layerSwitch(layers, (layer) => {
    shown = layer;
    legend.replaceChildren(...legendOf(shown));
    redraw();
  });
  choices.classList.add('wrapping');
  const caption = element('figcaption', legend, element('p.credit.on-screen', hint));
  return {
    element: element('figure.map-panel', element('div.map-tools', choices), frame, printed, caption),
    start() {
      addEventListener('beforeprint', () => printed.replaceChildren(picture(shown, PRINT_SIZE)));
      redraw = keepDrawn(frame, (size) => picture(shown, size));
    },
  };
}
