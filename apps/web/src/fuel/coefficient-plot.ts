import type { IntervalFigures } from '@modeshare/contracts';
import { element, svgElement } from '../parts/element.js';
import { roundNumberBelow, significant } from '../parts/numbers.js';

/** Across in per cent and down in pixels, as a chart is. */
const FRAME = { left: 34, right: 96, top: 44, row: 17, heading: 30 };

interface Group {
  label: string;
  rows: (IntervalFigures & { label: string; isHollow: boolean })[];
}

/** A dot and a line for each estimate and its interval, on one scale. */
export function coefficientPlot(title: string, groups: Group[]): HTMLElement {
  const ends = [0, ...groups.flatMap(({ rows }) => rows.flatMap(({ lower, upper }) => [lower, upper]))].filter(
    Number.isFinite,
  );
  const tick = roundNumberBelow((Math.max(...ends) - Math.min(...ends) || 1) / 3);
  const [low, high] = [
    Math.floor(Math.min(...ends) / tick),
    Math.ceil(Math.max(...ends) / tick) || Number(Math.min(...ends) === 0),
  ];
  const x = (value: number): string =>
    `${FRAME.left + ((FRAME.right - FRAME.left) * (value / tick - low)) / (high - low)}%`;
  const height = groups.reduce((total, { rows }) => total + FRAME.heading + FRAME.row * rows.length, FRAME.top + 20);
  const plot = svgElement(
    'svg',
    { width: '100%', height, role: 'img', 'aria-label': title },
    svgElement('text', { x: `${FRAME.left}%`, y: 12 }, title),
  );
  for (let k = low; k <= high; k++) {
    plot.append(
      svgElement('line', {
        class: k === 0 ? 'agreement' : 'grid',
        x1: x(k * tick),
        x2: x(k * tick),
        y1: FRAME.top - 4,
        y2: height - 20,
      }),
      ...[FRAME.top - 10, height - 4].map((y) =>
        svgElement('text', { x: x(k * tick), y, 'text-anchor': 'middle' }, significant(k * tick, 2)),
      ),
    );
  }
  let y = FRAME.top - 12;
  for (const { label, rows } of groups) {
    plot.append(svgElement('text', { x: -44, y: (y += FRAME.heading), 'font-weight': 600 }, label));
    for (const { estimate, lower, upper, isHollow, label: name } of rows) {
      y += FRAME.row;
      plot.append(
        svgElement('text', { x: -36, y }, name),
        svgElement('line', {
          class: 'trace',
          x1: x(lower ?? estimate),
          x2: x(upper ?? estimate),
          y1: y - 4,
          y2: y - 4,
        }),
        svgElement(
          'circle',
          { cx: x(estimate), cy: y - 4, r: 4, ...(isHollow && { class: 'hollow' }) },
          svgElement('title', {}, significant(estimate, 3)),
        ),
      );
    }
  }
  return element('figure.plot', plot);
}
