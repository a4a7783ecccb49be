import { arcsFor, lengthOf, type StreetMap } from '@modeshare/city';
import { ShortestPaths, groupBy, membersOf, packGroups, streetOf, type Groups } from '@modeshare/network';
import type { Journeys } from './journeys.js';
import { isCovered } from './road-space.js';

/** The one route that each journey's cyclists take, with or without new lanes. */
export interface CyclingRoutes {
  streets: Groups;
  lengthM: Float64Array;
}

/** The direct route, where a lane makes a street seem shorter by `lanePreference`. */
export function findCyclingRoutes(
  map: Pick<StreetMap, 'streets' | 'nodeIds'>,
  journeys: Journeys,
  lanePreference: number,
): CyclingRoutes {
  const arcs = arcsFor(map, 'cycling');
  const feltLength = Float64Array.from(arcs.arc, (arc) => {
    const street = map.streets[streetOf(arc)];
    return street.lengthM * (isCovered(street) ? 1 - lanePreference : 1);
  });
  const cheapest = new ShortestPaths({ nodeCount: arcs.nodeCount, from: arcs.tail, to: arcs.head });
  cheapest.setCosts(feltLength);
  const path = new Int32Array(arcs.nodeCount);

  const routes = new Array<number[]>(journeys.trips.length);
  const byOrigin = groupBy(journeys.origin, arcs.nodeCount);
  for (const origin of new Set(journeys.origin)) {
    cheapest.setOrigin(origin);
    for (const j of membersOf(byOrigin, origin)) {
      const destination = journeys.destination[j];
      const steps = cheapest.costTo(destination) < Infinity ? cheapest.trace(destination, path, 0) : 0;
      routes[j] = Array.from(path.subarray(0, steps), (link) => streetOf(arcs.arc[link]));
    }
  }
  // A metre at least, as coverage divides by it and two nodes can lie at one place.
  const lengthM = Float64Array.from(routes, (route) => Math.max(1, lengthOf(map.streets, route)));
  return { streets: packGroups(routes), lengthM };
}

/** The share of each route's length that `laneM` covers (Liu, Siddiq and Zhang 2024, eq. 9). */
export function coverageBy({ streets, lengthM }: CyclingRoutes, laneM: Float64Array): Float64Array {
  const { first, members } = streets;
  return lengthM.map((length, j) => {
    let covered = 0;
    for (let i = first[j]; i < first[j + 1]; i++) covered += laneM[members[i]];
    return covered / length;
  });
}

export function existingCoverage({ streets }: Pick<StreetMap, 'streets'>, routes: CyclingRoutes): Float64Array {
  return coverageBy(
    routes,
    Float64Array.from(streets, (street) => (isCovered(street) ? street.lengthM : 0)),
  );
}
