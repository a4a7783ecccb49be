import type { Band, IndexReport } from '@modeshare/contracts';
import { seriesChart, type Series, type SeriesChart } from '../parts/series-chart.js';

const TICKS = 4;

/** Values by period: all of the report's, unless it lists its own. */
export interface Path extends Partial<Band> {
  name: string;
  values: number[];
  periods?: string[];
}

export function timeChart(
  { figures, times }: IndexReport,
  paths: Path[],
  chart: Omit<SeriesChart, 'x' | 'series'>,
): HTMLElement {
  const timeOf = new Map(figures.periods.map((period, t) => [period, times[t]]));
  const ticks = [
    ...new Set(Array.from({ length: TICKS }, (_, k) => times[Math.round((k * (times.length - 1)) / (TICKS - 1))])),
  ];
  const series = paths.map(({ name, values, lower, upper, periods = figures.periods }): Series => ({
    name,
    points: values.map((y, t) => ({ x: timeOf.get(periods[t]) ?? NaN, y, lower: lower?.[t], upper: upper?.[t] })),
  }));
  return seriesChart({
    ...chart,
    x: { label: '', ticks, write: (time) => figures.periods[times.indexOf(time)] ?? '' },
    series,
  });
}
