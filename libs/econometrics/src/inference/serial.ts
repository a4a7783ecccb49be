// Errors that allow for serial correlation, by Bartlett's kernel (Newey and West 1987; Driscoll and Kraay 1998).
import { assertInput } from '@modeshare/diagnostics';
import { Span } from '../algebra/least-squares.js';
import { addScaled, dot, range } from '../algebra/vectors.js';
import { groupsOf, type Factor, type Groups } from '../sample/factor.js';
import type { Sample } from '../sample/sample.js';

export interface SerialErrors {
  /** Its codes are in the order of time. */
  time: Factor;
  /** Units are independent of each other (Newey–West). Without them, each period's scores are added (Driscoll–Kraay). */
  unit?: Factor;
  /** The default is the fourth root of the number of periods, or with `fromScores` Newey and West's (1994) choice. */
  lags?: number;
  fromScores?: boolean;
}

/** Where each cell lies on one line, along which no two units come within `lags` of each other. */
export interface Timeline {
  places: Float64Array;
  lags: number;
}

/** As in fixest, time is counted in the periods that the sample has. */
export function serialCells({ time, unit, lags }: SerialErrors, sample: Sample): Timeline & { groups: Groups } {
  const periods = sample.groups(time);
  const codes = new Int32Array(periods.levels);
  sample.rows.forEach((row, i) => (codes[periods.ids[i]] = time.ids[row]));
  const ranks = new Float64Array(periods.levels);
  range(periods.levels)
    .sort((a, b) => codes[a] - codes[b])
    .forEach((period, rank) => (ranks[period] = rank));
  assertInput(periods.levels > 1, `The rows used all have the same ${time.name}, and these errors need many periods.`);
  lags ??= Math.floor(periods.levels ** 0.25);
  assertInput(lags < periods.levels, `There are ${periods.levels} periods, so --lags must be less than that.`);
  if (!unit) return { groups: periods, places: ranks, lags };
  const units = sample.groups(unit).ids;
  const rows = Int32Array.from(sample.rows.keys());
  const places = Float64Array.from(rows, (i) => units[i] * 2 * periods.levels + ranks[periods.ids[i]]);
  return { groups: groupsOf(rows, rows), places, lags };
}

const inOrder = (places: Float64Array): number[] => range(places.length).sort((a, b) => places[a] - places[b]);

/**
 * Bartlett's weighted sum of autocovariances is the sum of squares of the totals in a moving window of lags + 1 periods,
 * over that length. This gives those totals, with one row for each stretch in which the window's cells do not change.
 */
export function windowTotals(scores: Float64Array[], { places, lags }: Timeline): Float64Array[] {
  const order = inOrder(places);
  const entersAt = (k: number): number => (k < order.length ? places[order[k]] : Infinity);
  const windows: { first: number; end: number; weight: number }[] = [];
  for (let first = 0, end = 0, now = entersAt(0); first < order.length;) {
    while (entersAt(end) <= now) end++;
    while (entersAt(first) + lags < now) first++;
    const next = Math.min(entersAt(end), entersAt(first) + lags + 1);
    if (end > first) windows.push({ first, end, weight: Math.sqrt((next - now) / (lags + 1)) });
    now = next;
  }
  return scores.map((column) => {
    const before = new Float64Array(order.length + 1);
    order.forEach((cell, k) => (before[k + 1] = before[k] + column[cell]));
    return Float64Array.from(windows, ({ first, end, weight }) => weight * (before[end] - before[first]));
  });
}

/** Newey and West's (1994) bandwidth for one series, from the sum of its scores after prewhitening by a VAR(1). */
export function automaticLags(scores: Float64Array[], { places }: Timeline): number {
  const order = inOrder(places);
  const n = order.length;
  const past = new Span();
  const sum = new Float64Array(n - 1);
  for (const column of scores) {
    const series = Float64Array.from(order, (row) => column[row]);
    past.add(series.subarray(0, -1), 0);
    addScaled(sum, 1, series.subarray(1));
  }
  const white = past.remainder(sum);
  let [level, slope] = [dot(white, white), 0];
  for (let lag = 1; lag <= 3 * (n / 100) ** (2 / 9); lag++) {
    const covariance = 2 * dot(white.subarray(lag), white);
    level += covariance;
    slope += lag * covariance;
  }
  return Math.min(n - 1, Math.floor(1.1447 * Math.cbrt(n * (slope / level) ** 2)) || 0);
}
