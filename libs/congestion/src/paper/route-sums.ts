import type { RouteChoices } from '@modeshare/traffic';

/** For each route, the sum of a value over its links. */
export function overRoutes(
  { firstLink, links }: RouteChoices,
  ofLink: Float64Array,
  ofRoute = new Float64Array(firstLink.length - 1),
): Float64Array {
  for (let route = 0, i = 0; route < ofRoute.length; route++) {
    let total = 0;
    for (const end = firstLink[route + 1]; i < end; i++) total += ofLink[links[i]];
    ofRoute[route] = total;
  }
  return ofRoute;
}

/** Overwrites each link's entry with the sum of a value over the routes that use it. */
export function ontoLinks(
  { firstLink, links }: RouteChoices,
  ofRoute: Float64Array,
  ofLink: Float64Array,
): Float64Array {
  ofLink.fill(0);
  for (let route = 0; route < ofRoute.length; route++) {
    const amount = ofRoute[route];
    if (amount !== 0)
      for (let i = firstLink[route], end = firstLink[route + 1]; i < end; i++) ofLink[links[i]] += amount;
  }
  return ofLink;
}

/** For each pair, a value over its routes, folded from `start`. */
export function byPair(
  { firstRoute }: RouteChoices,
  ofRoute: Float64Array,
  fold: (a: number, b: number) => number,
  start: number,
): Float64Array {
  const ofPair = new Float64Array(firstRoute.length - 1).fill(start);
  for (let pair = 0; pair < ofPair.length; pair++) {
    for (let route = firstRoute[pair]; route < firstRoute[pair + 1]; route++)
      ofPair[pair] = fold(ofPair[pair], ofRoute[route]);
  }
  return ofPair;
}

/** The pair of each route. */
export function ownersOf({ firstRoute, firstLink }: RouteChoices): Int32Array {
  const owner = new Int32Array(firstLink.length - 1);
  for (let pair = 0; pair < firstRoute.length - 1; pair++) owner.fill(pair, firstRoute[pair], firstRoute[pair + 1]);
  return owner;
}
