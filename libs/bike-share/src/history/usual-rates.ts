import { sum } from '@modeshare/numerics';
import type { Usage } from './usage.js';

/** How many trips' worth of weight a guess has against what was seen. */
export const PRIOR_TRIPS = 2;

/**
 * Each station's trips an hour while in stock, by window. One that is seldom in stock leans on its own other windows,
 * and on the system's day: the stations that lose most trips are just those with the least to go on.
 */
export function usualRatesOf({ totals, windows, hidden }: Usage): Float64Array {
  const hours = totals.inStock.exposure;
  const trips = totals.inStock.trips.map((seen, at) => seen * hidden[at]);
  const inWindow = (values: Float64Array, w: number): number => sum(values.filter((_, at) => at % windows === w));
  const overall = sum(trips) / sum(hours);
  const ofWindow = Array.from(
    { length: windows },
    (_, w) => (inWindow(trips, w) + PRIOR_TRIPS) / (inWindow(hours, w) + PRIOR_TRIPS / overall),
  );
  return trips.map((taken, at) => {
    const first = at - (at % windows);
    const expected = sum(ofWindow.map((rate, w) => rate * hours[first + w]));
    const guess =
      (ofWindow[at % windows] * (sum(trips.subarray(first, first + windows)) + PRIOR_TRIPS)) / (expected + PRIOR_TRIPS);
    return (taken + PRIOR_TRIPS) / (hours[at] + PRIOR_TRIPS / guess);
  });
}
