import type { Compared } from '@modeshare/contracts';
import { dot, line, scale } from '@observablehq/plot';
import { plural, significant } from '../parts/numbers.js';
import { ACCENT, domainOf, plotOnAxes, REFERENCE } from '../parts/plot.js';

const TICKS = 4;

/** Modelled against observed, with the line on which they agree. Held-out points are hollow. */
export function fitPlot(points: Compared[], unit: string): HTMLElement {
  const write = (value: number): string => significant(value, 3);
  const values = points.flatMap(({ observed, modelled }) => [observed, modelled]);
  const domain = domainOf([...(scale({ x: { domain: domainOf([0, ...values]), nice: TICKS } }).domain ?? [])]);
  const title = ({ name, observed, modelled }: Compared): string =>
    `${name}: observed ${write(observed)}, modelled ${write(modelled)}`;
  const place = { x: 'observed', y: 'modelled', r: 3.5, title };
  const [fitted, heldOut] = [points.filter((one) => !one.heldOut), points.filter((one) => one.heldOut)];
  return plotOnAxes({
    summary: `Modelled against observed ${unit}, for ${plural(points.length, 'observation')}`,
    height: 376,
    x: { label: `Observed ${unit}`, write, domain, ticks: TICKS },
    y: { label: `Modelled ${unit}`, write, domain, ticks: TICKS },
    marks: [
      line(domain, { x: domain, y: domain, strokeWidth: 1, ...REFERENCE }),
      dot(fitted, { ...place, fill: ACCENT, fillOpacity: 0.55 }),
      dot(heldOut, { ...place, fill: 'transparent', stroke: 'var(--ink)' }),
    ],
  });
}
