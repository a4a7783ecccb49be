import { groupBy, type Groups } from '@modeshare/network';
import { driversAt } from './elastic-demand.js';
import type { LinkLoads } from './link-loads.js';
import type { Demand, OdPairs, DirectedGraph, RouteFinder } from './problem.js';
import { NO_ROUTE, type RouteSet } from './route-set.js';
import type { Tuning } from './tuning.js';

const MUCH_CHEAPER = 0.5;
/** Two sums over the same links can differ by this share. */
const ROUNDING = 4e-15;

export interface Pricing {
  /** Of each pair's cheapest route. */
  pairCost: Float64Array;
  /** What all drivers would pay on their cheapest routes. */
  leastCost: number;
  relativeGap: number;
  /** The pairs that have a choice of routes. */
  open: Int32Array;
}

/** Compares the pairs' routes with the cheapest that are open to them, and adds those that they lack. */
export class ColumnGeneration {
  private readonly byOrigin: Groups;
  private readonly open: Int32Array;
  private openCount = 0;

  constructor(
    private readonly finder: RouteFinder,
    roads: DirectedGraph,
    pairs: OdPairs,
    private readonly routes: RouteSet,
  ) {
    this.byOrigin = groupBy(pairs.origin, roads.nodeCount);
    this.open = new Int32Array(pairs.origin.length);
  }

  /** Costs stay frozen throughout. `drivers` is by pair. */
  run(loads: LinkLoads, demand: Demand, drivers: Float64Array, { worthAdding }: Tuning): Pricing {
    const { first } = this.byOrigin;
    const pairCost = new Float64Array(drivers.length);
    this.finder.setCosts(loads.cost);
    this.openCount = 0;
    let excess = 0;
    for (let origin = 0; origin < first.length - 1; origin++) {
      if (first[origin] === first[origin + 1]) continue;
      this.price(origin, pairCost);
      const worth = (worthAdding * excess) / (first[origin] + 1);
      excess += this.review(origin, pairCost, loads.cost, drivers, worth);
    }
    const leastCost = totalCost(pairCost, drivers);
    const relativeGap = Math.max(0, excess) / (leastCost || 1) + misplacedShare(demand, pairCost, drivers);
    return { pairCost, leastCost, relativeGap, open: this.open.subarray(0, this.openCount) };
  }

  private price(origin: number, pairCost: Float64Array): void {
    const { first, members } = this.byOrigin;
    this.finder.setOrigin(origin);
    for (let i = first[origin], end = first[origin + 1]; i < end; i++) {
      pairCost[members[i]] = this.finder.cost(members[i]);
    }
  }

  /** Returns the excess cost of an origin's pairs. Each gets its cheapest route if that saves more than `worth`. */
  private review(
    origin: number,
    pairCost: Float64Array,
    linkCost: Float64Array,
    drivers: Float64Array,
    worth: number,
  ): number {
    const { routes } = this;
    const { first, members } = this.byOrigin;
    let excess = 0;
    for (let i = first[origin], end = first[origin + 1]; i < end; i++) {
      const pair = members[i];
      const least = pairCost[pair];
      if (least === Infinity) continue;
      let best = Infinity;
      let count = 0;
      for (let route = routes.head[pair]; route !== NO_ROUTE; route = routes.next[route], count++) {
        const cost = routes.total(route, linkCost);
        if (cost < best) best = cost;
        excess += routes.flow[route] * (cost - least);
      }
      const saving = best - least;
      // A pair with few drivers or none still needs a much cheaper route, in case some turn to driving.
      const isWorthIt = drivers[pair] === 0 || saving * drivers[pair] > worth || saving > MUCH_CHEAPER * least;
      if (saving > ROUNDING * least && isWorthIt) {
        routes.add(pair, this.finder);
        count++;
      }
      if (count > 1) this.open[this.openCount++] = pair;
    }
    return excess;
  }
}

function totalCost(pairCost: Float64Array, drivers: Float64Array): number {
  let total = 0;
  for (let pair = 0; pair < drivers.length; pair++) if (drivers[pair] > 0) total += drivers[pair] * pairCost[pair];
  return total;
}

/** Those who should change to or from driving, as a share of those who drive or should. */
function misplacedShare(demand: Demand, pairCost: Float64Array, drivers: Float64Array): number {
  if (!demand.modeChoice) return 0;
  let misplaced = 0;
  let driving = 0;
  for (let pair = 0; pair < drivers.length; pair++) {
    if (pairCost[pair] === Infinity) continue;
    const wanted = driversAt(demand, pair, pairCost[pair]);
    misplaced += Math.abs(wanted - drivers[pair]);
    driving += Math.max(wanted, drivers[pair]);
  }
  return misplaced / (driving || 1);
}
