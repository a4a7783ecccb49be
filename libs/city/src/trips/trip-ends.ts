import { streetOf } from '@modeshare/network';
import { mean } from '@modeshare/numerics';
import { armsOf } from '../streets/arms.js';
import { isMainRoad } from '../streets/road-space.js';
import type { StreetMap } from '../streets/street-map.js';
import type { Gateway } from '../zones/gateways.js';
import type { Placement } from '../zones/place-zones.js';
import type { DesireLine } from './desire-lines.js';

/** Each costs a search in every round of every equilibrium. A very large city has more, or the streets round each would jam. */
const [USUAL_POINTS, MOST_JUNCTIONS_A_POINT] = [1000, 80];

/** A place where traffic that is not the OD file's starts and ends. Its weights are about 1. */
export interface TripEnd {
  node: number;
  departures: number;
  arrivals: number;
}

/**
 * Points over the whole network, each for as many junctions. Half of a point's weight is for those, and half follows the
 * OD file's trips in its zone, which show where people live and work.
 */
export function tripEndsOf(
  map: StreetMap,
  { zones, usable, spread }: Placement,
  pairs: DesireLine[],
  gateways: Gateway[],
): TripEnd[] {
  const atEdge = new Set(gateways.map(({ node }) => node));
  const arms = armsOf(map);
  // A point stands for more trips than the end of a side street has.
  const isDeadEnd = (node: number): boolean =>
    arms[node].length === 1 && !isMainRoad(map.streets[streetOf(arms[node][0])].roadClass);
  const inside = usable.filter((node) => !atEdge.has(node));
  const passed = inside.filter((node) => !isDeadEnd(node));
  const points = spread(
    passed.length > 1 ? passed : inside,
    Math.max(USUAL_POINTS, Math.round(usable.length / MOST_JUNCTIONS_A_POINT)),
  );
  const zoneOf = new Map(zones.flatMap(({ nodes }, z) => nodes.map((node): [number, number] => [node, z])));
  const [departures, arrivals] = (['from', 'to'] as const).map((end) => {
    const perNode = new Float64Array(zones.length);
    for (const pair of pairs) perNode[pair[end]] += pair.trips / (zones[pair[end]].nodes.length || 1);
    const own = points.map((node) => perNode[zoneOf.get(node) ?? -1] ?? 0);
    const usual = mean(own);
    return own.map((trips) => (usual > 0 ? (1 + trips / usual) / 2 : 1));
  });
  return points.map((node, i) => ({ node, departures: departures[i], arrivals: arrivals[i] }));
}
