import {
  directionsOf,
  includesArc,
  lanesFor,
  LEAST_LANE_M,
  namesByClass,
  type MotorClass,
  type RoadSpace,
  type Street,
} from '@modeshare/city';

/** Vehicles that a lane passes in an hour of green. */
export const SATURATION_FLOW = 1800;
/** A lane of this width has its full capacity, and loses a ninth of it for each metre less (Highway Capacity Manual 2000). */
const FULL_WIDTH_M = 3.6;
/** In lanes under the least width, cars must slow to pass. At half of it they take turns, and keep this share of the capacity. */
const TAKING_TURNS = 0.35;
/** Parking takes this much of one lane's capacity (the same manual). */
const PARKING_LOSS = 0.1;
const CAPACITY = namesByClass('capacity');

/** A lane's vehicles an hour between junctions, by class. */
export type LaneCapacities = RoadSpace & Record<`capacity.${MotorClass}`, number>;

/** How many lanes of full width one direction of a street is worth to cars. */
export function effectiveLanes(street: Street, arc: number, space: RoadSpace): number {
  const { lanes, laneWidthM } = lanesFor(street, arc, space);
  const ofWidth = Math.min(1, 1 + (Math.max(laneWidthM, LEAST_LANE_M) - FULL_WIDTH_M) / 9);
  const squeeze = street.driving === 'both' ? Math.min(1, Math.max(0, 2 - (2 * laneWidthM) / LEAST_LANE_M)) : 0;
  const parked = Math.min(1, (street.parkedSides ?? 0) / directionsOf(street));
  return (lanes - PARKING_LOSS * parked) * ofWidth * (1 - squeeze * (1 - TAKING_TURNS));
}

/**
 * Vehicles an hour along an arc, and through the junction at its end, which gives it `share` of the saturation flow.
 * A capacity that is given stands for both, and changes with a scheme as the derived one would.
 */
export function capacitiesOf(
  street: Street,
  roadClass: MotorClass,
  arc: number,
  share: number,
  parameters: LaneCapacities,
): { midBlock: number; junction: number } {
  const lanes = effectiveLanes(street, arc, parameters);
  if (street.capacity === undefined)
    return { midBlock: lanes * parameters[CAPACITY[roadClass]], junction: lanes * SATURATION_FLOW * share };
  const mapped = street.asMapped ?? street;
  const given =
    (street.capacity * lanes) / effectiveLanes(mapped, includesArc(mapped.driving, arc) ? arc : arc ^ 1, parameters);
  return { midBlock: given, junction: given };
}
