import { isInside, tailOf, type Point } from '@modeshare/network';
import { type Street } from '../streets/street-map.js';
import type { JunctionExtent, JunctionLayout } from './junction-layout.js';
import type { Match, TrafficCount } from './observations.js';
import { drivenPast } from './point-counts.js';
import { isCalled, roadKeys } from './road-names.js';
import { apartM, type Foot } from './street-index.js';

/** How far a count may lie from its junction or street. */
const REACH_M = 30;
/** This near, a count is on a junction or street even if their names differ. */
export const ON_THE_SPOT_M = 10;
/** The radius of the largest roundabout that is found from a point on its island. */
const ISLAND_M = 100;
/** In metres, as for a count at a point: for each of the count's roads that is missing, and for a drive or car park. */
const [MISSING_ROAD_COST, SERVICE_COST] = [15, 20];

/** What a count's name says of the streets at some place. */
interface Naming {
  /** How many of the count's roads are there. */
  found: number;
  /** One there has a name that the count does not give. */
  hasOthers: boolean;
}

function naming(streets: Street[], keys: string[]): Naming {
  return {
    found: keys.filter((key) => streets.some((street) => isCalled(street, [key]))).length,
    hasOthers: keys.length > 1 && streets.some((street) => street.name !== '' && !isCalled(street, keys)),
  };
}

const streetsAt = (layout: JunctionLayout, node: number): Street[] =>
  layout.armsAt(node).map((arm) => layout.streets[arm >> 1]);

/** A node of the roundabout that the point is on or within. */
function roundaboutAt(layout: JunctionLayout, point: Point): number | undefined {
  const { index, streets } = layout;
  const foot = index.near(point, ISLAND_M).find(({ street }) => streets[street].roundabout);
  if (!foot) return undefined;
  const node = streets[foot.street].from;
  const corners = [...layout.ringAt(node).inner].flatMap((street) => streets[street].line.map(index.flat));
  const [x, y] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  const angle = (corner: Point): number => Math.atan2(corner[1] - y, corner[0] - x);
  const outline = corners.sort((a, b) => angle(a) - angle(b));
  return foot.distanceM <= ON_THE_SPOT_M || isInside(point, [[...outline, outline[0]]]) ? node : undefined;
}

/** The likeliest node of three arms or more. */
function branchingNear(layout: JunctionLayout, point: Point, feet: Foot[], keys: string[]): number | undefined {
  const choices = feet
    .flatMap(({ street }) => [2 * street, 2 * street + 1])
    .flatMap((arm) => {
      const [node, distanceM] = [tailOf(layout.streets, arm), apartM(point, layout.pointOf(arm))];
      const arms = streetsAt(layout, node);
      if (arms.length < 3 || distanceM > REACH_M) return [];
      const { found, hasOthers } = naming(arms, keys);
      // It is the next junction along, and the count's own side street is not mapped.
      if (distanceM > ON_THE_SPOT_M && hasOthers && found < 2) return [];
      const isAccess = arms.filter(({ roadClass }) => roadClass !== 'service').length < 3;
      return [{ node, cost: distanceM - found * MISSING_ROAD_COST + (isAccess ? SERVICE_COST : 0) }];
    });
  return choices.sort((a, b) => a.cost - b.cost)[0]?.node;
}

/** Where the network has no side street, all that enters is what passes along the street. */
function streetThrough({ streets }: JunctionLayout, feet: Foot[], keys: string[]): Foot | undefined {
  const choices = feet.flatMap((foot) => {
    const street = streets[foot.street];
    const { found, hasOthers } = naming([street], keys);
    if (hasOthers && foot.distanceM > ON_THE_SPOT_M) return [];
    // A motorway passes over or under a junction.
    const isUnlikely = street.roadClass === 'service' || (street.roadClass === 'motorway' && !street.slipRoad);
    return [{ foot, cost: foot.distanceM - found * MISSING_ROAD_COST + (isUnlikely ? SERVICE_COST : 0) }];
  });
  return choices.sort((a, b) => a.cost - b.cost).at(0)?.foot;
}

/** The junction at a count's point, or else the street that passes it. */
export function findJunction(
  layout: JunctionLayout,
  { place, road }: TrafficCount,
): JunctionExtent | Foot | { reason: string } {
  const point = layout.index.flat(place[0]);
  const keys = [...new Set(roadKeys(road.replace(/[&@:]| (?:at|and|-) /gi, '/')))];
  const feet = layout.index.near(point, REACH_M);
  const node = roundaboutAt(layout, point) ?? branchingNear(layout, point, feet, keys);
  if (node === undefined && feet.length === 0) return { reason: `no junction or street is within ${REACH_M} m` };

  const isNamed = (other: number): boolean => {
    const arms = streetsAt(layout, other);
    const { found, hasOthers } = naming(arms, keys);
    return found > 1 && !hasOthers && apartM(point, layout.pointOf(layout.armsAt(other)[0])) <= REACH_M;
  };
  if (node !== undefined) return layout.extentAt(node, isNamed);
  return streetThrough(layout, feet, keys) ?? { reason: `the streets within ${REACH_M} m have other names` };
}

export function entering(arcs: number[]): Match {
  return arcs.length > 0 ? { arcs, weights: arcs.map(() => 1) } : { reason: 'no street leads into its junction' };
}

/** The arcs that enter the junction at a count's point, each with weight 1. */
export function matchJunction(layout: JunctionLayout, count: TrafficCount): Match {
  const found = findJunction(layout, count);
  if ('reason' in found) return found;
  return entering('nodes' in found ? layout.arcsInto(found) : drivenPast(layout.index, found).map(({ arc }) => arc));
}
