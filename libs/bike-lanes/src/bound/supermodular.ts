import { sum } from '@modeshare/numerics';
import type { Candidate } from '../problem/candidates.js';
import type { CoverageGain } from '../problem/scheme-footprint.js';

/** What a set of units is worth: a sum over the journeys, and over the units themselves. */
export interface Objective {
  /** Convex in the coverage that the units add. */
  ofJourney(journey: number, coverage: number): number;
  ofUnit?: Float64Array;
}

export interface Knapsack {
  journeyCount: number;
  units: Candidate[];
  reaches: CoverageGain[];
  budget: number;
}

export interface Ranking {
  /** No set of the units within the budget is worth more. */
  most: number;
  /** The units, the best for their cost first: a nested and nearly optimal order to build them in. */
  order: number[];
  /** By unit: how much of it the bound buys, from 0 to 1. */
  bought: Float64Array;
}

/**
 * Such a worth F is supermodular. The marginal gains b of any order then have F(S) ≤ b(S) for every S, as has any mean of
 * them, and the fractional knapsack on b is a bound. Ordering by b ÷ cost and averaging in that order's gains (Frank–Wolfe)
 * lowers it.
 */
export function supermodularBound(
  { journeyCount, units, reaches, budget }: Knapsack,
  objective: Objective,
  rounds = 200,
): Ranking {
  const withNone = Float64Array.from({ length: journeyCount }, (_, j) => objective.ofJourney(j, 0));
  const mean = new Float64Array(units.length);
  const order = [...units.keys()];
  let lowest = Infinity;
  let bought: Float64Array = new Float64Array(units.length);
  for (let round = 0; round < rounds; round++) {
    const added = new Float64Array(journeyCount);
    const soFar = withNone.slice();
    for (const p of order) {
      const { journeys, coverage } = reaches[p];
      let gain = objective.ofUnit?.[p] ?? 0;
      for (let i = 0; i < journeys.length; i++) {
        const j = journeys[i];
        const next = objective.ofJourney(j, (added[j] += coverage[i]));
        gain += next - soFar[j];
        soFar[j] = next;
      }
      mean[p] += (gain - mean[p]) * (2 / (round + 2));
    }
    const perCost = mean.map((gain, p) => (units[p].cost > 0 ? gain / units[p].cost : Number.MAX_VALUE));
    order.sort((a, b) => perCost[b] - perCost[a]);
    bought = fill(units, order, mean, budget);
    lowest = Math.min(lowest, sum(bought.map((part, p) => part * mean[p])));
  }
  return { most: sum(withNone) + lowest, order, bought };
}

/** What the budget buys in this order, with a part of the last unit. */
function fill(units: Candidate[], order: number[], gain: Float64Array, budget: number): Float64Array {
  const bought = new Float64Array(units.length);
  for (const p of order) {
    if (gain[p] <= 0) continue;
    bought[p] = units[p].cost > budget ? budget / units[p].cost : 1;
    if (bought[p] < 1) break;
    budget -= units[p].cost;
  }
  return bought;
}
