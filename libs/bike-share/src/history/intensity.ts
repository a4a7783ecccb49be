import { UNSEEN } from './movements.js';
import { HALF_HOURS, slotOf } from './periods.js';
import { IN_STOCK, totalsOf, type Timeline } from './totals.js';

/** How many trips' worth of weight an even intensity has against what was seen. */
const PRIOR_TRIPS = 5;

/**
 * How busy each period is, against the mean of its window: by its weather, and beyond the paper by its half hour, on a
 * weekday or at a weekend. Stations empty after the rush, so the lull that follows would else pass for a stock-out's effect.
 */
export function intensityOf(timeline: Timeline, weather: Float64Array): Float64Array {
  const { periods, snapshots, windows, windowOf, stock, departures } = timeline;
  const { trips, exposure } = totalsOf(timeline, weather).inStock;
  const slots = Int32Array.from(periods, ({ localMinute }) => slotOf(localMinute));
  const [taken, expected] = [0, 1].map(() => new Float64Array(2 * HALF_HOURS).fill(PRIOR_TRIPS));
  for (let s = 0; s < trips.length / windows; s++) {
    for (let p = 0; p < periods.length; p++) {
      const left = departures[s * snapshots + periods[p].from];
      if (stock[s * periods.length + p] !== IN_STOCK || left === UNSEEN) continue;
      const at = s * windows + windowOf[p];
      taken[slots[p]] += left;
      expected[slots[p]] += (trips[at] / exposure[at]) * weather[p] * (periods[p].minutes / 60);
    }
  }
  const intensity = weather.map((factor, p) => (factor * taken[slots[p]]) / expected[slots[p]]);
  const [weighted, plain] = [0, 1].map(() => new Float64Array(windows));
  periods.forEach(({ minutes }, p) => {
    weighted[windowOf[p]] += intensity[p] * minutes;
    plain[windowOf[p]] += minutes;
  });
  return intensity.map((value, p) => (value * plain[windowOf[p]]) / weighted[windowOf[p]]);
}
