import { includesArc } from '../streets/arms.js';
import { PARKING_M, usualLanes } from '../streets/road-space.js';
import { shareLanes } from '../streets/share-lanes.js';
import { arcsOf, facilityOf, type Street } from '../streets/street-map.js';
import { FACILITIES, type Direction, type EachWay, type Facility } from '../streets/way.js';

const NO_LANES: EachWay = [0, 0];

/** The directions open to cycling, as arcs 0 and 1, in which a street has less than a facility. */
export function sidesWithout(street: Street, facility: Facility): number[] {
  const rank = FACILITIES.indexOf(facility);
  return arcsOf(0, street.cycling).filter((side) => FACILITIES.indexOf(facilityOf(street, side)) < rank);
}

/** What a street's cyclists have once some sides get a facility. A direction that is closed to them has nothing. */
function facilitiesWith(street: Street, facility: Facility, sides: number[]): Street['facilities'] {
  const on = (side: number): Facility => {
    if (sides.includes(side)) return facility;
    return includesArc(street.cycling, side) ? facilityOf(street, side) : (street.facilities?.[side] ?? 'none');
  };
  return [on(0), on(1)];
}

/** A track in the place of paint takes no more width. */
export function withCycleLanes(street: Street, facility: 'lane' | 'track'): Street {
  const facilities = facilitiesWith(street, facility, sidesWithout(street, facility));
  if (street.cycleway !== 'none' && sidesWithout(street, 'lane').length === 0) return { ...street, facilities };
  // It is built between the kerbs, and so takes width as a lane does. A map's own tracks lie beyond them.
  return { ...street, facilities, cycleway: 'lane', hasNewLane: true, asMapped: street.asMapped ?? street };
}

/** How room is made for new lanes, beyond narrowing the traffic lanes. */
export interface Room {
  /** How far apart the kerbs move. */
  wideningM?: number;
  removesParking?: boolean;
}

/** A width that is assumed is that of the traffic lanes, so the parking's is added to it. */
export function withRoom(street: Street, { wideningM = 0, removesParking }: Room): Street {
  if (wideningM === 0 && !removesParking) return street;
  const { widthM, parkedSides = 0, widenedM = 0 } = street;
  const freedM = removesParking && widthM === undefined ? PARKING_M * parkedSides : 0;
  return {
    ...street,
    widenedM: widenedM + wideningM + freedM,
    ...(removesParking && { parkedSides: 0 }),
    asMapped: street.asMapped ?? street,
  };
}

/** As the map gives them, or else the usual lanes with any bus lanes beside them. */
function allLanes(street: Street): number {
  const { lanes, busLanes = NO_LANES } = street;
  return lanes ?? usualLanes(street) + busLanes[0] + busLanes[1];
}

/** One in each direction of the traffic that has none. Cars keep a lane, which is narrower if it was their only one. */
export function withBusLanes(street: Street): Street {
  const { driving, busLanes: former = NO_LANES, lanesEachWay, widthM } = street;
  const on = (side: number): number => Math.max(former[side], Number(includesArc(driving, side)));
  const busLanes: EachWay = [on(0), on(1)];
  const served = sidesWithout(street, 'bus-lane').filter((side) => includesArc(driving, side));
  const facilities = facilitiesWith(street, 'bus-lane', served);
  const edited = { ...street, busLanes, facilities, asMapped: street.asMapped ?? street };
  // Lanes that are not counted follow from a measured width.
  if (widthM !== undefined && (street.lanes ?? lanesEachWay) === undefined) return edited;
  const lanes = allLanes(street);
  const each = lanesEachWay ?? shareLanes(lanes, driving, former);
  return { ...edited, lanes, lanesEachWay: shareLanes(each, driving, busLanes) };
}

export function openToCycling(street: Street): Street {
  if (street.driving === 'none') return { ...street, cycling: 'both' };
  return { ...street, cycling: 'both', facilities: facilitiesWith(street, 'none', []) };
}

/** Cars have all their lanes in the one direction. Bus lanes stay as they are, and so does a ban on cycling. */
export function madeOneWay(street: Street, driving: Direction): Street {
  const opened = street.cycling === 'none' ? street : openToCycling(street);
  if (street.driving === driving) return opened;
  const edited = { ...opened, driving, asMapped: street.asMapped ?? street };
  if ((street.lanes ?? street.lanesEachWay) === undefined && usualLanes(edited) === usualLanes(street)) return edited;
  const [forward, backward] = street.lanesEachWay ?? NO_LANES;
  const lanes = allLanes(street);
  return { ...edited, lanes, lanesEachWay: shareLanes(Math.max(lanes, forward + backward), driving, street.busLanes) };
}
