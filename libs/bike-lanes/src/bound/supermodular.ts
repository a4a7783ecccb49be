import { sum } from '@modeshare/numerics';
import type { Piece } from '../brief/brief.js';
import type { Reach } from '../search/reach.js';

/** What a set of pieces is worth: a sum over the journeys, and over the pieces themselves. */
export interface Worth {
  /** Convex in the coverage that the pieces add. */
  ofJourney(journey: number, coverage: number): number;
  ofPiece?: Float64Array;
}

export interface Choice {
  journeyCount: number;
  pieces: Piece[];
  reaches: Reach[];
  budget: number;
}

export interface Ranking {
  /** No set of the pieces within the budget is worth more. */
  most: number;
  /** The pieces, the best for their cost first: a nested and nearly optimal order to build them in. */
  order: number[];
  /** By piece: how much of it the bound buys, from 0 to 1. */
  bought: Float64Array;
}

/**
 * Such a worth F is supermodular. The marginal gains b of any order then have F(S) ≤ b(S) for every S, as has any mean of
 * them, and the fractional knapsack on b is a bound. Ordering by b ÷ cost and averaging in that order's gains (Frank–Wolfe)
 * lowers it.
 */
export function rank({ journeyCount, pieces, reaches, budget }: Choice, worth: Worth, rounds = 200): Ranking {
  const withNone = Float64Array.from({ length: journeyCount }, (_, j) => worth.ofJourney(j, 0));
  const mean = new Float64Array(pieces.length);
  const order = [...pieces.keys()];
  let lowest = Infinity;
  let bought: Float64Array = new Float64Array(pieces.length);
  for (let round = 0; round < rounds; round++) {
    const added = new Float64Array(journeyCount);
    const soFar = withNone.slice();
    for (const p of order) {
      const { journeys, coverage } = reaches[p];
      let gain = worth.ofPiece?.[p] ?? 0;
      for (let i = 0; i < journeys.length; i++) {
        const j = journeys[i];
        const next = worth.ofJourney(j, (added[j] += coverage[i]));
        gain += next - soFar[j];
        soFar[j] = next;
      }
      mean[p] += (gain - mean[p]) * (2 / (round + 2));
    }
    const perCost = mean.map((gain, p) => (pieces[p].cost > 0 ? gain / pieces[p].cost : Number.MAX_VALUE));
    order.sort((a, b) => perCost[b] - perCost[a]);
    bought = knapsack(pieces, order, mean, budget);
    lowest = Math.min(lowest, sum(bought.map((part, p) => part * mean[p])));
  }
  return { most: sum(withNone) + lowest, order, bought };
}

/** What the budget buys in this order, with a part of the last piece. */
function knapsack(pieces: Piece[], order: number[], gain: Float64Array, budget: number): Float64Array {
  const bought = new Float64Array(pieces.length);
  for (const p of order) {
    if (gain[p] <= 0) continue;
    bought[p] = pieces[p].cost > budget ? budget / pieces[p].cost : 1;
    if (bought[p] < 1) break;
    budget -= pieces[p].cost;
  }
  return bought;
}
