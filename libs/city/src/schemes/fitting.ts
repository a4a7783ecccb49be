import type { RoomFrom } from '@modeshare/figures';
import { lanesFor, LEAST_LANE_M, legalWidthM, trafficWidthM, type RoadSpace } from '../streets/road-space.js';
import { arcsOf, type Street } from '../streets/street-map.js';
import { withCycleLanes, withRoom, type Room } from './street-edits.js';

/** Along a kerb, a parked car takes this much. */
const PARKING_SPACE_M = 6;

/** How new lanes sit in a street. */
export interface Fit {
  widthLeftM: number;
  widthSource: 'measured' | 'assumed';
  roomFrom: RoomFrom[];
  wideningM: number;
  parkingSpacesLost: number;
}

/** What the traffic keeps beside new lanes, from the least to the most: a legal carriageway, as many lanes as it has, or all of its width. */
export const KEPT = ['legal', 'lanes', 'width'] as const;

const lanesOf = (street: Street, space: RoadSpace): number =>
  arcsOf(0, street.driving).reduce((all, side) => all + lanesFor(street, side, space).lanes, 0);

/** The least that must give for new lanes to leave that: nothing, then the parking, and then the kerbs. */
export function roomFor(
  street: Street,
  facility: 'lane' | 'track',
  space: RoadSpace,
  kept: (typeof KEPT)[number] = 'legal',
): Room {
  const laned = withCycleLanes(street, facility);
  const todayM = trafficWidthM(street, space);
  const wantedM = { legal: 0, lanes: Math.min(todayM, LEAST_LANE_M * lanesOf(street, space)), width: todayM }[kept];
  const neededM = Math.max(legalWidthM(street, space), wantedM);
  // To the next tenth of a metre.
  const shortM = (room: Room): number =>
    Math.ceil(10 * (neededM - trafficWidthM(withRoom(laned, room), space)) - 1e-9) / 10;
  if (shortM({}) <= 0) return {};
  const parking = street.parkedSides ? { removesParking: true } : {};
  return shortM(parking) > 0 ? { ...parking, wideningM: shortM(parking) } : parking;
}

/** Of a street `before` and `after` a scheme that gives it lanes, with the room that was made for them. */
export function fitOf(before: Street, after: Street, { wideningM = 0 }: Room, space: RoadSpace): Fit {
  const sidesLost = (before.parkedSides ?? 0) - (after.parkedSides ?? 0);
  const gives: [RoomFrom, boolean][] = [
    ['traffic-lane', lanesOf(after, space) < lanesOf(before, space)],
    ['parking', sidesLost > 0],
    ['kerbs', wideningM > 0],
  ];
  return {
    widthLeftM: Math.round(100 * trafficWidthM(after, space)) / 100,
    widthSource: before.widthM === undefined ? 'assumed' : 'measured',
    roomFrom: gives.filter(([, does]) => does).map(([what]) => what),
    wideningM,
    parkingSpacesLost: sidesLost * Math.floor(before.lengthM / PARKING_SPACE_M),
  };
}
