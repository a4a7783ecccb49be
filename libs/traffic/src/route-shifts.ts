import type { LinkLoads } from './link-loads.js';
import { NO_ROUTE, type RouteSet } from './route-set.js';

/** A step that overshoots by more than this share of the difference it was to close is halved. */
export const OVERSHOOT = 0.5;
export const MAX_HALVINGS = 60;

/** Moves drivers from a pair's dearer routes to its cheapest, by gradient projection (Jayakrishnan and others 1994). */
export class RouteShifts {
  private readonly mark: Int32Array;
  private readonly differing: Int32Array;
  private stamp = 0;

  constructor(
    private readonly routes: RouteSet,
    private readonly loads: LinkLoads,
  ) {
    this.mark = new Int32Array(loads.flow.length);
    this.differing = new Int32Array(loads.flow.length);
  }

  /** Returns what the pair's drivers paid, before the move, above their cheapest route. */
  equalise(pair: number): number {
    const { routes } = this;
    const { next, flow } = routes;
    let cheapest = NO_ROUTE;
    let least = Infinity;
    for (let route = routes.head[pair]; route !== NO_ROUTE; route = next[route]) {
      const cost = routes.total(route, this.loads.cost);
      if (cost < least) {
        least = cost;
        cheapest = route;
      }
    }
    let excess = 0;
    for (let route = routes.head[pair]; route !== NO_ROUTE; route = next[route]) {
      if (route !== cheapest && flow[route] > 0) excess += this.shift(route, cheapest);
    }
    return excess;
  }

  private shift(dear: number, cheap: number): number {
    const { mark, differing, loads } = this;
    const { links, begin, end, flow } = this.routes;
    const onCheap = ++this.stamp;
    let count = 0;
    for (let i = begin[cheap]; i < end[cheap]; i++) mark[links[i]] = onCheap;
    for (let i = begin[dear]; i < end[dear]; i++) {
      if (mark[links[i]] === onCheap) mark[links[i]] = 0;
      else differing[count++] = links[i];
    }
    const losing = count;
    for (let i = begin[cheap]; i < end[cheap]; i++) if (mark[links[i]] === onCheap) differing[count++] = links[i];

    let saving = 0;
    let slope = 0;
    for (let i = 0; i < count; i++) {
      saving += i < losing ? loads.cost[differing[i]] : -loads.cost[differing[i]];
      slope += loads.slope[differing[i]];
    }
    if (saving <= 0) return 0;
    const excess = saving * flow[dear];
    let step = Math.min(flow[dear], saving / slope);
    let left = this.move(losing, count, step);
    for (let i = 0; left < -OVERSHOOT * saving && i < MAX_HALVINGS; i++) {
      step /= 2;
      left = this.move(losing, count, -step);
    }
    flow[dear] -= step;
    flow[cheap] += step;
    return excess;
  }

  private move(losing: number, count: number, amount: number): number {
    let saving = 0;
    for (let i = 0; i < losing; i++) saving += this.loads.add(this.differing[i], -amount);
    for (let i = losing; i < count; i++) saving -= this.loads.add(this.differing[i], amount);
    return saving;
  }
}
