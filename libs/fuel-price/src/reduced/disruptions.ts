// A strike, a pandemic or a new way of counting would be put down to whatever the price did then.
import { median } from '@modeshare/numerics';
import type { ByMonth } from '../prices.js';
import type { TripIndex } from './trip-index.js';

/** Of a logarithm, against the last periods'. A disruption reaches the first, and so many usual changes; it lasts while it is beyond the second. */
const JUMP = { least: 0.2, usual: 12 };
const CALM = { least: 0.05, usual: 4 };
const RECENT_PERIODS = 5;
/** A disruption of more periods than this breaks the series, and the months of recovery from its start are not used. */
const PASSING_PERIODS = 2;
const RECOVERY_MONTHS = 36;

/** The longest stretch that no lasting disruption breaks, without its passing ones. */
export function undisruptedMonths(index: TripIndex, logPrice: ByMonth): number[] {
  const months = [...index.keys()];
  const levels = withoutPrice(
    withoutSeasons(months, [...index.values()]),
    withoutSeasons(months, months.map(logPrice)),
  );
  const change = median(changesOf(levels).map(Math.abs)) || 0;
  const [jump, calm] = [JUMP, CALM].map(({ least, usual }) => Math.max(least, usual * change));
  const stretches: number[][] = [[]];
  for (let t = 0; t < months.length;) {
    const kept = stretches[stretches.length - 1];
    const recent =
      kept.length > 0 ? kept.slice(-RECENT_PERIODS).map((k) => levels[k]) : levels.slice(t, t + RECENT_PERIODS);
    const isBeyond = (limit: number, k: number): boolean => Math.abs(levels[k] - median(recent)) > limit;
    if (!isBeyond(jump, t)) {
      kept.push(t++);
      continue;
    }
    let [first, end] = [t, t + 1];
    // It may have begun late in the period before.
    if (kept.at(-1) === t - 1 && isBeyond(calm, t - 1)) first = kept.pop() ?? t;
    while (isBeyond(calm, end)) end++;
    if (end - first <= PASSING_PERIODS) t = end;
    else {
      stretches.push([]);
      while (months[t] < months[first] + RECOVERY_MONTHS) t++;
    }
  }
  return stretches.reduce((longest, one) => (one.length > longest.length ? one : longest)).map((t) => months[t]);
}

const changesOf = (values: number[]): number[] => values.slice(1).map((own, t) => own - values[t]);

/** By medians, which a disruption does not move. */
function withoutSeasons(months: number[], values: number[]): number[] {
  const deviations = values.map(
    (own, t) => own - median(values.filter((_, k) => Math.abs(months[k] - months[t]) <= 6)),
  );
  return values.map((own, t) => own - median(deviations.filter((_, k) => (months[k] - months[t]) % 12 === 0)));
}

/** A crash in the price is no disruption. Its effect is taken to be the median ratio of the changes, where the price's were large. */
function withoutPrice(levels: number[], prices: number[]): number[] {
  const [ofLevels, ofPrices] = [levels, prices].map(changesOf);
  const usual = median(ofPrices.map(Math.abs));
  const slope = median(ofPrices.flatMap((own, t) => (Math.abs(own) > usual ? ofLevels[t] / own : []))) || 0;
  return levels.map((own, t) => own - slope * prices[t]);
}
