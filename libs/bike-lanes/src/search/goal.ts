import { dot, sum } from '@modeshare/numerics';
import { editCosts } from '../design/costs.js';
import type { Outcome } from '../model/simulator.js';
import type { DesignProblem, Plan } from '../problem/plan.js';
import { cyclistsThroughTimes, effectsOnTimes, type SearchCandidate } from './search-candidates.js';

/** What a search maximises, in cyclists; or under an objective in money, in cyclists of the usual worth. */
export interface Goal {
  /** By journey: the worth of one more. */
  ofCyclist: Float64Array;
  ofPlan(plan: Plan): number;
  /** By option, to first order: all that it brings beside the cyclists whom its better routes draw. */
  linear(options: SearchCandidate[]): Float64Array;
  /** The worth of those that a plan's better routes draw, among the model's own journeys. */
  drawnBy(outcome: Outcome): number;
}

export function goalOf({ simulator, candidates, objective }: DesignProblem): Goal {
  const { model, before } = simulator;
  const scale = objective ? dot(objective.ofCyclist.map(Math.abs), before.cyclists) / before.totalCyclists || 1 : 1;
  const ofCyclist = before.cyclists.map((_, j) => (objective?.ofCyclist[j] ?? 1) / scale);
  return {
    ofCyclist,
    ofPlan: ({ netPresentValue, newCyclists }) => (netPresentValue ?? newCyclists) / scale,
    drawnBy: ({ riding }) =>
      dot(ofCyclist, simulator.splitAt(riding, model.today).cyclists) - dot(ofCyclist, before.cyclists),
    linear(options) {
      if (!objective) return cyclistsThroughTimes(model, options, before);
      const { ofVehicleMinute, ofCost } = objective;
      const minutes = effectsOnTimes(options, before, model.today.pairDrivers);
      const schemes = options.map(({ scheme }) => scheme);
      const { money, isPublished } = editCosts(model, candidates.prices, schemes.flat());
      const ofEdits = money.map((cost, k) => cost * (isPublished[k] ? ofCost.published : ofCost.own));
      let done = 0;
      return minutes.map(
        (lost, c) => (ofVehicleMinute * lost + sum(ofEdits.slice(done, (done += schemes[c].length)))) / scale,
      );
    },
  };
}
