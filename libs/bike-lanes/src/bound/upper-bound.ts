import { sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { budgetLeft, singleEdits, type Candidates } from '../problem/candidates.js';
import type { Limits } from '../problem/plan.js';
import { cyclistsAt, knapsackOf } from './fixed-times.js';
import { lagrangianRelaxation } from './lagrangian.js';
import { supermodularBound } from './supermodular.js';

/** Nobody drives once it has lost this much utility. */
const ENDLESS = 100;
/** Enough to tell roughly which streets the bound buys; and to come within about 0.1% of where more rounds end. */
const [ROUGH_ROUNDS, ROUNDS] = [15, 60];

/**
 * No plan within the limits has more cyclists: of projects, where there are any, and else of any candidate streets, whether or
 * not they form corridors. Cycling rises with driving time, so the first bound is at the longest times that the cap (35)
 * allows. The second adds what every equilibrium must satisfy, which limits how much of that delay the lanes can cause.
 */
export function upperBound(model: Model, candidates: Candidates, { budget, maxDelay }: Limits): number {
  const longest = model.today.pairCost.map((minutes) =>
    maxDelay === undefined ? minutes - ENDLESS / model.assumed['choice.drivingTime'] : minutes * (1 + maxDelay),
  );
  const units = candidates.hasProjects ? candidates.units : singleEdits(candidates);
  const knapsack = knapsackOf(model, units, Math.max(0, budgetLeft(candidates, budget)), candidates.required);

  const atLongest = cyclistsAt(model, knapsack, longest);
  const rough = supermodularBound(knapsack, atLongest, ROUGH_ROUNDS);
  const priced = lagrangianRelaxation(model, knapsack, longest, rough.bought);
  const tight = (priced?.constant ?? 0) + supermodularBound(knapsack, priced ?? atLongest, ROUNDS).most;
  return Math.min(rough.most, tight, sum(model.journeys.trips));
}
