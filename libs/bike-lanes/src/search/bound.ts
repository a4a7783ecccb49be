import { logistic, logSumExp, sum } from '@modeshare/numerics';
import { assuming } from '../assumptions.js';
import type { Model } from '../model/model.js';
import type { Corridor } from './corridors.js';
import { reachOf } from './reach.js';

const ROUNDS = 200;

export interface FixedTimeBound {
  /** No set of the pieces within the budget has more cyclists at these driving times. */
  cyclists: number;
  /** The pieces, the best for their length first: a nested and nearly optimal order to build them in. */
  order: number[];
}

/**
 * Bounds the cyclists at fixed driving times. A journey's cyclists are convex in its coverage up to a share of a half,
 * and lie under the tangent from there, so the gain from a set of pieces is under a supermodular function F. The
 * marginal gains b of any order then have F(S) ≤ b(S) for every S, as has any mean of them, and the fractional
 * knapsack on b is a bound. Ordering by b ÷ length and averaging in that order's gains (Frank–Wolfe) lowers it.
 */
export function fixedTimeBound(
  model: Model,
  pieces: Corridor[],
  minutes: Float64Array,
  budgetM: number,
): FixedTimeBound {
  const assume = assuming(model.overrides);
  const { trips } = model.journeys;
  const { cycling, driving, other } = model.utilities;
  const logOdds = minutes.map(
    (time, j) => cycling[j] - logSumExp(driving[j] + assume('choice.drivingTime') * time, other[j]),
  );
  const withoutLanes = logOdds.map(logistic);
  const reaches = reachOf(
    model,
    pieces.map(({ streets }) => streets),
  );
  const perCoverage = assume('choice.coverage');
  // The tangent is taken at a share of a half, or at today's share if that is higher.
  const tangentAt = logOdds.map((start) => Math.max(start, 0));
  const shareAbove = (j: number, added: number): number => {
    const beyond = logOdds[j] + added - tangentAt[j];
    if (!(beyond > 0)) return logistic(logOdds[j] + added);
    const share = Math.max(withoutLanes[j], 0.5);
    return share + share * (1 - share) * beyond;
  };

  const mean = new Float64Array(pieces.length);
  const order = [...pieces.keys()];
  let lowest = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const added = new Float64Array(trips.length);
    const share = withoutLanes.slice();
    for (const p of order) {
      const { journeys, coverage } = reaches[p];
      let gain = 0;
      for (let i = 0; i < journeys.length; i++) {
        const j = journeys[i];
        const next = shareAbove(j, (added[j] += perCoverage * coverage[i]));
        gain += trips[j] * (next - share[j]);
        share[j] = next;
      }
      mean[p] += (gain - mean[p]) * (2 / (round + 2));
    }
    order.sort((a, b) => mean[b] * pieces[a].lengthM - mean[a] * pieces[b].lengthM);
    lowest = Math.min(lowest, knapsack(pieces, order, mean, budgetM));
  }
  return { cyclists: Math.min(sum(withoutLanes.map((share, j) => share * trips[j])) + lowest, sum(trips)), order };
}

/** The most that the budget buys, with a part of the last piece. */
function knapsack(pieces: Corridor[], order: number[], gain: Float64Array, budgetM: number): number {
  let total = 0;
  for (const p of order) {
    if (pieces[p].lengthM >= budgetM) return total + (gain[p] * budgetM) / pieces[p].lengthM;
    total += gain[p];
    budgetM -= pieces[p].lengthM;
  }
  return total;
}
