import { groupByKey, sum } from '@modeshare/numerics';
import type { CountSeries } from '../series.js';

const [TOLERANCE, MOST_ROUNDS] = [1e-10, 1000];

/** The logarithm of all units' trips, by the first month of each period. */
export type TripIndex = Map<number, number>;

/** It is their total if every unit has every period. One that lacks some is taken to have moved as the others did. */
export function tripIndexOf(series: CountSeries[], isWanted: (month: number) => boolean): TripIndex {
  const rows = series.flatMap(({ unit, month, value }, s) =>
    [...value.keys()]
      .filter((row) => value[row] > 0 && isWanted(month[row]))
      .map((row) => ({ unit: series.length * unit[row] + s, month: month[row], trips: value[row] })),
  );
  const months = [...new Set(rows.map(({ month }) => month))].sort((a, b) => a - b);
  const ofUnit = [...groupByKey(rows, ({ unit }) => unit).values()].map((own) => ({
    periods: own.map(({ month }) => months.indexOf(month)),
    trips: sum(own.map(({ trips }) => trips)),
  }));
  const totals = new Float64Array(months.length);
  for (const { month, trips } of rows) totals[months.indexOf(month)] += trips;

  // Iterative proportional fitting of trips = the unit's size × the period's level.
  let levels = totals;
  for (let round = 0, hasMoved = true; hasMoved && round < MOST_ROUNDS; round++) {
    const sizes = new Float64Array(months.length);
    for (const { periods, trips } of ofUnit) {
      const size = trips / periods.reduce((all, t) => all + levels[t], 0);
      for (const t of periods) sizes[t] += size;
    }
    const next = totals.map((all, t) => all / sizes[t]);
    hasMoved = next.some((level, t) => Math.abs(level / levels[t] - 1) > TOLERANCE);
    levels = next;
  }
  return new Map(months.map((month, t) => [month, Math.log(levels[t])]));
}
