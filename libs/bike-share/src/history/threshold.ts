import { sum } from '@modeshare/numerics';
import type { StatusHistory } from '../inputs.js';
import { ASSUMPTIONS } from '../settings.js';
import { UNSEEN, type Movements } from './movements.js';
import type { Period } from './periods.js';

/** The highest threshold that is looked for. */
const MOST_BIKES = 8;
/** A count at which fewer periods with use were to be expected says nothing. */
const LEAST_EXPECTED = 10;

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
  return Array.from({ length: MOST_BIKES }, (_, k) =>
    expected[k + 1] < LEAST_EXPECTED ? NaN : found[k + 1] / expected[k + 1],
  );
}

/** The most bikes with which a station has under this share of its use. */
export function thresholdAt(use: number[], share: number): number {
  return use.findLastIndex((ratio) => ratio < share) + 1;
}

/** From the count with which a station has next to no use, to the paper's threshold: those ends that are not the one in use. */
export function otherThresholds({
  lowStockUse,
  stockOutBikes,
}: {
  lowStockUse: number[];
  stockOutBikes: number;
}): number[] {
  if (lowStockUse.every(Number.isNaN)) return [];
  const ends = [
    thresholdAt(lowStockUse, 0.1),
    Math.max(thresholdAt(lowStockUse, 0.5), ASSUMPTIONS.stockOutBikes.value),
  ];
  return [...new Set(ends)].filter((bikes) => bikes !== stockOutBikes);
}
