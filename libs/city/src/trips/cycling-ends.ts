import { distanceM } from '@modeshare/network';
import { groupByKey } from '@modeshare/numerics';
import type { StreetMap } from '../streets/street-map.js';
import type { Placement } from '../zones/place-zones.js';
import { nodesOf } from '../zones/zone.js';
import type { DesireLine } from './desire-lines.js';
import type { Journeys, Spreading } from './journeys.js';

/** Cyclists have this many points for each of the drivers'. Theirs cost little, and with few the streets round each would seem busy. */
const POINTS_EACH = 4;

export type Ends = Pick<Journeys, 'origin' | 'destination'>;

/** By journey: where its cyclists start and end. Those of one of the drivers' points take the finer points round it in turn. */
export function cyclingEndsOf(
  { junctions }: StreetMap,
  { zones, spread }: Placement,
  pairs: DesireLine[],
  journeys: Journeys,
  assumed: Spreading,
): Ends {
  const zoneOf = { origin: new Int32Array(journeys.trips.length), destination: new Int32Array(journeys.trips.length) };
  const points = zones.map(() => new Set<number>());
  pairs.forEach(({ from, to }, p) => {
    for (let j = journeys.firstOfPair[p]; j < journeys.firstOfPair[p + 1]; j++) {
      points[(zoneOf.origin[j] = from)].add(journeys.origin[j]);
      points[(zoneOf.destination[j] = to)].add(journeys.destination[j]);
    }
  });
  const nearest = (some: number[], node: number): number => {
    const awayM = some.map((other) => distanceM(junctions[node].place, junctions[other].place));
    return some[awayM.indexOf(Math.min(...awayM))];
  };
  const around = zones.map((zone, z) => {
    const isSpread = points[z].size > 0 && nodesOf(zone).length > 1 && assumed.pointsPerZone > 1;
    // In a city of many zones the drivers have fewer points than usual, and the cyclists do not.
    const finer = isSpread
      ? spread(nodesOf(zone), POINTS_EACH * Math.max(points[z].size, Math.round(assumed.pointsPerZone)))
      : [];
    return groupByKey(finer, (node) => nearest([...points[z]], node));
  });

  const [origin, destination] = (['origin', 'destination'] as const).map((end) => {
    const turns = new Map<number, number>();
    return journeys[end].map((point, j) => {
      const own = around[zoneOf[end][j]].get(point) ?? [point];
      const turn = turns.get(point) ?? 0;
      turns.set(point, turn + 1);
      return own[turn % own.length];
    });
  });
  return { origin, destination };
}
