import type { Street } from './street-map.js';
import type { RoadClass } from './way.js';

/** Two cars need about this much to pass. */
const TWO_WAY_WIDTH_M = 5.5;
/** Where a lane is needed: on the rest, traffic is light enough to cycle with. */
const BUSY: readonly RoadClass[] = ['trunk', 'primary', 'secondary', 'tertiary'];

/** The classes that carry cars. */
export type MotorClass = Exclude<RoadClass, 'path'>;

/** A traffic lane's width by class, what a cycle lane takes on each side, and what must remain for cars. */
export type RoadSpace = Record<`laneWidth.${MotorClass}` | 'bikeLaneWidthM' | 'minRoadWidthM', number>;

/** In how many directions cars may drive along it. */
export function directionsOf({ driving, roadClass }: Street): number {
  if (roadClass === 'path' || driving === 'none') return 0;
  return driving === 'both' ? 2 : 1;
}

/** Between the kerbs; 0 where cars cannot go. */
function carriagewayM(street: Street, space: RoadSpace): number {
  const { roadClass } = street;
  if (roadClass === 'path' || street.driving === 'none') return 0;
  const isMain = (roadClass === 'motorway' || BUSY.includes(roadClass)) && !street.slipRoad;
  return street.widthM ?? (street.lanes ?? (isMain ? 2 : directionsOf(street))) * space[`laneWidth.${roadClass}`];
}

/** What cars would keep beside a cycle lane in each of their directions. */
function widthLeftM(street: Street, space: RoadSpace): number {
  return carriagewayM(street, space) - directionsOf(street) * space.bikeLaneWidthM;
}

/** What cars have of the carriageway. An existing lane may be narrower than a new one, so it leaves them the minimum. */
export function drivingWidthM(street: Street, space: RoadSpace): number {
  const widthM = carriagewayM(street, space);
  if (street.cycleway !== 'lane') return widthM;
  return Math.max(widthLeftM(street, space), Math.min(widthM, space.minRoadWidthM));
}

/** It has a lane or a track, or no motor traffic. */
export function hasCycleFacility(street: Street): boolean {
  return street.cycling !== 'none' && (street.cycleway !== 'none' || street.driving === 'none');
}

export function isBusy({ heavyTraffic, roadClass, driving, cycling }: Street): boolean {
  return (heavyTraffic || BUSY.includes(roadClass)) && driving !== 'none' && cycling !== 'none';
}

/** Why a street cannot get a new lane, or nothing if it can. */
export function laneObstacle(street: Street, space: RoadSpace): string | undefined {
  if (street.cycling === 'none' || street.roadClass === 'motorway') return 'is closed to bicycles';
  if (hasCycleFacility(street)) return 'has a lane or no motor traffic already';
  if (widthLeftM(street, space) < space.minRoadWidthM) return `would keep less than ${space.minRoadWidthM} m for cars`;
  return undefined;
}

/** With a lane, it would need parking removed or one-way working. */
export function isLeftNarrow(street: Street, space: RoadSpace): boolean {
  return street.driving === 'both' && widthLeftM(street, space) < TWO_WAY_WIDTH_M;
}
