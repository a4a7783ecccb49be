import { CheapestRoutes } from './cheapest-routes.js';
import { LinkLoads } from './link-loads.js';
import { driversAt, ModeShifts } from './mode-shifts.js';
import type { Demand, LinkCosts, Pairs, Roads, Solution, SolveOptions } from './problem.js';
import { NO_ROUTE, RouteSet } from './route-set.js';
import { RouteShifts } from './route-shifts.js';

const DEFAULT_MAX_ROUNDS = 500;
const MAX_SWEEPS = 30;

/** Wardrop equilibrium, alone or with a logit mode choice (Liu, Siddiq and Zhang 2024, problem 24). */
export class EquilibriumSolver {
  readonly threads: number;
  private readonly cheapest: CheapestRoutes;
  private readonly routes: RouteSet;
  private readonly byOrigin: Int32Array;

  constructor(
    roads: Roads,
    private readonly pairs: Pairs,
    options: { threads?: number } = {},
  ) {
    this.threads = options.threads ?? 1;
    this.cheapest = new CheapestRoutes(roads);
    this.routes = new RouteSet(pairs.origin.length);
    this.byOrigin = Int32Array.from(pairs.origin.keys()).sort((a, b) => pairs.origin[a] - pairs.origin[b]);
  }

  solve(costs: LinkCosts, demand: Demand, options: SolveOptions): Solution {
    const { routes } = this;
    const loads = new LinkLoads(costs);
    const pairCost = new Float64Array(routes.head.length);
    routes.reset(options.start);
    if (!options.start) this.addCheapestRoutes(loads, demand, pairCost);
    this.fitToDemand(loads, demand);

    const gapByRound: number[] = [];
    let relativeGap: number;
    do {
      this.balance(loads, demand);
      routes.load(loads.flow);
      loads.reprice();
      relativeGap = this.addCheapestRoutes(loads, demand, pairCost);
      gapByRound.push(relativeGap);
      options.onRound?.(relativeGap);
    } while (relativeGap > options.gap && gapByRound.length < (options.maxRounds ?? DEFAULT_MAX_ROUNDS));

    return {
      linkFlow: loads.flow,
      linkCost: loads.cost,
      pairCost,
      pairDrivers: pairCost.map((_, pair) => routes.drivers(pair)),
      routes: routes.toRoutes(),
      relativeGap,
      gapByRound,
      converged: relativeGap <= options.gap,
      objective: loads.objective(),
    };
  }

  close(): void {
    this.routes.reset();
  }

  private fitToDemand(loads: LinkLoads, demand: Demand): void {
    const { routes } = this;
    for (let pair = 0; pair < routes.head.length; pair++) {
      const first = routes.head[pair];
      if (first === NO_ROUTE) continue;
      const drivers = routes.drivers(pair);
      const most = driversAt(demand, pair, 0);
      if (drivers === 0) routes.flow[first] = driversAt(demand, pair, routes.total(first, loads.cost));
      else if (drivers > most || !demand.modeChoice) {
        for (let route = first; route !== NO_ROUTE; route = routes.next[route]) {
          routes.flow[route] = (routes.flow[route] / drivers) * most;
        }
      }
    }
    routes.load(loads.flow);
    loads.reprice();
  }

  private addCheapestRoutes(loads: LinkLoads, demand: Demand, pairCost: Float64Array): number {
    const { routes, cheapest, pairs } = this;
    let excess = 0;
    let total = 0;
    let misplaced = 0;
    let driving = 0;
    let origin = -1;
    for (const pair of this.byOrigin) {
      if (pairs.origin[pair] !== origin) cheapest.search((origin = pairs.origin[pair]), loads.cost);
      const least = (pairCost[pair] = cheapest.costTo(pairs.destination[pair]));
      if (least === Infinity) continue;
      const drivers = routes.drivers(pair);
      if (drivers === 0) routes.head[pair] = NO_ROUTE;
      else routes.dropUnused(pair);
      let best = Infinity;
      for (let route = routes.head[pair]; route !== NO_ROUTE; route = routes.next[route]) {
        const cost = routes.total(route, loads.cost);
        best = Math.min(best, cost);
        excess += routes.flow[route] * (cost - least);
      }
      if (least < best) routes.add(pair, cheapest.path, cheapest.trace(pairs.destination[pair]));
      total += drivers * least;
      if (demand.modeChoice) {
        const wanted = driversAt(demand, pair, least);
        misplaced += Math.abs(wanted - drivers);
        driving += Math.max(wanted, drivers);
      }
    }
    return excess / (total || 1) + misplaced / (driving || 1);
  }

  private balance(loads: LinkLoads, demand: Demand): void {
    const { routes } = this;
    const routeShifts = new RouteShifts(routes, loads);
    const modeShifts = new ModeShifts(routes, loads, demand);
    const open = this.byOrigin.filter((pair) => routes.head[pair] !== NO_ROUTE && routes.next[routes.head[pair]] >= 0);
    let goal = 0;
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      if (demand.modeChoice && sweep % 3 === 0) for (const pair of this.byOrigin) modeShifts.respond(pair);
      let excess = 0;
      for (const pair of open) excess += routeShifts.equalise(pair);
      if (sweep === 0) goal = excess / 100;
      if (excess <= goal) break;
    }
  }
}
