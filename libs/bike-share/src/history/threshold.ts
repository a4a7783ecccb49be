import { sum } from '@modeshare/numerics';
import type { StatusHistory } from '../inputs.js';
import { ASSUMPTIONS, type Settings } from '../settings.js';
import { UNSEEN, type Movements } from './movements.js';
import type { Period } from './periods.js';

/** The highest threshold that is looked for. */
const MOST_BIKES = 8;
/** A count at which fewer periods with use were to be expected says nothing. */
const LEAST_EXPECTED = 10;
/** A station with this share of its use is plainly not out of stock. */
const USUAL_USE = 0.8;
/** One with under this share has next to none. */
const NO_USE = 0.1;

/**
 * Whether most hours of the day were seen more than once. On a single day a station's hour is one run of counts, which left its
 * higher counts by being used and ended at its lowest, so any low count seems little used.
 */
function repeatsHours(periods: Period[]): boolean {
  const hours = new Set(periods.map(({ localMinute }) => Math.floor(localMinute / 60)));
  return hours.size > 1.5 * new Set([...hours].map((hour) => hour % 24)).size;
}

/**
 * For 1, 2, … bikes: how often a station with so many is used in a period, against the same station at the same hour with more
 * (Mantel and Haenszel's ratio). Whether any bike leaves does not depend on how many could, as their number would. NaN where too little was seen.
 */
export function useAtLowStock(
  { stations, bikes, minute }: StatusHistory,
  periods: Period[],
  { departures }: Movements,
): number[] {
  const levels = MOST_BIKES + 2;
  const hourOf = Int32Array.from(periods, ({ localMinute }) => Math.floor(localMinute / 60) % 24);
  const [found, expected] = [0, 1].map(() => new Float64Array(levels));
  for (let s = 0; s < stations.length; s++) {
    const [all, used] = [0, 1].map(() => new Float64Array(24 * levels));
    for (let p = 0; p < periods.length; p++) {
      const { from } = periods[p];
      const taken = departures[s * minute.length + from];
      if (taken === UNSEEN) continue;
      const at = hourOf[p] * levels + Math.min(bikes[from * stations.length + s], levels - 1);
      all[at]++;
      if (taken > 0) used[at]++;
    }
    all.forEach((own, at) => {
      const level = at % levels;
      const [above, usedAbove] = [all, used].map((counts) => sum(counts.subarray(at + 1, at - level + levels)));
      if (own === 0) return;
      found[level] += (used[at] * above) / (own + above);
      expected[level] += (usedAbove * own) / (own + above);
    });
  }
  const use = Array.from({ length: MOST_BIKES }, (_, k) =>
    expected[k + 1] < LEAST_EXPECTED ? NaN : found[k + 1] / expected[k + 1],
  );
  // A single day shows only the bikes that next to nobody takes.
  return repeatsHours(periods) ? use : use.fill(NaN, thresholdAt(use, NO_USE));
}

/** Whether stations ran low, in a history too short to tell how that bears on their use. */
export function isTooShort({ bikes }: StatusHistory, periods: Period[]): boolean {
  return !repeatsHours(periods) && bikes.some((held) => held > 0 && held <= ASSUMPTIONS.stockOutBikes.value);
}

/** The most bikes with which a station has under this share of its use, as it has with any fewer. */
export function thresholdAt(use: number[], share: number): number {
  return use.slice(0, mostBelow(use, share)).findLastIndex((ratio) => ratio < share) + 1;
}

/** The bikes below the first count at which a station is seen to have this share of its use. */
function mostBelow(use: number[], share: number): number {
  const first = use.findIndex((ratio) => ratio >= share);
  return first < 0 ? use.length : first;
}

/** Another threshold to try. One that is ruled out is shown, but is in no range. */
export interface OtherThreshold {
  bikes: number;
  isRuledOut: boolean;
}

/**
 * The count with which a station has next to no use; the most, up to the paper's threshold, with which it is still used clearly less;
 * and the paper's own. The one in use is left out. The paper's method rules none out.
 */
export function otherThresholds(
  {
    lowStockUse,
    stockOutBikes,
    isThresholdUntold,
  }: { lowStockUse: number[]; stockOutBikes: number; isThresholdUntold: boolean },
  method: Settings['method'],
): OtherThreshold[] {
  if (lowStockUse.every(Number.isNaN) && !isThresholdUntold) return [];
  const last = Math.max(thresholdAt(lowStockUse, 0.5), ASSUMPTIONS.stockOutBikes.value);
  const highest = method === 'paper' ? last : Math.min(mostBelow(lowStockUse, USUAL_USE), last);
  return [...new Set([thresholdAt(lowStockUse, NO_USE), highest, last])]
    .filter((bikes) => bikes !== stockOutBikes)
    .map((bikes) => ({ bikes, isRuledOut: bikes > highest }));
}
