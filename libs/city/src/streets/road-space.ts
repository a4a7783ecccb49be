import { arcsOf, facilityOf, type Street } from './street-map.js';
import { ROAD_CLASSES, type Facility, type RoadClass } from './way.js';

/** Two cars need about this much to pass. */
const TWO_WAY_WIDTH_M = 5.5;
/** The narrowest traffic lane, one that buses can use, and what parked cars take of a side. */
export const LEAST_LANE_M = 2.75;
const BUS_LANE_M = 3.25;
export const PARKING_M = 2;
/** Widths are sums of decimals, which can fall this far short of what they should be. */
const ROUNDING_M = 1e-9;
const NO_LANES = [0, 0];
/** Where a lane is needed: on the rest, traffic is light enough to cycle with. */
const BUSY: readonly RoadClass[] = ['trunk', 'primary', 'secondary', 'tertiary'];

/** The classes that carry cars. */
export type MotorClass = Exclude<RoadClass, 'path'>;

/** The names of a parameter that each class has. To put one together for each street would take most of a loop's time. */
export function namesByClass<Stem extends string>(stem: Stem): Record<MotorClass, `${Stem}.${MotorClass}`> {
  return Object(Object.fromEntries(ROAD_CLASSES.map((roadClass) => [roadClass, `${stem}.${roadClass}`])));
}

const LANE_WIDTH = namesByClass('laneWidth');

/** A traffic lane's width by class, what a cycle lane takes on each side, and what must remain for cars. */
export type RoadSpace = Record<`laneWidth.${MotorClass}` | 'bikeLaneWidthM' | 'minRoadWidthM', number>;

/** In how many directions cars may drive along it. */
export function directionsOf({ driving, roadClass }: Street): number {
  if (roadClass === 'path' || driving === 'none') return 0;
  return driving === 'both' ? 2 : 1;
}

export function isMainRoad(roadClass: RoadClass): boolean {
  return roadClass === 'motorway' || BUSY.includes(roadClass);
}

/** In both directions together, where the file gives none. */
export function usualLanes(street: Street): number {
  return isMainRoad(street.roadClass) && !street.slipRoad ? 2 : directionsOf(street);
}

/** Between the kerbs, less any bus lanes; 0 where cars cannot go. */
function carriagewayM(street: Street, space: RoadSpace): number {
  return mappedWidthM(street, space) + (street.widenedM ?? 0);
}

function mappedWidthM(street: Street, space: RoadSpace): number {
  const { roadClass, widthM, lanes, busLanes = NO_LANES } = street;
  if (roadClass === 'path' || street.driving === 'none') return 0;
  const allM = widthM ?? (lanes ?? usualLanes(street)) * space[LANE_WIDTH[roadClass]];
  const buses = busLanes[0] + busLanes[1];
  // Where the lanes are only assumed, a bus lane is taken to be beside them.
  if (buses === 0 || (widthM ?? lanes) === undefined) return allM;
  const busM = buses * space[LANE_WIDTH[roadClass]];
  return Math.max(allM - busM, Math.min(allM, directionsOf(street) * LEAST_LANE_M));
}

/** The lanes that are marked for cars in the direction of an arc. Half a lane is one that the directions share. */
function markedLanes(street: Street, arc: number): number {
  const { lanes, lanesEachWay, busLanes = NO_LANES } = street;
  if (lanesEachWay) return Math.max(1, lanesEachWay[arc & 1] - busLanes[arc & 1]);
  return Math.max(
    1,
    (lanes === undefined ? usualLanes(street) : lanes - busLanes[0] - busLanes[1]) / directionsOf(street),
  );
}

/** An arc's share of the width that its street has for cars. */
export function widthShare(street: Street, arc: number): number {
  if (street.driving !== 'both') return 1;
  if (!street.lanesEachWay) return 0.5;
  return markedLanes(street, arc) / (markedLanes(street, 0) + markedLanes(street, 1));
}

/**
 * The lanes that cars have in the direction of an arc, and the width of each. Parked cars and an existing cycle lane come
 * out of a measured width only: one that is assumed is that of the traffic lanes.
 */
export function lanesFor(street: Street, arc: number, space: RoadSpace): { lanes: number; laneWidthM: number } {
  const isMeasured = street.widthM !== undefined;
  const wholeM = widthBesideM(street, lanesTaken(street), space);
  const ownM = widthShare(street, arc) * Math.max(wholeM - parkedM(street), Math.min(wholeM, space.minRoadWidthM));
  const isUnmarked = isMeasured && (street.lanes ?? street.lanesEachWay) === undefined && usualLanes(street) > 1;
  const marked = Math.max(markedLanes(street, arc), isUnmarked ? Math.floor(ownM / BUS_LANE_M) : 0);
  const fitting = ownM / LEAST_LANE_M + 1e-9;
  const lanes = marked <= fitting ? marked : Math.max(1, Math.floor(fitting));
  return { lanes, laneWidthM: ownM / lanes };
}

