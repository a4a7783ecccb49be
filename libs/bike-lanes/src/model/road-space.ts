import type { RoadClass, Street } from '@modeshare/city';
import { LEAST_SLOPE } from '@modeshare/congestion';
import { dot } from '@modeshare/numerics';
import type { Assume } from '../assumptions.js';

export const THETA_NAMES = ['congestion.base', 'congestion.length', 'congestion.width', 'congestion.crowding'] as const;
/** Two cars need about this much to pass. */
const TWO_WAY_WIDTH_M = 5.5;
/** Where a lane is needed: on the rest, traffic is light enough to cycle with. */
const BUSY: readonly RoadClass[] = ['trunk', 'primary', 'secondary', 'tertiary'];

/** How a street carries cars, in either of its directions. Its time is `freeMinutes + slope · (background + flow)`. */
export interface Carriageway {
  freeMinutes: number;
  /** Vehicles an hour that are not modelled trips. */
  background: number;
  /** Minutes that each further vehicle an hour adds, today and with a new lane. */
  slope: number;
  slopeWithLane: number;
  /** What cars would keep beside a new lane. */
  widthWithLaneM: number;
  /** The width that its slope is reckoned on, today and with a new lane. */
  usedWidthM: [today: number, withLane: number];
  /** Its counted traffic is heavy. */
  heavy?: boolean;
}

export function carriagewayOf(street: Street, assume: Assume): Carriageway {
  const { roadClass, lengthM } = street;
  if (roadClass === 'path' || street.driving === 'none') {
    return { freeMinutes: 0, background: 0, slope: 0, slopeWithLane: 0, widthWithLaneM: 0, usedWidthM: [0, 0] };
  }
  const directions = directionsOf(street);
  const isMain = (roadClass === 'motorway' || BUSY.includes(roadClass)) && !street.slipRoad;
  const widthM = street.widthM ?? (street.lanes ?? (isMain ? 2 : directions)) * assume(`laneWidth.${roadClass}`);
  const widthWithLaneM = widthM - directions * assume('bikeLaneWidthM');
  const narrowedM = Math.max(widthWithLaneM, Math.min(widthM, assume('minRoadWidthM')));

  // A limit says little of a street with parked cars and a give-way at each end; at their limit, side streets would
  // draw the traffic off every main road.
  const isLocal = roadClass === 'residential' || roadClass === 'service';
  const speedKph = (street.speedKph ?? assume(`speed.${roadClass}`)) * (isLocal ? assume('localSpeedShare') : 1);

  const usedWidthM: Carriageway['usedWidthM'] = [street.cycleway === 'lane' ? narrowedM : widthM, narrowedM];
  const theta = THETA_NAMES.map(assume);
  // A very short, wide street can fit a negative slope, and the equilibrium needs a positive one.
  const [slope, slopeWithLane] = usedWidthM.map((width) =>
    Math.max(dot(theta, featuresOf(street, width)), LEAST_SLOPE),
  );
  return {
    freeMinutes: (lengthM / 1000 / speedKph) * 60 * assume('freeFlowFactor'),
    background: assume(`background.${roadClass}`),
    slope,
    slopeWithLane,
    widthWithLaneM,
    usedWidthM,
  };
}

export function directionsOf({ driving, roadClass }: Street): number {
  if (roadClass === 'path' || driving === 'none') return 0;
  return driving === 'both' ? 2 : 1;
}

/** Liu, Siddiq and Zhang 2024, eq. 36. Each direction has its share of the width, so its flow counts that many times. */
export function featuresOf(street: Street, widthM: number): number[] {
  const directions = directionsOf(street);
  return [1, street.lengthM, widthM, street.lengthM / widthM].map((value) => directions && directions * value);
}

export function minutesOn(way: Carriageway, flow: number, newLane: boolean): number {
  return way.freeMinutes + (newLane ? way.slopeWithLane : way.slope) * (way.background + flow);
}

/** It has a lane or a track already, or no motor traffic. */
export function isCovered(street: Street): boolean {
  return street.cycling !== 'none' && (street.cycleway !== 'none' || street.driving === 'none');
}

export function isBusy(street: Street, way: Carriageway): boolean {
  return (way.heavy || BUSY.includes(street.roadClass)) && street.driving !== 'none' && street.cycling !== 'none';
}

/** Why a street cannot get a new lane, or nothing if it can. */
export function laneObstacle(street: Street, way: Carriageway, assume: Assume): string | undefined {
  if (street.cycling === 'none' || street.roadClass === 'motorway') return 'is closed to bicycles';
  if (isCovered(street)) return 'has a lane or no motor traffic already';
  if (way.widthWithLaneM < assume('minRoadWidthM')) return `would keep less than ${assume('minRoadWidthM')} m for cars`;
  return undefined;
}

/** With a lane, it would need parking removed or one-way working. */
export function isLeftNarrow(street: Street, way: Carriageway): boolean {
  return street.driving === 'both' && way.widthWithLaneM < TWO_WAY_WIDTH_M;
}
