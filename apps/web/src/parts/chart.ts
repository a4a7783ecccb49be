import { element, svgElement } from './element.js';
import { roundNumberBelow } from './numbers.js';

/** Across in per cent of the plot and down in pixels, so that it fits any width and its text keeps its size. */
const FRAME = { right: 97, top: 30, bottom: 190, height: 236 };

export interface Axis {
  label: string;
  write(value: number): string;
}

export interface Chart {
  /** For a reader who cannot see it. */
  summary: string;
  /** Both axes take in 0. */
  x: Axis & { end: number; tick: number };
  y: Axis & { end?: number };
  bars?: { from: number; to: number; y: number }[];
  /** With a band, where it has bounds. */
  line?: { x: number; y: number; lower?: number; upper?: number }[];
}

export function chart({ summary, x: across, y: up, bars = [], line = [] }: Chart): HTMLElement {
  const values = [0, ...bars.map(({ y }) => y), ...line.flatMap(({ y, lower = y, upper = y }) => [lower, upper])];
  const [least, largest] = up.end ? [0, up.end] : [Math.min(...values), Math.max(...values)];
  const tick = roundNumberBelow((largest - least || 1) / 2.5);
  const [low, high] = [Math.floor(least / tick + 1e-9), Math.ceil(largest / tick - 1e-9) || Number(least === 0)];
  const x = (value: number): number => (FRAME.right * value) / across.end;
  const y = (value: number): number =>
    FRAME.bottom - ((FRAME.bottom - FRAME.top) * (Math.min(value / tick, high) - low)) / (high - low);

  const plot = svgElement('svg', { width: '100%', height: FRAME.height, role: 'img', 'aria-label': summary });
  for (let k = low; k <= high; k++) {
    plot.append(
      svgElement('line', { class: 'grid', x1: 0, x2: `${FRAME.right}%`, y1: y(k * tick), y2: y(k * tick) }),
      svgElement('text', { x: -44, y: y(k * tick) + 4 }, up.write(k * tick)),
    );
  }
  for (let value = 0; value <= across.end; value += across.tick) {
    plot.append(
      svgElement('text', { x: `${x(value)}%`, y: FRAME.bottom + 20, 'text-anchor': 'middle' }, across.write(value)),
    );
  }
  for (const { from, to, y: value } of bars) {
    const title = svgElement('title', {}, `${across.write(from)} to ${across.write(to)}: ${up.write(value)}`);
    const box = {
      x: `${x(from + 0.06 * (to - from))}%`,
      width: `${x(0.88 * (to - from))}%`,
      y: y(value),
      height: FRAME.bottom - y(value),
    };
    plot.append(svgElement('rect', box, title));
  }
  // A list of points cannot be in per cent, so they are drawn in a box that stretches.
  const points = (bound: 'y' | 'lower' | 'upper'): string[] =>
    line.map((point) => `${x(point.x)},${y(point[bound] ?? point.y)}`);
  plot.append(
    svgElement(
      'svg',
      { viewBox: `0 0 100 ${FRAME.height}`, preserveAspectRatio: 'none', 'pointer-events': 'none' },
      svgElement('polygon', { class: 'band', points: [...points('upper'), ...points('lower').reverse()].join(' ') }),
      svgElement('polyline', { class: 'trace', points: points('y').join(' '), 'vector-effect': 'non-scaling-stroke' }),
    ),
    svgElement('text', { x: -44, y: 12 }, up.label),
    svgElement('text', { x: '50%', y: FRAME.height - 4, 'text-anchor': 'middle' }, across.label),
  );
  return element('figure.plot', plot);
}
