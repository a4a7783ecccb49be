import { memoised } from '@modeshare/numerics';
import { perceive, type CyclingCosts, type Weights } from './costs.js';
import { costAlong, leastOfRoutes, routeCosts, type RouteSet } from './route-set.js';

/** `cycling.spread` is the scale of the logit, as a share of a journey's minutes. */
export type Tastes = Weights & { 'cycling.spread': number };

export interface RouteChoice {
  /** By route: its share of its journey's cyclists. */
  shares: Float64Array;
  /** By journey: the log-sum of its routes' costs, in perceived minutes. */
  cost: Float64Array;
}

/** A path-size logit, from each route's cost. */
export function chooseRoutes(routes: RouteSet, costs: Float64Array, spread: number): RouteChoice {
  const { firstRoute, pathSize, minutes } = routes;
  const shares = new Float64Array(costs.length);
  const cost = minutes.map((own, j) => {
    const [begin, end, scale] = [firstRoute[j], firstRoute[j + 1], spread * own];
    let [least, total] = [Infinity, 0];
    for (let r = begin; r < end; r++) least = Math.min(least, costs[r]);
    for (let r = begin; r < end; r++) total += shares[r] = pathSize[r] * Math.exp((least - costs[r]) / scale);
    for (let r = begin; r < end; r++) shares[r] /= total;
    return least - scale * Math.log(total);
  });
  return { shares, cost };
}

export function routeChoice(routes: RouteSet, costs: CyclingCosts, tastes: Tastes): RouteChoice {
  return chooseRoutes(routes, routeCosts(routes, perceive(costs, tastes)), tastes['cycling.spread']);
}

/** By arc, from the cyclists of each journey. */
export function cyclistsByArc(
  routes: RouteSet,
  shares: Float64Array,
  cyclists: Float64Array,
  arcCount: number,
): Float64Array {
  const { firstRoute, arcs } = routes;
  const byArc = new Float64Array(arcCount);
  cyclists.forEach((riders, j) => {
    for (let r = firstRoute[j]; r < firstRoute[j + 1]; r++)
      for (let i = arcs.first[r]; i < arcs.first[r + 1]; i++) byArc[arcs.members[i]] += riders * shares[r];
  });
  return byArc;
}

/** By route, and the least by journey. Many schemes are compared with one city, over one set of routes. */
const minutesBefore = memoised(({ minutes }: CyclingCosts) =>
  memoised((routes: RouteSet) => {
    const was = routeCosts(routes, { ofArc: minutes });
    return { was, quickest: leastOfRoutes(routes, was) };
  }),
);

/** By route: how much quicker it is than any that its journey had `before`. Only one that was closed then can save any time. */
export function minutesSaved(routes: RouteSet, before: CyclingCosts, after: CyclingCosts): Float64Array {
  const saved = routes.pathSize.map(() => 0);
  if (before.minutes.every((minutes, arc) => minutes === after.minutes[arc])) return saved;
  const { first, members } = routes.arcs;
  const { was, quickest } = minutesBefore(before)(routes);
  quickest.forEach((least, j) => {
    for (let r = routes.firstRoute[j]; r < routes.firstRoute[j + 1]; r++)
      if (was[r] === Infinity)
        saved[r] = Math.max(0, least - costAlong({ ofArc: after.minutes }, members, first[r], first[r + 1]));
  });
  return saved;
}
