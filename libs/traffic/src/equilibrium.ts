import { dot } from '@modeshare/numerics';
import { GradientProjection } from './gradient-projection.js';
import { LinkLoads } from './link-loads.js';
import { driversAt, isInelastic } from './elastic-demand.js';
import type { Demand, LinkCosts, OdPairs, DirectedGraph, Solution, SolveOptions } from './problem.js';
import { amongChoices, overAllRoutes, type RouteChoices } from './route-choices.js';
import { NO_ROUTE, RouteSet } from './route-set.js';
import { ColumnGeneration } from './column-generation.js';
import { FOR_SMOOTH_COSTS } from './tuning.js';

const DEFAULT_MAX_ROUNDS = 500;
/** Each round balances the known routes until this share of its gap is left, unless its tuning lets it stop sooner. */
const REDUCTION = 0.002;
/** No balancing goes below this share of the gap that is wanted. */
const NEAR_ENOUGH = 0.3;
/** At a wider gap the routes are still changing, and momentum only overshoots. */
const MOMENTUM_BELOW_GAP = 1e-3;

/**
 * User equilibrium with or without a choice of mode, by path-based gradient projection. Each round
 * looks for cheaper routes and then balances the flows on the known ones. A solution depends on its arguments alone.
 */
export class EquilibriumSolver {
  private readonly routes: RouteSet;
  private readonly columns: ColumnGeneration;
  private readonly projection: GradientProjection;

  /** With `choices`, each pair keeps to its own, and the links need not join up. */
  constructor(roads: DirectedGraph, pairs: OdPairs, choices?: RouteChoices) {
    this.routes = new RouteSet(pairs.origin.length, roads.nodeCount);
    const finder = choices ? amongChoices(choices) : overAllRoutes(roads, pairs);
    this.columns = new ColumnGeneration(finder, roads, pairs, this.routes);
    this.projection = new GradientProjection(this.routes, roads.from.length);
  }

  solve(costs: LinkCosts, demand: Demand, options: SolveOptions): Solution {
    const { routes, columns, projection } = this;
    const { gap, maxRounds = DEFAULT_MAX_ROUNDS, tuning = FOR_SMOOTH_COSTS } = options;
    const loads = new LinkLoads(costs);
    const drivers = new Float64Array(demand.travellers.length);
    routes.reset(options.start);
    if (!options.start) columns.run(loads, demand, drivers, tuning);
    this.fitToDemand(loads, demand, drivers);
    routes.load(loads.flow);
    loads.reprice();

    if (options.start && tuning.balancesStart) {
      const goal = NEAR_ENOUGH * gap * dot(loads.flow, loads.cost);
      projection.balance({ loads, demand, drivers }, routes.pairsWithChoice(), goal, { ...tuning, momentum: 0 }, 1);
    }

    const gapByRound: number[] = [];
    for (;;) {
      const { pairCost, leastCost, relativeGap, open } = columns.run(loads, demand, drivers, tuning);
      gapByRound.push(relativeGap);
      options.onRound?.(relativeGap);
      const converged = relativeGap <= gap;
      if (converged || gapByRound.length >= maxRounds) {
        // Shifting leaves specks of rounding on links that no route uses.
        routes.load(loads.flow);
        return {
          linkFlow: loads.flow,
          linkCost: loads.cost,
          pairCost,
          pairDrivers: drivers,
          routes: routes.toRoutes(),
          relativeGap,
          gapByRound,
          converged,
          objective: loads.objective(),
        };
      }
      const lastReduction = relativeGap / (gapByRound.at(-2) ?? Infinity);
      const reduction = Math.max(REDUCTION, Math.min(lastReduction ** 2, tuning.loosestReduction));
      const goal = leastCost * Math.max(reduction * relativeGap, NEAR_ENOUGH * gap);
      const momentum = relativeGap < MOMENTUM_BELOW_GAP ? tuning.momentum : 0;
      projection.balance({ loads, demand, drivers }, open, goal, { ...tuning, momentum });
    }
  }

  /** Scales each pair's routes to a number of drivers that it can have, and writes that to `drivers`. */
  private fitToDemand(loads: LinkLoads, demand: Demand, drivers: Float64Array): void {
    const { routes } = this;
    for (let pair = 0; pair < drivers.length; pair++) {
      const first = routes.head[pair];
      if (first === NO_ROUTE) continue;
      const had = routes.drivers(pair);
      const most = driversAt(demand, pair, 0);
      if (had === 0) {
        const cost = demand.modeChoice ? routes.total(first, loads.cost) : 0;
        drivers[pair] = routes.flow[first] = driversAt(demand, pair, cost);
        continue;
      }
      drivers[pair] = isInelastic(demand, pair) ? most : Math.min(had, most);
      for (let route = first; route !== NO_ROUTE; route = routes.next[route]) routes.flow[route] *= drivers[pair] / had;
    }
  }
}
