import { logistic } from '@modeshare/numerics';
import type { LinkLoads } from './link-loads.js';
import type { Demand } from './problem.js';
import { NO_ROUTE, type RouteSet } from './route-set.js';
import { MAX_HALVINGS, OVERSHOOT } from './route-shifts.js';

/** How many of a pair's travellers choose to drive at a given cost (Liu, Siddiq and Zhang 2024, eq. 10). */
export function driversAt({ travellers, modeChoice }: Demand, pair: number, cost: number): number {
  if (!modeChoice) return travellers[pair];
  return travellers[pair] * logistic(modeChoice.drivingAdvantage[pair] + modeChoice.timeCoefficient * cost);
}

/** How many drivers a pair loses for each further unit of cost, where it has `drivers`. */
export function driversLostPerCost({ travellers, modeChoice }: Demand, pair: number, drivers: number): number {
  if (!modeChoice || drivers <= 0 || drivers >= travellers[pair]) return 0;
  return -modeChoice.timeCoefficient * drivers * (1 - drivers / travellers[pair]);
}

/** Moves a pair's travellers into or out of their cars, over all of its routes in proportion. */
export class ModeShifts {
  constructor(
    private readonly routes: RouteSet,
    private readonly loads: LinkLoads,
    private readonly demand: Demand,
  ) {}

  /** Takes a Newton step towards the logit share. Returns how many drivers the pair was out by before it. */
  respond(pair: number): number {
    const { routes, loads, demand } = this;
    const { flow, next } = routes;
    const first = routes.head[pair];
    if (first === NO_ROUTE) return 0;
    const drivers = routes.drivers(pair);
    let cost = 0;
    let slope = 0;
    for (let route = first; route !== NO_ROUTE; route = next[route]) {
      const share = drivers > 0 ? flow[route] / drivers : Number(route === first);
      if (share === 0) continue;
      cost += share * routes.total(route, loads.cost);
      slope += share * routes.total(route, loads.slope);
    }
    const wanted = driversAt(demand, pair, cost);
    const shortfall = wanted - drivers;
    if (shortfall === 0) return 0;

    // The step ends between the present drivers and the wanted ones, so neither mode's share can turn negative.
    let step = shortfall / (1 + slope * driversLostPerCost(demand, pair, wanted));
    for (let i = 0; i < MAX_HALVINGS; i++, step /= 2) {
      const left = driversAt(demand, pair, this.setDrivers(pair, drivers + step)) - (drivers + step);
      if (left / shortfall >= -OVERSHOOT) break;
    }
    return Math.abs(shortfall);
  }

  /** Returns the drivers' mean cost afterwards. */
  private setDrivers(pair: number, target: number): number {
    const { routes, loads } = this;
    const { flow, next, links, begin, end } = routes;
    const first = routes.head[pair];
    const drivers = routes.drivers(pair);
    let mean = 0;
    for (let route = first; route !== NO_ROUTE; route = next[route]) {
      const share = drivers > 0 ? flow[route] / drivers : Number(route === first);
      if (share === 0) continue;
      const change = share * target - flow[route];
      flow[route] = share * target;
      let cost = 0;
      for (let i = begin[route], last = end[route]; i < last; i++) cost += loads.add(links[i], change);
      mean += share * cost;
    }
    return mean;
  }
}
