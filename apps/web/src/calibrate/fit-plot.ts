import type { Compared } from '@modeshare/contracts';
import { element, svgElement } from '../parts/element.js';
import { plural, roundNumberBelow, significant } from '../parts/numbers.js';

/** Across in per cent of the plot and down in pixels, so that it fits any width and its text keeps its size. */
const FRAME = { right: 95, top: 30, bottom: 330, height: 376 };

/** Modelled against observed, with the line on which they agree. Held-out points are hollow. */
export function fitPlot(points: Compared[], unit: string): HTMLElement {
  const largest = points.reduce((most, { observed, modelled }) => Math.max(most, observed, modelled), 0) || 1;
  const tick = roundNumberBelow(largest / 3);
  const ticks = Math.ceil(largest / tick);
  const x = (value: number): string => `${(FRAME.right * value) / (tick * ticks)}%`;
  const y = (value: number): number => FRAME.bottom - ((FRAME.bottom - FRAME.top) * value) / (tick * ticks);

  const label = `Modelled against observed ${unit}, for ${plural(points.length, 'observation')}`;
  const plot = svgElement('svg', { width: '100%', height: FRAME.height, role: 'img', 'aria-label': label });
  for (let i = 0; i <= ticks; i++) {
    const [value, text] = [i * tick, significant(i * tick, 3)];
    plot.append(
      svgElement('line', { class: 'grid', x1: x(0), x2: x(tick * ticks), y1: y(value), y2: y(value) }),
      svgElement('text', { x: -44, y: y(value) + 4 }, text),
      svgElement('text', { x: x(value), y: FRAME.bottom + 22, 'text-anchor': 'middle' }, text),
    );
  }
  plot.append(svgElement('line', { class: 'agreement', x1: x(0), y1: y(0), x2: x(tick * ticks), y2: y(tick * ticks) }));
  for (const { name, observed, modelled, heldOut } of points) {
    const title = svgElement(
      'title',
      {},
      `${name}: observed ${significant(observed, 3)}, modelled ${significant(modelled, 3)}`,
    );
    plot.append(
      svgElement('circle', { class: heldOut ? 'hollow' : 'faint', cx: x(observed), cy: y(modelled), r: 3.5 }, title),
    );
  }
  plot.append(
    svgElement('text', { x: -44, y: 12 }, `Modelled ${unit}`),
    svgElement('text', { x: '50%', y: FRAME.height - 4, 'text-anchor': 'middle' }, `Observed ${unit}`),
  );
  return element('figure.plot', plot);
}
