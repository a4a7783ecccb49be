import { builtEdits, editedStreets, type Scheme } from '@modeshare/city';
import type { Draws } from '@modeshare/figures';
import { mean, quantile, sum } from '@modeshare/numerics';
import { keepsCaps, type Limits, type Plan } from '../problem/plan.js';

/** A scheme, with the length of each edit. */
export interface MeasuredScheme {
  scheme: Scheme;
  lengthsM: number[];
}

/** The share of these parts' length that another scheme has too. */
export function overlapShare(parts: MeasuredScheme[], other: Scheme): number {
  const isIn = new Set(editedStreets(builtEdits(other)));
  const shared = parts.flatMap(({ scheme, lengthsM }) => lengthsM.filter((_, i) => isIn.has(scheme[i].street)));
  return sum(shared) / sum(parts.flatMap(({ lengthsM }) => lengthsM)) || 0;
}

/** From what a plan did under each draw, and the plans that were chosen under each, if any. */
export function summariseDraws(
  draws: { outcome: Plan; replanned?: Plan }[],
  corridors: MeasuredScheme[],
  limits?: Limits,
): Omit<Draws, 'drawn'> {
  // The kth of n draws has k ÷ (n + 1) of the distribution below it, on average. So few draws cannot give 95%.
  const n = draws.length;
  const level = Math.min(0.95, (n - 1) / (n + 1));
  const reach = Math.min(0.5, ((level / 2) * (n + 1)) / (n - 1));
  const spreadOf = (key: 'newCyclists' | 'worstDelay'): Draws['newCyclists'] => {
    const values = draws.map(({ outcome }) => outcome[key]);
    const [lower, median, upper] = [0.5 - reach, 0.5, 0.5 + reach].map((share) => quantile(values, share));
    return { median, lower, upper };
  };
  return {
    draws: n,
    level,
    newCyclists: spreadOf('newCyclists'),
    worstDelay: spreadOf('worstDelay'),
    ...(limits && {
      chanceOverCap: mean(draws.map(({ outcome }) => Number(!keepsCaps(outcome, limits)))),
      chosen: corridors.map((corridor) =>
        mean(draws.map(({ replanned }) => overlapShare([corridor], replanned?.scheme ?? []))),
      ),
    }),
  };
}
