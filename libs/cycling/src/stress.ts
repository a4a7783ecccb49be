import {
  arcsOf,
  facilityOf,
  includesArc,
  lanesFor,
  type Journeys,
  type RoadSpace,
  type Street,
  type StreetMap,
} from '@modeshare/city';
import { headOf, streetOf } from '@modeshare/network';
import type { Perceived } from './costs.js';
import { twoWayVehicles, wholeOf, type MotorTraffic } from './motor-traffic.js';
import type { RouteFinder } from './route-finder.js';
import { arcLengthsM, costAlong } from './route-set.js';
import { mostOfOtherArms, NEAR_SIDE, STRAIGHT, type Turns } from './turns.js';

// Furth's level of traffic stress, tables 2.2 of 2022. Each digit is the level up to one of these speeds, and the last is above.
const SPEEDS_MPH = [23.5, 28.5, 33.5, 38.5, 43.5, 48.5];
const KPH_A_MPH = 1.609344;
type Rows = [mostVehicles: number, levels: string][];
const NO_CENTRE_LINE: Rows = [
  [750, '1122333'],
  [1500, '1123333'],
  [3000, '2223344'],
  [Infinity, '2233444'],
];
/** By the lanes in each direction: one, two, and more. */
const MIXED: Rows[] = [
  [
    [1000, '1122333'],
    [1500, '2223344'],
    [Infinity, '2333444'],
  ],
  [
    [8000, '3333444'],
    [Infinity, '3344444'],
  ],
  [[Infinity, '3344444']],
];
/** Paint is taken to be under 6 feet wide, as maps seldom say. */
const PAINT = ['2222334', '2222344', '3333444'];
const PAINT_BESIDE_PARKING = '2223333';
/** The tables have no bus lanes. One is taken to bring a street down to this level. */
const BUS_LANE = 3;

/** What most adults will ride on. */
export const LOW_STRESS = 2;
/** A low-stress route counts if it is no more than this share longer than the shortest, or this many metres (Mekuria, Furth and Nixon 2012). */
const [DETOUR_SHARE, DETOUR_M] = [0.25, 530];

function levelAt(levels: string, speedKph: number): number {
  return Number(levels[SPEEDS_MPH.filter((mph) => speedKph > mph * KPH_A_MPH).length]);
}

function stressOf(
  street: Street,
  arc: number,
  vehicles: number,
  speedKph: number,
  space: RoadSpace,
  isMixed: boolean,
): number {
  const facility = isMixed ? 'none' : facilityOf(street, arc);
  if (street.roadClass === 'path' || facility === 'track') return 1;
  const row = street.driving === 'none' ? 0 : Math.min(2, Math.floor(lanesFor(street, arc, space).lanes) - 1);
  const isMinor = ['unclassified', 'residential', 'service'].includes(street.roadClass);
  const rows = row === 0 && isMinor && street.lanes === undefined ? NO_CENTRE_LINE : MIXED[row];
  const [, levels] = rows.find(([most]) => twoWayVehicles(street, vehicles) <= most) ?? rows[0];
  const mixed = levelAt(levels, speedKph);
  if (facility === 'none') return mixed;
  const paint = row === 0 && street.parkedSides ? PAINT_BESIDE_PARKING : PAINT[row];
  return Math.min(mixed, facility === 'lane' ? levelAt(paint, speedKph) : BUS_LANE);
}

/** In the worse of the directions that are open to cycling. */
export function worstStress(street: Street, vehicles: number, speedKph: number, space: RoadSpace): number {
  return Math.max(
    0,
    ...arcsOf(0, street.cycling).map((arc) => stressOf(street, arc, vehicles, speedKph, space, false)),
  );
}

/** Levels of traffic stress, from 1 to 4. */
export interface Stress {
  /** By arc; 0 where cycling is not allowed. */
  along: Uint8Array;
  /** By street: that of its motor traffic, which one who crosses it meets whatever facility it has. */
  across: Float64Array;
}

export function trafficStress(streets: readonly Street[], traffic: MotorTraffic, space: RoadSpace): Stress {
  const levelOf = (arc: number, isMixed: boolean): number => {
    const s = streetOf(arc);
    return stressOf(wholeOf(streets, s), arc, traffic.vehicles[s], traffic.speedKph[s], space, isMixed);
  };
  return {
    along: new Uint8Array(2 * streets.length).map((_, arc) =>
      includesArc(wholeOf(streets, streetOf(arc)).cycling, arc) ? levelOf(arc, false) : 0,
    ),
    across: Float64Array.from(streets, (_, s) => Math.max(levelOf(2 * s, true), levelOf(2 * s + 1, true))),
  };
}

/** By turn: 1 if it crosses a stressful road with neither signals nor a protected crossing. One who keeps to a stressful road has the right of way. */
export function stressfulTurns(
  { junctions, streets }: StreetMap,
  { turns, isSignalled }: { turns: Turns; isSignalled: Uint8Array },
  across: Stress['across'],
  ofOwnRoad = across,
): Uint8Array {
  const isStressful = new Uint8Array(turns.onto.length);
  for (let arc = 0; arc < 2 * streets.length; arc++) {
    const node = headOf(streets, arc);
    if (isSignalled[node] || junctions[node].isProtected) continue;
    for (let turn = turns.first[arc]; turn < turns.first[arc + 1]; turn++) {
      const keepsToRoad = turns.side[turn] === STRAIGHT && ofOwnRoad[streetOf(arc)] > LOW_STRESS;
      if (turns.side[turn] !== NEAR_SIDE && !keepsToRoad && mostOfOtherArms(turns, arc, turn, across) > LOW_STRESS)
        isStressful[turn] = 1;
    }
  }
  return isStressful;
}

/** By journey: 1 if it can be made at low stress with little detour. */
export function lowStressJourneys(
  map: StreetMap & { journeys: Journeys },
  { finder, turns, isSignalled }: { finder: RouteFinder; turns: Turns; isSignalled: Uint8Array },
  { along, across }: Stress,
): Float64Array {
  const { streets, journeys } = map;
  const minutes = Float64Array.from(stressfulTurns(map, { turns, isSignalled }, across), (is) => (is ? Infinity : 0));
  const lengthM = arcLengthsM(streets);
  const shortest = (costs: Perceived, isWanted?: Uint8Array): Float64Array => {
    const metres = journeys.trips.map(() => Infinity);
    finder.find(costs, (j, arcs) => arcs.length > 0 && (metres[j] = costAlong(costs, arcs)), isWanted);
    return metres;
  };
  const within = (most: number): Float64Array =>
    lengthM.map((own, arc) => (along[arc] > 0 && along[arc] <= most ? own : Infinity));
  const atLowStress = shortest({ ofArc: within(LOW_STRESS), junctions: { turns, minutes } });
  const direct = shortest(
    { ofArc: within(Infinity) },
    Uint8Array.from(atLowStress, (metres) => Number(metres < Infinity)),
  );
  return atLowStress.map((metres, j) => Number(metres - direct[j] <= Math.max(DETOUR_M, DETOUR_SHARE * direct[j])));
}
