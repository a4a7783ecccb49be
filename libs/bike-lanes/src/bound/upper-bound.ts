import { sum } from '@modeshare/numerics';
import { assuming } from '../assumptions.js';
import { leftOf, type Brief } from '../brief/brief.js';
import type { Limits } from '../brief/limits.js';
import type { Model } from '../model/model.js';
import { choiceAmong, cyclistsAt } from './fixed-times.js';
import { pricedCyclists } from './prices.js';
import { rank } from './supermodular.js';

/** Nobody drives once it has lost this much utility. */
const ENDLESS = 100;
/** Enough to tell roughly which streets the bound buys; and to come within about 0.1% of where more rounds end. */
const [ROUGH_ROUNDS, ROUNDS] = [15, 60];

/**
 * No plan within the limits has more cyclists: of projects, where there are any, and else of any candidate streets, whether or
 * not they form corridors. Cycling rises with driving time, so the first bound is at the longest times that the cap (35)
 * allows. The second adds what every equilibrium must satisfy, which limits how much of that delay the lanes can cause.
 */
export function upperBound(model: Model, brief: Brief, { budget, maxDelay }: Limits): number {
  const longest = model.today.pairCost.map((minutes) =>
    maxDelay === undefined
      ? minutes - ENDLESS / assuming(model.overrides)('choice.drivingTime')
      : minutes * (1 + maxDelay),
  );
  const pieces = brief.hasProjects
    ? brief.pieces
    : brief.candidates.map((s) => ({ streets: [s], cost: brief.cost[s] }));
  const choice = choiceAmong(model, pieces, Math.max(0, leftOf(brief, budget)), brief.required);

  const atLongest = cyclistsAt(model, choice, longest);
  const rough = rank(choice, atLongest, ROUGH_ROUNDS);
  const priced = pricedCyclists(model, choice, longest, rough.bought);
  const tight = (priced?.constant ?? 0) + rank(choice, priced ?? atLongest, ROUNDS).most;
  return Math.min(rough.most, tight, sum(model.journeys.trips));
}
