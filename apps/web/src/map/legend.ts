import { element, svgElement, type Child } from '../parts/element.js';
import { dotSize, type Layer, type Sample, type Stroke } from './scene.js';

/** Only what is on the map, but for shades, which make one scale. */
export function legendOf(
  { legend, note, strokes, samples = [], shades = [], dots = [] }: Layer,
  base: Stroke[],
): HTMLElement[] {
  const drawn = [...base, ...strokes].filter(({ label, lines }) => label && lines.length > 0).toReversed();
  const entries = [
    ...shades.map(({ label, colour }) => lineEntry({ label, colour, width: 14 })),
    ...dots
      .filter(({ places }) => places.length > 0)
      .map((some) => {
        const { radius, outline } = dotSize(some);
        const look = { r: radius, fill: some.colour, stroke: some.outline, 'stroke-width': outline };
        return entry(some.label, svgElement('circle', { cx: 11, cy: 7, ...look }));
      }),
    ...[...samples, ...drawn].map(lineEntry),
  ];
  return [element('strong', legend), element('ul', ...entries), ...(note ? [element('p', note)] : [])];
}

function lineEntry({ label, colour, width, dashed, edge, isBand }: Sample): HTMLElement {
  const look = { stroke: colour, 'stroke-width': isBand ? width : width + 0.5 };
  return entry(
    label,
    edge && svgElement('rect', { y: 5.5 - width / 2, width: 22, height: width + 3, fill: edge }),
    svgElement('path', { d: 'M0 7h22', ...look, ...(dashed && { 'stroke-dasharray': '4 3' }) }),
  );
}

function entry(label: string | undefined, ...swatch: Child[]): HTMLElement {
  return element('li', svgElement('svg', { width: 22, height: 14, 'aria-hidden': 'true' }, ...swatch), label);
}
