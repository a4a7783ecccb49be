import type { Compared } from '@modeshare/contracts';
import { areaY, dot, line, scale } from '@observablehq/plot';
import { element, svgElement } from '../parts/element.js';
import { plural, significant } from '../parts/numbers.js';
import { ACCENT, domainOf, plotOnAxes, REFERENCE } from '../parts/plot.js';

const TICKS = 4;
const BAND_STEPS = 200;
const BAND_FILL = '#e3e8ee';
/** With more points than this, they are drawn smaller. */
const CROWD = 400;

/** Points that the model never saw are hollow. */
const LOOKS = {
  fitted: { fill: ACCENT, stroke: 'none' },
  leftOut: { fill: 'transparent', stroke: 'var(--ink)' },
  check: { fill: 'transparent', stroke: '#d55e00' },
};

export interface FitSeries {
  name: string;
  look: keyof typeof LOOKS;
  points: Omit<Compared, 'heldOut'>[];
}

/** The modelled values that would be good enough for an observed one. */
export interface Tolerance {
  name: string;
  around(observed: number): [low: number, high: number];
}

/** Modelled against observed, with the line on which they agree. */
export function fitPlot(
  all: FitSeries[],
  unit: string,
  tolerance?: Tolerance,
  type: 'linear' | 'log' = 'linear',
): HTMLElement {
  const series = all.filter(({ points }) => points.length > 0);
  const write = (value: number): string => significant(value, 3);
  const values = series.flatMap(({ points }) => points.flatMap(({ observed, modelled }) => [observed, modelled]));
  const { domain, ticks } = type === 'log' ? logAxis(values) : linearAxis(values);
  const steps = Array.from({ length: BAND_STEPS + 1 }, (_, step) =>
    type === 'log' ? domain[1] ** (step / BAND_STEPS) : (domain[1] * step) / BAND_STEPS,
  );
  const onAxis = (value: number): number => Math.max(domain[0], value);
  const [low, high] = [0, 1].map((edge) => steps.map((observed) => tolerance?.around(observed)[edge]));
  const radius = values.length / 2 > CROWD ? 2 : 3.5;
  const dots = series.map(({ name: kind, look, points }) => {
    const title = ({ name, observed, modelled }: FitSeries['points'][number]): string =>
      `${name} (${kind.toLowerCase()}): observed ${write(observed)}, modelled ${write(modelled)}`;
    const symbol = look === 'check' ? 'square' : 'circle';
    const style = { ...LOOKS[look], symbol, r: radius, fillOpacity: 0.55, strokeWidth: radius / 3 } as const;
    return dot(points, {
      x: ({ observed }) => onAxis(observed),
      y: ({ modelled }) => onAxis(modelled),
      title,
      ...style,
    });
  });
  const figure = plotOnAxes({
    summary: `Modelled against observed ${unit}, for ${plural(values.length / 2, 'point')}`,
    height: 376,
    type,
    x: { label: `Observed ${unit}`, write, domain, ticks },
    y: { label: `Modelled ${unit}`, write, domain, ticks },
    marks: [
      tolerance && areaY(steps, { x: steps, y1: low, y2: high, fill: BAND_FILL }),
      line(domain, { x: domain, y: domain, strokeWidth: 1, ...REFERENCE }),
      // Those that were left out scatter more, and would hide the fitted ones.
      ...dots.toReversed(),
    ],
  });
  const keys = [
    ...series.map(({ name, look }) => key(name, LOOKS[look], look === 'check' ? 0 : 5)),
    tolerance && key(tolerance.name, { fill: BAND_FILL, stroke: BAND_FILL }, 0),
  ];
  figure.append(element('figcaption', element('ul.keys', ...keys)));
  return figure;
}

interface Extent {
  domain: [number, number];
  ticks: number | number[];
}

function linearAxis(values: number[]): Extent {
  return {
    domain: domainOf([...(scale({ x: { domain: domainOf([0, ...values]), nice: TICKS } }).domain ?? [])]),
    ticks: TICKS,
  };
}

/** From 1 to a power of ten. */
function logAxis(values: number[]): Extent {
  const decades = Math.ceil(Math.log10(domainOf([1, ...values])[1]));
  return { domain: [1, 10 ** decades], ticks: Array.from({ length: decades + 1 }, (_, power) => 10 ** power) };
}

function key(name: string, look: Record<string, string>, rounding: number): HTMLElement {
  const sample = svgElement('rect', { x: 1, y: 1, width: 10, height: 10, rx: rounding, ...look });
  return element('li', svgElement('svg', { width: 12, height: 12, 'aria-hidden': 'true' }, sample), name);
}
