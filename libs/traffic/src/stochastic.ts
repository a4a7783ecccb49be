import { conjugateGradients, dot, sum } from '@modeshare/numerics';
import { LinkLoads } from './link-loads.js';
import { driversAt, driversLostPerCost } from './elastic-demand.js';
import type { Demand, LinkCosts, Solution, SolveOptions } from './problem.js';
import type { RouteChoices } from './route-choices.js';

const DEFAULT_MAX_ROUNDS = 200;
const SHORTEST_STEP = 1e-6;

/** Drivers choose among their pair's routes by a logit on cost (Liu, Siddiq and Zhang 2024, eq. EC.30). */
export interface RouteLogit {
  choices: RouteChoices;
  /** ζ, for each unit of cost. */
  dispersion: number;
}

/** Where drivers would go at the costs of some link flows. */
interface Loading {
  loads: LinkLoads;
  /** By route, within its pair. */
  share: Float64Array;
  drivers: Float64Array;
  logSum: Float64Array;
  /** The flows that they would make, less those that set the costs. */
  excess: Float64Array;
}

/**
 * The stochastic user equilibrium, by Newton's method on the link flows from `near`. A choice of mode is nested above that of
 * route, and responds to the routes' log-sum. The relative gap is the share of all flow that is not where the logit puts it.
 */
export function solveStochastic(
  logit: RouteLogit,
  costs: LinkCosts,
  demand: Demand,
  near: Float64Array,
  options: SolveOptions,
): Solution {
  const { gap, maxRounds = DEFAULT_MAX_ROUNDS } = options;
  const gapByRound: number[] = [];
  let [flow, now] = [near, load(logit, costs, demand, near)];
  for (let length = 1; ;) {
    const relativeGap = sum(now.excess.map(Math.abs)) / (sum(flow.map(Math.abs)) || 1);
    gapByRound.push(relativeGap);
    options.onRound?.(relativeGap);
    if (relativeGap <= gap || gapByRound.length >= maxRounds || length < SHORTEST_STEP)
      return { ...solutionOf(logit, now), relativeGap, gapByRound, converged: relativeGap <= gap };

    const step = newtonStep(logit, demand, now, Math.min(0.01, Math.sqrt(relativeGap)));
    for (length = Math.min(1, 4 * length); length >= SHORTEST_STEP; length /= 2) {
      const tried = flow.map((one, link) => one + length * step[link]);
      const next = load(logit, costs, demand, tried);
      if (!(dot(next.excess, next.excess) < dot(now.excess, now.excess))) continue;
      [flow, now] = [tried, next];
      break;
    }
  }
}

function routeTotals({ firstLink, links }: RouteChoices, ofLink: Float64Array): Float64Array {
  const totals = new Float64Array(firstLink.length - 1);
  for (let route = 0; route < totals.length; route++) {
    let total = 0;
    for (let i = firstLink[route], end = firstLink[route + 1]; i < end; i++) total += ofLink[links[i]];
    totals[route] = total;
  }
  return totals;
}

function linkTotals({ firstLink, links }: RouteChoices, ofRoute: Float64Array, linkCount: number): Float64Array {
  const totals = new Float64Array(linkCount);
  for (let route = 0; route < ofRoute.length; route++) {
    for (let i = firstLink[route], end = firstLink[route + 1]; i < end; i++) totals[links[i]] += ofRoute[route];
  }
  return totals;
}

function load({ choices, dispersion }: RouteLogit, costs: LinkCosts, demand: Demand, flow: Float64Array): Loading {
  const { firstRoute } = choices;
  const loads = new LinkLoads(costs);
  loads.flow.set(flow);
  loads.reprice();
  const cost = routeTotals(choices, loads.cost);
  const [share, routeFlow] = [new Float64Array(cost.length), new Float64Array(cost.length)];
  const [drivers, logSum] = [new Float64Array(firstRoute.length - 1), new Float64Array(firstRoute.length - 1)];
  for (let pair = 0; pair < drivers.length; pair++) {
    const [first, end] = [firstRoute[pair], firstRoute[pair + 1]];
    let [least, total] = [Infinity, 0];
    for (let route = first; route < end; route++) least = Math.min(least, cost[route]);
    for (let route = first; route < end; route++) total += share[route] = Math.exp(dispersion * (least - cost[route]));
    logSum[pair] = least - Math.log(total) / dispersion;
    drivers[pair] = end > first ? driversAt(demand, pair, logSum[pair]) : 0;
    for (let route = first; route < end; route++) routeFlow[route] = drivers[pair] * (share[route] /= total);
  }
  return {
    loads,
    share,
    drivers,
    logSum,
    excess: linkTotals(choices, routeFlow, flow.length).map((one, link) => one - flow[link]),
  };
}

/** Solves (I + J D) step = excess, where J is the flow lost to a rise in costs and D their slopes, in its symmetric form. */
function newtonStep(
  { choices, dispersion }: RouteLogit,
  demand: Demand,
  { loads, share, drivers, excess }: Loading,
  tolerance: number,
): Float64Array {
  const root = loads.slope.map((slope, link) => (loads.flow[link] > 0 ? Math.sqrt(slope) : 0));
  const lostTo = (scaled: Float64Array): Float64Array => {
    const rise = routeTotals(
      choices,
      scaled.map((one, link) => one * root[link]),
    );
    for (let pair = 0; pair < drivers.length; pair++) {
      const [first, end] = [choices.firstRoute[pair], choices.firstRoute[pair + 1]];
      let mean = 0;
      for (let route = first; route < end; route++) mean += share[route] * rise[route];
      const leaving = driversLostPerCost(demand, pair, drivers[pair]) * mean;
      for (let route = first; route < end; route++)
        rise[route] = share[route] * (dispersion * drivers[pair] * (rise[route] - mean) + leaving);
    }
    return linkTotals(choices, rise, root.length);
  };
  const system = {
    diagonal: root.map((one, link) => 1 + (dispersion * loads.flow[link] * one * one) / 4),
    multiply: (vector: Float64Array, product: Float64Array): void =>
      product.set(lostTo(vector).map((lost, link) => vector[link] + root[link] * lost)),
  };
  const scaled = conjugateGradients(
    system,
    excess.map((one, link) => one * root[link]),
    { tolerance, maxIterations: 500 },
  );
  return lostTo(scaled).map((lost, link) => (root[link] > 0 ? scaled[link] / root[link] : excess[link] - lost));
}

function solutionOf(
  { choices }: RouteLogit,
  { loads, share, drivers, logSum }: Loading,
): Omit<Solution, 'relativeGap' | 'gapByRound' | 'converged'> {
  const cost = routeTotals(choices, loads.cost);
  const flow = new Float64Array(cost.length);
  const pairCost = drivers.map((all, pair) => {
    let mean = choices.firstRoute[pair + 1] > choices.firstRoute[pair] ? 0 : Infinity;
    for (let route = choices.firstRoute[pair]; route < choices.firstRoute[pair + 1]; route++) {
      flow[route] = all * share[route];
      mean += share[route] * cost[route];
    }
    return mean;
  });
  const linkFlow = linkTotals(choices, flow, loads.flow.length);
  return {
    linkFlow,
    linkCost: loads.cost,
    pairCost,
    pairLogSum: logSum,
    pairDrivers: drivers,
    routes: { ...choices, flow },
    objective: loads.objective(),
  };
}
