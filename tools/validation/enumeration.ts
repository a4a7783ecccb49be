import { briefOf, buildModel, chooseLanes, Simulator, upperBound } from '@modeshare/bike-lanes';
import { lengthOf } from '@modeshare/city';
import { smallCity } from './small-city.js';

/** The search against trying every plan, on one small city. Gains are in cyclists. */
export interface Contest {
  plans: number;
  bestGain: number;
  foundGain: number;
  boundGain: number;
  keepsLimits: boolean;
  /** The best plan within the budget alone breaks the cap. */
  capBinds: boolean;
}

export function contest(seed: number): Contest {
  const { city, limits } = smallCity(seed);
  const { model } = buildModel(city, {});
  const simulator = new Simulator(model);
  const today = simulator.exact([]).totalCyclists;

  const { brief } = briefOf(model);
  let plans: number[][] = [[]];
  for (const corridor of brief.pieces) {
    const extended = plans.map((lanes) => [...lanes, ...corridor.streets]);
    plans = [...plans, ...extended.filter((lanes) => lengthOf(model.streets, lanes) <= limits.budget)];
  }
  let [bestGain, uncappedGain] = [0, 0];
  for (const lanes of plans) {
    const { totalCyclists, worstDelay } = simulator.exact(lanes);
    uncappedGain = Math.max(uncappedGain, totalCyclists - today);
    if (worstDelay <= limits.maxDelay) bestGain = Math.max(bestGain, totalCyclists - today);
  }

  const lanes = chooseLanes({ simulator, brief }, limits, { seed }).plan?.lanes ?? [];
  const found = simulator.exact(lanes);
  return {
    plans: plans.length,
    bestGain,
    foundGain: found.totalCyclists - today,
    boundGain: upperBound(model, brief, limits) - today,
    keepsLimits: found.worstDelay <= limits.maxDelay && lengthOf(model.streets, lanes) <= limits.budget,
    capBinds: uncappedGain > bestGain,
  };
}

/** How much of the best plan's gain the search missed, as a share of it. */
export function shortfall({ bestGain, foundGain }: Contest): number {
  // Below this, two solves of the same plan can differ.
  return bestGain - foundGain < 1e-6 ? 0 : 1 - foundGain / bestGain;
}
