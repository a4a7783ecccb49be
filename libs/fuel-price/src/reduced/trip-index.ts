import { groupByKey, median, sum } from '@modeshare/numerics';
import type { CountSeries } from '../series.js';

const [TOLERANCE, MOST_ROUNDS] = [1e-10, 1000];
/** A period is disrupted if its logarithm is this far from the last ones', and also so many usual changes. */
const [LEAST_JUMP, USUAL_CHANGES] = [0.2, 12];
/** The last ones are this many. After as many disrupted ones in a row, the series is taken to have broken. */
const RECENT = 5;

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

/**
 * The longest stretch that no lasting jump breaks, without its passing ones. A strike, a pandemic or a new way of counting would
 * otherwise be put down to whatever the price did then.
 */
export function undisruptedMonths(index: TripIndex): number[] {
  const months = [...index.keys()];
  const adjusted = withoutSeasons(index);
  const changes = adjusted.slice(1).map((own, t) => Math.abs(own - adjusted[t]));
  const limit = Math.max(LEAST_JUMP, USUAL_CHANGES * median(changes) || 0);
  const stretches: number[][] = [[]];
  let odd: number[] = [];
  adjusted.forEach((own, t) => {
    const kept = stretches[stretches.length - 1];
    const recent = kept.length > 0 ? kept.slice(-RECENT).map((k) => adjusted[k]) : adjusted.slice(0, RECENT);
    if (Math.abs(own - median(recent)) <= limit) {
      kept.push(t);
      odd = [];
    } else if (odd.push(t) === RECENT) {
      stretches.push([t]);
      odd = [];
    }
  });
  return stretches.reduce((longest, one) => (one.length >= longest.length ? one : longest)).map((t) => months[t]);
}

/** By medians, which a disruption does not move. */
function withoutSeasons(index: TripIndex): number[] {
  const entries = [...index];
  const deviations = entries.map(
    ([month, own]) => own - median(entries.flatMap(([other, value]) => (Math.abs(other - month) <= 6 ? value : []))),
  );
  return entries.map(([month, own]) => own - median(deviations.filter((_, t) => (entries[t][0] - month) % 12 === 0)));
}
