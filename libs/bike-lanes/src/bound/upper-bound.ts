import { sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';
import { budgetLeft, type Candidates } from '../problem/candidates.js';
import { capsOfJourneys, type Limits } from '../problem/plan.js';
import { bestCaseBound } from './best-case.js';
import { cyclistsAt, knapsackOf } from './fixed-times.js';
import { lagrangianRelaxation } from './lagrangian.js';
import { supermodularBound } from './supermodular.js';

/** Nobody drives once it has lost this much utility. */
const ENDLESS = 100;
/** Enough to tell roughly which streets the bound buys; and to come within about 0.1% of where more rounds end. */
const [ROUGH_ROUNDS, ROUNDS] = [15, 60];

/**
 * No plan within the limits has more cyclists: of projects, where there are any, and else of any candidate streets, whether or
 * not they form corridors or routes. Cycling rises with driving time, so the first bound is at the longest times that the cap (35)
 * allows. In the paper's model a second adds what every equilibrium must satisfy, which limits how much of that delay the lanes can cause.
 */
export function upperBound(model: Model, candidates: Candidates, limits: Limits): number {
  const caps = capsOfJourneys(model, limits);
  const longest = caps.map((cap, j) => {
    const minutes = model.today.pairCost[j];
    return cap === Infinity ? minutes - ENDLESS / model.assumed['choice.drivingTime'] : minutes * (1 + cap);
  });
  if (model.preset === 'full') {
    const buildsNothing =
      limits.budget === 0 && candidates.required.scheme.length === 0 && candidates.units.every(({ cost }) => cost > 0);
    return buildsNothing ? simulatorOf(model).before.totalCyclists : bestCaseBound(model, candidates, longest);
  }

  const units = candidates.hasProjects ? candidates.units : candidates.singleStreets;
  const knapsack = knapsackOf(
    model,
    units,
    Math.max(0, budgetLeft(candidates, limits.budget)),
    candidates.required.scheme,
  );
  const atLongest = cyclistsAt(model, knapsack, longest);
  const rough = supermodularBound(knapsack, atLongest, ROUGH_ROUNDS);
  const priced = lagrangianRelaxation(model, knapsack, longest, rough.bought);
  const tight = (priced?.constant ?? 0) + supermodularBound(knapsack, priced ?? atLongest, ROUNDS).most;
  return Math.min(rough.most, tight, sum(model.journeys.trips));
}
