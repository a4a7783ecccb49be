import { count, note, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { nodesOf, type PlacedZone } from '../zones/zone.js';
import type { DesireLine } from './desire-lines.js';

/** Each point costs a shortest-path tree in every round of every equilibrium, so many zones get fewer points each. */
const POINTS_IN_ALL = 1000;
/** Where streets have capacities, a zone's cars would jam those round fewer points than this. */
const LEAST_POINTS_WITH_QUEUES = 3;

/** The model's own pairs: each is a share of a zone pair's trips, between one node in each zone. */
export interface Journeys {
  /** Zone pair p owns journeys `firstOfPair[p]` to `firstOfPair[p + 1] − 1`. */
  firstOfPair: Int32Array;
  origin: Int32Array;
  destination: Int32Array;
  trips: Float64Array;
  /** What lies beyond the network, before `origin` and after `destination`. */
  outsideM: Float64Array;
}

/** By zone pair: the sum of a value over its journeys. */
export function totalsByPair({ firstOfPair }: Journeys, ofJourney: Float64Array): Float64Array {
  return Float64Array.from(firstOfPair.subarray(1), (end, p) => sum(ofJourney.subarray(firstOfPair[p], end)));
}

/** The usual number of points in a zone, and the most journeys in all. */
export type Spreading = Record<'pointsPerZone' | 'maxJourneys', number>;

/** Spreads each zone pair's trips over several journeys, so that lanes do not gather round one point in each zone. */
export function spreadTrips(
  zones: PlacedZone[],
  pairs: DesireLine[],
  spread: (nodes: number[], count: number) => number[],
  assumed: Spreading,
  hasQueues: boolean,
): Journeys {
  const pointCount = pointCounts(zones.length, pairs, assumed, hasQueues ? LEAST_POINTS_WITH_QUEUES : 1);
  const nodes = zones.map(nodesOf);
  const points = nodes.map((own, z) => (own.length > 1 ? spread(own, pointCount(z)) : own));
  const total = sum(pairs.map(({ trips }) => trips));
  const journeyCount = (trips: number): number =>
    1 + Math.floor((Math.max(0, assumed.maxJourneys - pairs.length) * trips) / total);

  // A zone's pairs take its points in turn, so that the points carry about the same.
  const [leavingTurn, arrivingTurn] = [new Int32Array(zones.length), new Int32Array(zones.length)];
  const journeys = pairs.map(({ from, to, trips }) => {
    // Trips within a zone need two points, even where others have one.
    const within = from === to && points[from].length < 2 ? spread(nodes[from], 2) : undefined;
    const every = pairings(within ?? points[from], within ?? points[to], leavingTurn[from], arrivingTurn[to]);
    const ends = every.length > 1 ? every.slice(0, journeyCount(trips)) : every;
    leavingTurn[from] += ends.length;
    arrivingTurn[to] += ends.length;
    // Zones that overlap can have their only points in common, and a zone outside can enter at another's only junction.
    if (ends.length === 0)
      ends.push(pairings(nodes[from].slice(0, 2), nodes[to].slice(0, 2), 0, 0)[0] ?? [nodes[from][0], nodes[to][0]]);
    const outsideM = (zones[from].entry?.awayM ?? 0) + (zones[to].entry?.awayM ?? 0);
    return ends.map(([origin, destination]) => ({ origin, destination, trips: trips / ends.length, outsideM }));
  });

  const firstOfPair = new Int32Array(pairs.length + 1);
  journeys.forEach((ofPair, p) => (firstOfPair[p + 1] = firstOfPair[p] + ofPair.length));
  const all = journeys.flat();
  return {
    firstOfPair,
    origin: Int32Array.from(all, ({ origin }) => origin),
    destination: Int32Array.from(all, ({ destination }) => destination),
    trips: Float64Array.from(all, ({ trips }) => trips),
    outsideM: Float64Array.from(all, ({ outsideM }) => outsideM),
  };
}

/** Says so if there is no room for a pair of zones to have more than one journey. */
export function fewJourneys(zones: PlacedZone[], pairCount: number, assumed: Spreading): Notice[] {
  if (zones.every(({ nodes }) => nodes.length <= 1) || assumed.pointsPerZone === 1 || pairCount < assumed.maxJourneys)
    return [];
  const message =
    `There are ${count(pairCount)} pairs of zones, which is more than maxJourneys, so each pair is one journey. A zone's pairs ` +
    'still take its points in turn. For more, raise it, as in --assume maxJourneys=100000.';
  return [note('one-journey-a-pair', message)];
}

/** A zone with more than the mean of trips gets more points, or a few streets would carry all of a city centre. */
function pointCounts(
  zoneCount: number,
  pairs: DesireLine[],
  assumed: Spreading,
  least: number,
): (zone: number) => number {
  const ends = new Array<number>(zoneCount).fill(0);
  for (const { from, to, trips } of pairs) {
    ends[from] += trips;
    ends[to] += trips;
  }
  const used = ends.filter((trips) => trips > 0).length;
  const mean = sum(ends) / used;
  return (zone) => {
    const usual = Math.min(assumed.pointsPerZone, Math.max(least, Math.ceil(POINTS_IN_ALL / used)));
    return Math.round(usual * (usual > 1 ? Math.max(1, ends[zone] / mean) : 1));
  };
}

/** Every pairing of two different points, ordered so that the first few use as many points as they can. */
function pairings(
  origins: number[],
  destinations: number[],
  firstOrigin: number,
  firstDestination: number,
): number[][] {
  const period = (origins.length * destinations.length) / greatestCommonDivisor(origins.length, destinations.length);
  return Array.from({ length: origins.length * destinations.length }, (_, i) => [
    origins[(firstOrigin + i) % origins.length],
    destinations[(firstDestination + i + Math.floor(i / period)) % destinations.length],
  ]).filter(([origin, destination]) => origin !== destination);
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
