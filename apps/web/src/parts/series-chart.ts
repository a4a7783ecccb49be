import { dot, type Markish } from '@observablehq/plot';
import { heightsOf, trace, type Point } from './chart.js';
import { element, svgElement } from './element.js';
import { domainOf, plotOnAxes, type Axis } from './plot.js';

/** Okabe and Ito's colours, with dashes that tell the lines apart in grey too. */
const LOOKS = [
  { stroke: '#0072b2', strokeDasharray: 'none' },
  { stroke: '#d55e00', strokeDasharray: '7 4' },
  { stroke: '#009e73', strokeDasharray: '2 4' },
  { stroke: '#1c2530', strokeDasharray: '10 4 2 4' },
  { stroke: '#cc79a7', strokeDasharray: 'none' },
  { stroke: '#e69f00', strokeDasharray: '4 4' },
  { stroke: '#56b4e9', strokeDasharray: '12 4' },
];

export interface Series {
  name: string;
  /** A line breaks where y is not a number. */
  points: Point[];
}

export interface SeriesChart {
  summary: string;
  x: Axis & { ticks: number[] };
  y: Axis & { including?: number };
  series: Series[];
  /** The default is lines. */
  marks?: 'dots' | 'both';
  height?: number;
}

/** Several named series on one pair of axes, with their key. */
export function seriesChart({ summary, x, y, series, marks, height = 300 }: SeriesChart): HTMLElement {
  const isKnown = (point?: Point): boolean => Number.isFinite(point?.y);
  const known = series.flatMap(({ points }) => points.filter(isKnown));
  const drawn = series.map(({ name, points }, k): Markish => {
    const look = LOOKS[k % LOOKS.length];
    // No line shows a point between two gaps.
    const dotted = marks ? points : points.filter((_, t) => !isKnown(points[t - 1]) && !isKnown(points[t + 1]));
    const title = (point: Point): string => `${name}, ${x.write(point.x)}: ${y.write(point.y)}`;
    return [
      marks === 'dots' ? null : trace(points, look),
      dot(dotted.filter(isKnown), { x: 'x', y: 'y', r: marks === 'both' ? 4 : 2.5, fill: look.stroke, title }),
    ];
  });
  const figure = plotOnAxes({
    summary,
    height,
    x: { ...x, domain: domainOf([...x.ticks, ...known.map(({ x }) => x)]) },
    y: { ...y, domain: domainOf([y.including, ...known.flatMap(heightsOf)]) },
    // The first is drawn last, on top.
    marks: drawn.reverse(),
  });
  // Plot's own legend cannot show dashes.
  const keys = series.map(({ name }, k) => {
    const { stroke, strokeDasharray } = LOOKS[k % LOOKS.length];
    const sample =
      marks === 'dots'
        ? svgElement('circle', { cx: 14, cy: 5, r: 4, fill: stroke })
        : svgElement('path', { d: 'M1 5H27', stroke, 'stroke-width': 2, 'stroke-dasharray': strokeDasharray });
    return element('li', svgElement('svg', { width: 28, height: 10, 'aria-hidden': 'true' }, sample), name);
  });
  figure.append(element('figcaption', element('ul.keys', ...keys)));
  return figure;
}
