import type { LinkLoads } from './link-loads.js';
import { driversAt, driversLostPerCost, isInelastic } from './elastic-demand.js';
import { FlowShifts } from './flow-shifts.js';
import type { Demand } from './problem.js';
import { NO_ROUTE, type RouteSet } from './route-set.js';
import type { Tuning } from './tuning.js';

/** Moves are listed afresh for each pass, as a pair's busiest route can change. */
const MAX_PASSES = 3;
const SWEEPS_A_PASS = 6;
/** A step is halved while it overshoots by more than this share of what it set out to correct. */
const OVERSHOOT = 0.5;
const MAX_HALVINGS = 60;

export interface Traffic {
  loads: LinkLoads;
  demand: Demand;
  /** By pair: the sum of its routes' flows. */
  drivers: Float64Array;
}

/** Shifts flow among known routes, and between driving and other modes, by one Newton step after another. */
export class GradientProjection {
  private readonly moves: FlowShifts;
  private unbalanced = new Int32Array(0);

  constructor(
    private readonly routes: RouteSet,
    linkCount: number,
  ) {
    this.moves = new FlowShifts(routes, linkCount);
  }

  /** Stops once the excess cost is down to `goal`, or after a fixed effort. `open` are the pairs with several routes. */
  balance(traffic: Traffic, open: Int32Array, goal: number, tuning: Tuning, passes = MAX_PASSES): void {
    const { momentum, extraTurns, sweepsAModeSweep } = tuning;
    let done = false;
    let earlier: Float64Array | undefined;
    for (let pass = 0; pass < passes && !done; pass++) {
      this.listMoves(open, pass % 2 === 1 ? traffic.loads.cost : undefined);
      let modeExcess = 0;
      for (let sweep = 0; sweep < SWEEPS_A_PASS && !done; sweep++) {
        if (traffic.demand.modeChoice && sweep % sweepsAModeSweep === 0) modeExcess = this.sweepModes(traffic);
        done = this.sweepRoutes(traffic, goal, extraTurns) + modeExcess <= goal;
        if (done || momentum === 0 || sweep === SWEEPS_A_PASS - 1) continue;
        const reached = this.routes.flow.slice();
        if (earlier) this.carryOn(traffic.loads, earlier, momentum);
        earlier = reached;
      }
      this.dropUnused(open);
      traffic.loads.reprice();
    }
  }

  /** With `cost`, from each pair's cheapest route: two minor routes may differ by far less than either does from the busiest. */
  private listMoves(open: Int32Array, cost?: Float64Array): void {
    const { moves, routes } = this;
    moves.clear();
    for (let i = 0; i < open.length; i++) {
      moves.addChangesOfRoute(open[i], cost ? routes.cheapest(open[i], cost) : routes.busiest(open[i]));
    }
    if (this.unbalanced.length < moves.count) this.unbalanced = new Int32Array(2 * moves.count);
  }

  private dropUnused(open: Int32Array): void {
    for (let i = 0; i < open.length; i++) this.routes.dropUnused(open[i]);
  }

  /** Returns the excess cost that it met. */
  private sweepRoutes({ loads, demand }: Traffic, goal: number, extraTurns: number): number {
    const { unbalanced } = this;
    let { count } = this.moves;
    const floor = goal / count;
    let total = 0;
    for (let turn = 0; turn <= extraTurns; turn++) {
      let left = 0;
      for (let i = 0; i < count; i++) {
        const move = turn === 0 ? i : unbalanced[i];
        // With a mode choice, even a trickle of drivers must find the cheapest route: its cost decides who joins them.
        const negligible = isInelastic(demand, this.moves.pair[move]) ? 0.1 * floor : 0;
        const excess = this.changeRoute(loads, move, negligible);
        if (turn === 0) total += excess;
        if (excess > floor) unbalanced[left++] = move;
      }
      count = left;
    }
    return total;
  }

  /** Returns the excess cost that the move had. */
  private changeRoute(loads: LinkLoads, move: number, negligible: number): number {
    const { moves } = this;
    const { flow } = this.routes;
    const from = moves.from[move];
    const to = moves.to[move];
    const saving = -moves.difference(move, loads.cost);
    const most = flow[saving > 0 ? from : to];
    const excess = Math.abs(saving) * most;
    if (excess <= negligible) return excess;

    let step = Math.sign(saving) * Math.min(most, Math.abs(saving) / moves.total(move, loads.slope));
    let change = step;
    for (let halvings = 0; ; halvings++) {
      const curved = loads.shift(moves, move, change);
      if (!curved || halvings === MAX_HALVINGS || moves.difference(move, loads.cost) / saving <= OVERSHOOT) break;
      step /= 2;
      change = -step;
    }
    flow[from] -= step;
    flow[to] += step;
    return excess;
  }

  /** Shifts on by a share of what each route has gained since it had its `earlier` flow. An empty route stays empty. */
  private carryOn(loads: LinkLoads, earlier: Float64Array, momentum: number): void {
    const { moves } = this;
    const { flow } = this.routes;
    for (let move = 0; move < moves.count; move++) {
      const from = moves.from[move];
      const to = moves.to[move];
      const step = Math.max(-flow[to], Math.min(flow[from], momentum * (flow[to] - earlier[to])));
      if (step === 0 || flow[from] === 0 || flow[to] === 0) continue;
      loads.shift(moves, move, step);
      flow[from] -= step;
      flow[to] += step;
    }
  }

  private sweepModes(traffic: Traffic): number {
    const { head } = this.routes;
    let excess = 0;
    for (let pair = 0; pair < head.length; pair++)
      if (head[pair] !== NO_ROUTE && !isInelastic(traffic.demand, pair)) excess += this.changeMode(traffic, pair);
    return excess;
  }

  /** Moves travellers between other modes and the pair's busiest route. */
  private changeMode({ loads, demand, drivers }: Traffic, pair: number): number {
    const { routes } = this;
    const { links, begin, end, flow } = routes;
    const route = routes.busiest(pair);
    let [cost, slope] = [0, 0];
    for (let i = begin[route], last = end[route]; i < last; i++) {
      cost += loads.cost[links[i]];
      slope += loads.slope[links[i]];
    }
    const wanted = driversAt(demand, pair, cost);
    const shortfall = wanted - drivers[pair];
    if (shortfall === 0) return 0;

    // The step ends between the present drivers and the wanted ones, so neither mode's share can turn negative.
    let step = Math.max(-flow[route], shortfall / (1 + slope * driversLostPerCost(demand, pair, wanted)));
    let change = step;
    for (let halvings = 0; ; halvings++) {
      const curved = loads.add(links, begin[route], end[route], change);
      const after = curved ? routes.total(route, loads.cost) : cost + slope * step;
      const overshoot = (drivers[pair] + step - driversAt(demand, pair, after)) / shortfall;
      if (overshoot <= OVERSHOOT || halvings === MAX_HALVINGS) break;
      step /= 2;
      change = -step;
    }
    flow[route] += step;
    drivers[pair] = routes.drivers(pair);
    return Math.abs(shortfall) * cost;
  }
}
