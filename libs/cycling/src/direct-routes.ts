import { arcsFor, hasCycleFacility, lengthOf, type Journeys, type Street, type StreetMap } from '@modeshare/city';
import { groupBy, membersOf, packGroups, ShortestPaths, streetOf, type Groups } from '@modeshare/network';

/** The one route that Liu, Siddiq and Zhang 2024 give each journey. Coverage is measured along it. */
export interface DirectRoutes {
  arcs: Groups;
  lengthM: Float64Array;
}

/** The shortest, where a street with a lane or a track seems shorter by `lanePreference` of its length. */
export function findDirectRoutes(map: StreetMap, journeys: Journeys, taste: { lanePreference: number }): DirectRoutes {
  const arcs = arcsFor(map, 'cycling');
  const cheapest = new ShortestPaths({ nodeCount: arcs.nodeCount, from: arcs.tail, to: arcs.head });
  const perceivedM = map.streets.map(
    (street) => street.lengthM * (hasCycleFacility(street) ? 1 - taste.lanePreference : 1),
  );
  cheapest.setCosts(Float64Array.from(arcs.arc, (arc) => perceivedM[streetOf(arc)]));
  const path = new Int32Array(arcs.nodeCount);

  const routes = new Array<number[]>(journeys.trips.length);
  const byOrigin = groupBy(journeys.origin, arcs.nodeCount);
  for (const origin of new Set(journeys.origin)) {
    cheapest.setOrigin(origin);
    for (const j of membersOf(byOrigin, origin)) {
      const destination = journeys.destination[j];
      const steps = cheapest.costTo(destination) < Infinity ? cheapest.trace(destination, path, 0) : 0;
      routes[j] = Array.from(path.subarray(0, steps), (link) => arcs.arc[link]);
    }
  }
  // A metre at least, as coverage divides by it and two nodes can lie at one place.
  const lengthM = Float64Array.from(routes, (route, j) =>
    Math.max(1, lengthOf(map.streets, route.map(streetOf)) + journeys.outsideM[j]),
  );
  return { arcs: packGroups(routes), lengthM };
}

/** By arc: the length that has a lane or a track, or no motor traffic. */
export function coveredLengths(streets: readonly Street[]): Float64Array {
  const coveredM = new Float64Array(2 * streets.length);
  streets.forEach((street, s) => hasCycleFacility(street) && coveredM.fill(street.lengthM, 2 * s, 2 * s + 2));
  return coveredM;
}

/** The share of each route's length that is covered, from the metres on each arc (Liu, Siddiq and Zhang 2024, eq. 9). */
export function coverageBy({ arcs, lengthM }: DirectRoutes, coveredM: Float64Array): Float64Array {
  const { first, members } = arcs;
  return lengthM.map((length, j) => {
    let covered = 0;
    for (let i = first[j]; i < first[j + 1]; i++) covered += coveredM[members[i]];
    return covered / length;
  });
}
