import {
  buildModel,
  chooseLanes,
  findCandidates,
  keepsLimits,
  planOf,
  simulatorOf,
  upperBound,
  type Candidates,
  type Objective,
  type Plan,
  type Preset,
  type Simulator,
} from '@modeshare/bike-lanes';
import { mergeSchemes } from '@modeshare/city';
import { sum } from '@modeshare/numerics';
import { smallCity } from './small-city.js';

/** Of a town's candidate routes, only so many are kept, evenly from the best to the worst. */
const ROUTES = 24;

/** The search against trying every plan, on one small city. Gains are in cyclists, or in an objective's money. */
export interface Contest {
  plans: number;
  bestGain: number;
  foundGain: number;
  boundGain: number;
  keepsLimits: boolean;
  /** The best plan within the budget alone breaks the cap. */
  capBinds: boolean;
}

/** With the full model the plans are of routes, and with the paper's, of corridors. */
export function contest(seed: number, preset: Preset, objectiveOf?: (simulator: Simulator) => Objective): Contest {
  const { city, limits: drawn } = smallCity(seed);
  // Tracks that are fitted to their streets cause less delay.
  const limits = { ...drawn, maxDelay: preset === 'full' ? drawn.maxDelay / 2 : drawn.maxDelay };
  const { model } = buildModel(city, {}, preset);
  const simulator = simulatorOf(model);
  const all = findCandidates(model, { budget: limits.budget }).candidates;
  const candidates = { ...all, routes: all.routes?.filter((_, r, { length }) => r % Math.ceil(length / ROUTES) === 0) };
  const problem = { simulator, candidates, objective: objectiveOf?.(simulator) };

  const mostRoutes = candidates.routes
    ? Math.max(3, 1 + Math.floor(limits.budget / 1000 / model.assumed.routeWorksKm))
    : Infinity;
  const leastOwn = candidates.routes ? Math.min(model.assumed.minCorridorM / 2, limits.budget / 10) : 0;
  const plans = everyPlan(candidates, limits.budget, mostRoutes, leastOwn).map(({ chosen, units }) => {
    const scheme = mergeSchemes(units.map((unit) => candidates.units[unit].scheme));
    return planOf(problem, scheme, simulator.exact(scheme), candidates.routes && chosen);
  });
  const gainOf = ({ netPresentValue, newCyclists }: Plan): number => netPresentValue ?? newCyclists;
  const gainWithin = (maxDelay: number): number =>
    plans
      .filter((plan) => keepsLimits(plan, { ...limits, maxDelay }))
      .reduce((most, plan) => Math.max(most, gainOf(plan)), 0);

  const found = planOf(problem, chooseLanes(problem, limits, { seed }).plan?.scheme ?? []);
  const isAmong = plans.some(({ cyclists }) => cyclists === found.cyclists);
  const today = simulator.before.totalCyclists;
  return {
    plans: plans.length,
    bestGain: gainWithin(limits.maxDelay),
    foundGain: gainOf(found),
    boundGain: upperBound(model, candidates, limits) - today,
    keepsLimits: isAmong && found.worstDelay <= limits.maxDelay,
    capBinds: gainWithin(Infinity) > gainWithin(limits.maxDelay),
  };
}

/** Each set of units that some corridors, or some routes that join up and each add enough, make within the budget. */
function everyPlan(
  { units, routes }: Candidates,
  budget: number,
  most: number,
  leastOwn: number,
): { chosen: number[]; units: number[] }[] {
  const choices = routes?.map((route) => [...route.units]) ?? units.map((_, unit) => [unit]);
  const unitsOf = (chosen: number[]): number[] => [...new Set(chosen.flatMap((c) => choices[c]))].sort((a, b) => a - b);
  const costOf = (chosen: number[]): number => sum(unitsOf(chosen).map((unit) => units[unit].cost));
  let sets: number[][] = [[]];
  for (const c of choices.keys()) {
    const extended = sets.filter(({ length }) => length < most).map((chosen) => [...chosen, c]);
    sets = [...sets, ...extended.filter((chosen) => costOf(chosen) <= budget)];
  }
  const isJoined = (chosen: number[]): boolean => {
    const reached = new Set(chosen.slice(0, 1));
    for (const one of reached)
      for (const other of chosen)
        if (!routes || routes[one].places.some((place) => routes[other].places.includes(place))) reached.add(other);
    return reached.size === chosen.length;
  };
  const earnsPlace = (choice: number, chosen: number[]): boolean => {
    const others = chosen.filter((other) => other !== choice);
    const ownCost = costOf(chosen) - costOf(others);
    return (
      ownCost >= Math.max(routes?.[choice].isLink ? 0 : leastOwn, routes ? costOf([choice]) / 3 : 0) ||
      others.length === 0 ||
      !isJoined(others)
    );
  };
  const plans = sets
    .filter((chosen) => isJoined(chosen) && chosen.every((choice) => earnsPlace(choice, chosen)))
    .map((chosen) => ({ chosen, units: unitsOf(chosen) }));
  return [...new Map(plans.map((plan) => [String(plan.units), plan])).values()];
}

/** How much of the best plan's gain the search missed, as a share of it. */
export function shortfall({ bestGain, foundGain }: Contest): number {
  // Below this, two solves of the same plan can differ.
  return bestGain - foundGain < 1e-6 ? 0 : 1 - foundGain / bestGain;
}
