import { replacedStreets, type Street } from '@modeshare/city';
import { membersOf, packGroups, streetOf, type Groups } from '@modeshare/network';
import type { Perceived } from './costs.js';
import type { DirectRoutes } from './direct-routes.js';

/** The routes that each journey's cyclists choose among. */
export interface RouteSet {
  /** Journey j owns routes `firstRoute[j]` to `firstRoute[j + 1] − 1`. */
  firstRoute: Int32Array;
  /** By route. */
  arcs: Groups;
  /** The share of a route that is its own: 1 if it overlaps no other, and ½ for each of two twins (Ben-Akiva and Bierlaire 1999). */
  pathSize: Float64Array;
  /** By journey: the time of its quickest route today, with any part beyond the network. */
  minutes: Float64Array;
}

/** A set of one route each. */
export function onlyRoutes({ arcs, lengthM }: DirectRoutes, cyclingSpeedKph: number): RouteSet {
  return {
    firstRoute: new Int32Array(lengthM.length + 1).map((_, j) => j),
    arcs,
    pathSize: lengthM.map(() => 1),
    minutes: lengthM.map((metres) => (metres * 60) / (1000 * cyclingSpeedKph)),
  };
}

export function routesOfJourney({ firstRoute, arcs }: RouteSet, j: number): Int32Array[] {
  return Array.from({ length: firstRoute[j + 1] - firstRoute[j] }, (_, k) => membersOf(arcs, firstRoute[j] + k));
}

/** The same routes, over the parts of any street that has been parted since. */
export function overParts(routes: RouteSet, streets: readonly Street[]): RouteSet {
  const replaced = replacedStreets(streets);
  if (replaced.size === 0) return routes;
  const partsOf = (arc: number): number[] => {
    const parts = replaced.get(streetOf(arc))?.map((part) => 2 * part + (arc & 1)) ?? [arc];
    return arc & 1 ? parts.reverse() : parts;
  };
  const isReplaced = Uint8Array.from(streets, (_, s) => Number(replaced.has(s)));
  const lists = Array.from(routes.pathSize, (_, route) => {
    const arcs = membersOf(routes.arcs, route);
    return arcs.some((arc) => isReplaced[streetOf(arc)]) ? [...arcs].flatMap(partsOf) : arcs;
  });
  return { ...routes, arcs: packGroups(lists) };
}

export function arcLengthsM(streets: readonly Street[]): Float64Array {
  return new Float64Array(2 * streets.length).map((_, arc) => streets[streetOf(arc)].lengthM);
}

/** From the routes of each journey. */
export function packRoutes(byJourney: Int32Array[][], lengthM: Float64Array, minutes: Float64Array): RouteSet {
  const firstRoute = new Int32Array(byJourney.length + 1);
  byJourney.forEach((own, j) => (firstRoute[j + 1] = firstRoute[j] + own.length));
  const arcs = packGroups(byJourney.flat());
  const { first, members } = arcs;
  const pathSize = new Float64Array(first.length - 1);
  const users = new Uint8Array(lengthM.length);
  for (let j = 0; j < byJourney.length; j++) {
    const [begin, end] = [first[firstRoute[j]], first[firstRoute[j + 1]]];
    for (let i = begin; i < end; i++) users[members[i]]++;
    for (let route = firstRoute[j]; route < firstRoute[j + 1]; route++) {
      let [ownM, allM] = [0, 0];
      for (let i = first[route]; i < first[route + 1]; i++) {
        allM += lengthM[members[i]];
        ownM += lengthM[members[i]] / users[members[i]];
      }
      pathSize[route] = ownM / allM || 1;
    }
    for (let i = begin; i < end; i++) users[members[i]] = 0;
  }
  return { firstRoute, arcs, pathSize, minutes };
}

/** The cost of `arcs[begin]` to `arcs[end − 1]`, with the turns between them. */
export function costAlong({ ofArc, junctions }: Perceived, arcs: Int32Array, begin = 0, end = arcs.length): number {
  let cost = 0;
  if (!junctions) {
    for (let i = begin; i < end; i++) cost += ofArc[arcs[i]];
    return cost;
  }
  const { turns, minutes } = junctions;
  const { first, slot } = turns;
  for (let i = begin, turnsOfLast = -1; i < end; i++) {
    const arc = arcs[i];
    cost += turnsOfLast < 0 ? ofArc[arc] : ofArc[arc] + minutes[turnsOfLast + slot[arc]];
    turnsOfLast = first[arc];
  }
  return cost;
}

/** By route. */
export function routeCosts({ arcs: { first, members }, pathSize }: RouteSet, costs: Perceived): Float64Array {
  return pathSize.map((_, route) => costAlong(costs, members, first[route], first[route + 1]));
}

/** By journey: the least of its routes' values. */
export function leastOfRoutes({ firstRoute, minutes }: RouteSet, ofRoute: Float64Array): Float64Array {
  return minutes.map((_, j) => Math.min(...ofRoute.subarray(firstRoute[j], firstRoute[j + 1])));
}
