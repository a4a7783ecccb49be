import { groupBy, membersOf, packGroups, pathSearchFor, ShortestPaths } from '@modeshare/network';
import { seededRandom, type Random } from '@modeshare/numerics';
import type { OdPairs, DirectedGraph, RouteFinder, Routes, Solution } from './problem.js';
import { NO_ROUTE, RouteSet } from './route-set.js';

/** A fixed set of routes for each pair, as in Liu, Siddiq and Zhang 2024. */
export type RouteChoices = Omit<Routes, 'flow'>;

/** For an alternative, each link's cost is multiplied by a draw from 1 to this. */
const WIDEST_DRAW = 3;
const DRAWS_AN_ALTERNATIVE = 2;

export function overAllRoutes(
  roads: DirectedGraph,
  { origin, destination }: Pick<OdPairs, 'destination'> & Partial<OdPairs>,
): RouteFinder {
  const cheapest = origin ? pathSearchFor(roads, { origin, destination }) : new ShortestPaths(roads);
  const { original } = roads;
  return {
    setCosts: (linkCost) =>
      cheapest.setCosts(original ? linkCost.map((_, link) => linkCost[original[link]]) : linkCost),
    setOrigin: (node) => cheapest.setOrigin(node),
    cost: (pair) => cheapest.costTo(destination[pair]),
    trace(pair, links, begin) {
      const end = cheapest.trace(destination[pair], links, begin);
      if (original) for (let i = begin; i < end; i++) links[i] = original[links[i]];
      return end;
    },
  };
}

export function amongChoices({ firstRoute, firstLink, links }: RouteChoices): RouteFinder {
  const best = new Int32Array(firstRoute.length - 1);
  let costs: Float64Array;
  return {
    setCosts: (linkCost) => (costs = linkCost),
    setOrigin: () => {},
    cost(pair) {
      const linkCost = costs;
      let least = Infinity;
      for (let route = firstRoute[pair]; route < firstRoute[pair + 1]; route++) {
        let cost = 0;
        for (let i = firstLink[route], end = firstLink[route + 1]; i < end; i++) cost += linkCost[links[i]];
        if (cost >= least) continue;
        least = cost;
        best[pair] = route;
      }
      return least;
    },
    trace(pair, into, begin) {
      const route = links.subarray(firstLink[best[pair]], firstLink[best[pair] + 1]);
      into.set(route, begin);
      return begin + route.length;
    },
  };
}

/** Up to `most` different routes for each pair: the cheapest, and those that are cheapest under shaken costs. */
export function alternativeRoutes(
  roads: DirectedGraph,
  pairs: OdPairs,
  linkCost: Float64Array,
  most: number,
  random: Random,
): RouteChoices {
  const finder = overAllRoutes(roads, pairs);
  const byOrigin = groupBy(pairs.origin, roads.nodeCount);
  const routes = new RouteSet(pairs.origin.length, roads.nodeCount);
  const found = new Int32Array(pairs.origin.length);
  // Two routes are taken to be the same if these sum to the same along them.
  const fingerprint = linkCost.map(random);
  routes.reset();
  for (let draw = 0; draw <= DRAWS_AN_ALTERNATIVE * (most - 1); draw++) {
    finder.setCosts(draw === 0 ? linkCost : linkCost.map((cost) => cost * WIDEST_DRAW ** random()));
    for (const origin of new Set(pairs.origin)) {
      finder.setOrigin(origin);
      for (const pair of membersOf(byOrigin, origin)) {
        if (found[pair] === most || finder.cost(pair) === Infinity) continue;
        const added = routes.add(pair, finder);
        const print = routes.total(added, fingerprint);
        let same = routes.next[added];
        while (same !== NO_ROUTE && routes.total(same, fingerprint) !== print) same = routes.next[same];
        // Only routes with a flow are kept.
        if (same === NO_ROUTE) routes.flow[added] = ++found[pair];
      }
    }
  }
  const { flow, ...choices } = routes.toRoutes();
  return choices;
}

/** Each pair's routes from all the sets, each once. */
export function unionOf(sets: RouteChoices[]): RouteChoices {
  const firstRoute = new Int32Array(sets[0].firstRoute.length);
  const routes: Int32Array[] = [];
  for (let pair = 0; pair + 1 < firstRoute.length; pair++) {
    for (const own of sets.flatMap((set) => routesOfPair(set, pair)))
      if (!routes.slice(firstRoute[pair]).some((other) => isSameRoute(own, other))) routes.push(own);
    firstRoute[pair + 1] = routes.length;
  }
  const { first: firstLink, members: links } = packGroups(routes);
  return { firstRoute, firstLink, links };
}

/** A warm start that also has some `spare` routes, with no flow. */
export function withSpareRoutes(start: Routes, spare: RouteChoices): Routes {
  const firstRoute = new Int32Array(start.firstRoute.length);
  const routes: Int32Array[] = [];
  const flow: number[] = [];
  for (let pair = 0; pair + 1 < firstRoute.length; pair++) {
    const own = routesOfPair(start, pair);
    const added = routesOfPair(spare, pair).filter((route) => !own.some((other) => isSameRoute(route, other)));
    routes.push(...own, ...added);
    flow.push(...own.map((_, k) => start.flow[start.firstRoute[pair] + k]), ...added.map(() => 0));
    firstRoute[pair + 1] = routes.length;
  }
  const { first: firstLink, members: links } = packGroups(routes);
  return { firstRoute, firstLink, links, flow: new Float64Array(flow) };
}

function routesOfPair({ firstRoute, firstLink, links }: RouteChoices, pair: number): Int32Array[] {
  const routes: Int32Array[] = [];
  for (let route = firstRoute[pair]; route < firstRoute[pair + 1]; route++)
    routes.push(links.subarray(firstLink[route], firstLink[route + 1]));
  return routes;
}

function isSameRoute(one: Int32Array, other: Int32Array): boolean {
  return one.length === other.length && one.every((link, i) => link === other[i]);
}

/** The routes that some equilibria use, and up to `alternatives` around the first of them, which are the same every time. */
export function routesAround(
  roads: DirectedGraph,
  pairs: OdPairs,
  equilibria: Solution[],
  alternatives = 5,
): RouteChoices {
  const others = alternativeRoutes(roads, pairs, equilibria[0].linkCost, alternatives, seededRandom(1));
  return unionOf([...equilibria.map(({ routes }) => routes), others]);
}