function parkedM({ widthM, parkedSides = 0 }: Street): number {
  return widthM === undefined ? 0 : PARKING_M * parkedSides;
}

/** How many cycle lanes it has room taken for: one for each direction of cars before any one-way working, and one for a new contraflow lane. */
function cycleLanes(street: Street): number {
  const ofCars = directionsOf(street.asMapped ?? street);
  return ofCars === 1 && street.hasNewLane && street.cycling === 'both' && !street.sharesOneLane ? 2 : ofCars;
}

/** Those that a scheme has built, on the sides where the map has none of some facilities. */
function newLanes(street: Street, mapped: Facility[]): number {
  const { hasNewLane, asMapped } = street;
  if (!hasNewLane) return 0;
  if (!asMapped || asMapped.cycleway === 'none') return cycleLanes(street);
  return Math.max(1, cycleLanes(street) - [0, 1].filter((side) => mapped.includes(facilityOf(asMapped, side))).length);
}

/** What cars would keep beside a cycle lane in each of their directions. */
function widthLeftM(street: Street, space: RoadSpace): number {
  return carriagewayM(street, space) - cycleLanes(street) * space.bikeLaneWidthM;
}

/** What cars keep beside some cycle lanes. An existing lane may be narrower than a new one, so they keep the minimum. */
function widthBesideM(street: Street, lanes: number, space: RoadSpace): number {
  const widthM = carriagewayM(street, space);
  return Math.max(widthM - lanes * space.bikeLaneWidthM, Math.min(widthM, space.minRoadWidthM));
}

/** The cycle lanes that lie between the kerbs. */
function lanesWithin(street: Street): number {
  if (street.cycleway !== 'lane') return 0;
  return street.asMapped?.cycleway === 'track' ? newLanes(street, ['track']) : cycleLanes(street);
}

/** The cycle lanes that come out of the traffic lanes: a width that is assumed leaves out those that the map has. */
function lanesTaken(street: Street): number {
  return street.widthM === undefined ? newLanes(street, ['lane', 'track']) : lanesWithin(street);
}

/** What cars have of the carriageway. */
export function drivingWidthM(street: Street, space: RoadSpace): number {
  return widthBesideM(street, lanesWithin(street), space);
}

/** Of a street with a scheme's lanes: they leave cars the least width. */
export function keepsLeastWidth(street: Street, space: RoadSpace): boolean {
  return carriagewayM(street, space) - lanesTaken(street) * space.bikeLaneWidthM >= space.minRoadWidthM;
}

/** It has a lane or a track, or no motor traffic. A ferry is not cycled along. */
export function hasCycleFacility(street: Street): boolean {
  return street.cycling !== 'none' && !street.ferry && (street.cycleway !== 'none' || street.driving === 'none');
}

export function isBusy({ heavyTraffic, roadClass, driving, cycling }: Street): boolean {
  return (heavyTraffic || BUSY.includes(roadClass)) && driving !== 'none' && cycling !== 'none';
}

/** Why a street cannot get a new lane, or nothing if it can. */
export function laneObstacle(street: Street, space: RoadSpace): string | undefined {
  if (street.cycling === 'none' || street.roadClass === 'motorway') return 'is closed to bicycles';
  if (street.ferry) return 'is a ferry';
  if (hasCycleFacility(street)) return 'has a lane or no motor traffic already';
  if (widthLeftM(street, space) < space.minRoadWidthM) return `would keep less than ${space.minRoadWidthM} m for cars`;
  return undefined;
}

/** What moving traffic has, beside a street's cycle lanes and its parked cars. */
export function trafficWidthM(street: Street, space: RoadSpace): number {
  return carriagewayM(street, space) - lanesTaken(street) * space.bikeLaneWidthM - parkedM(street);
}

/** The least that it may have: room for cars to pass, and for any buses that share their lanes. */
export function legalWidthM(street: Street, space: RoadSpace): number {
  return Math.max(space.minRoadWidthM, street.driving === 'both' ? TWO_WAY_WIDTH_M : 0, busesWidthM(street));
}

function busesWidthM(street: Street): number {
  const isSharing = arcsOf(0, street.driving).some((side) => !street.busLanes?.[side]);
  return street.hasBuses && isSharing ? directionsOf(street) * BUS_LANE_M : 0;
}

/** Of a street with a scheme's lanes: it would need parking removed or one-way working. */
export function isLeftNarrow(street: Street, space: RoadSpace): boolean {
  return street.driving === 'both' && trafficWidthM(street, space) < TWO_WAY_WIDTH_M - ROUNDING_M;
}

/** Of a street with a scheme's lanes: a bus that has no lane of its own is left less than it needs. */
export function isLeftNarrowForBuses(street: Street, space: RoadSpace): boolean {
  return busesWidthM(street) > 0 && trafficWidthM(street, space) < busesWidthM(street) - ROUNDING_M;
}
