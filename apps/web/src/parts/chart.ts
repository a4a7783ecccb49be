import { areaY, line as lineMark, numberInterval, rectY, type LineOptions, type Markish } from '@observablehq/plot';
import { ACCENT, domainOf, plotOnAxes, type Axis } from './plot.js';

export interface Point {
  x: number;
  y: number;
  lower?: number;
  upper?: number;
}

interface Bar {
  from: number;
  to: number;
  y: number;
}

export interface Chart {
  /** For a reader who cannot see it. */
  summary: string;
  /** Both axes take in 0. */
  x: Axis & { end: number; tick: number };
  y: Axis & { end?: number };
  bars?: Bar[];
  line?: Point[];
}

export function chart({ summary, x, y, bars = [], line = [] }: Chart): HTMLElement {
  const values = y.end ? [y.end] : [...bars.map(({ y }) => y), ...line.flatMap(heightsOf)];
  const title = (bar: Bar): string => `${x.write(bar.from)} to ${x.write(bar.to)}: ${y.write(bar.y)}`;
  return plotOnAxes({
    summary,
    height: 236,
    x: { ...x, domain: domainOf([0, x.end]), ticks: numberInterval(x.tick) },
    y: { ...y, domain: domainOf([0, ...values]) },
    marks: [
      rectY(bars, { x1: 'from', x2: 'to', y1: 0, y2: 'y', insetLeft: 1, insetRight: 1, fill: ACCENT, title }),
      trace(line, { stroke: ACCENT }),
    ],
  });
}

export const heightsOf = ({ y, lower = y, upper = y }: Point): number[] => [y, lower, upper];

/** A line, in its band where it has bounds. It breaks where y is not a number. */
export function trace(points: Point[], look: Pick<LineOptions, 'stroke' | 'strokeDasharray'>): Markish {
  const y1 = ({ y, lower }: Point): number => lower ?? y;
  const y2 = ({ y, upper }: Point): number => upper ?? y;
  return [
    areaY(points, { x: 'x', y1, y2, fill: look.stroke, fillOpacity: 0.15 }),
    lineMark(points, { x: 'x', y: 'y', strokeWidth: 2, ...look }),
  ];
}
