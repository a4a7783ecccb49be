import { bearingFrom, replacedStreets, type StreetMap } from '@modeshare/city';
import { groupBy, headOf, headsOf, streetOf, tailOf } from '@modeshare/network';
import type { MotorTraffic } from './motor-traffic.js';

/** A smaller change of heading is straight on. */
const TURN_DEGREES = 45;

// Metres that a commuter would ride to avoid each (Broach, Dill and Gliebe 2012, as adapted for Los Angeles). Those that
// depend on a road's vehicles a day are given at the middle of each published band, and run straight between.
const TURN_M = 54;
export const SIGNAL_M = 27;
type Curve = [vehicles: number, metres: number][];
const CROSSING: Curve = [
  [2500, 0],
  [7500, 78],
  [15_000, 81],
  [25_000, 424],
];
const FAR_SIDE_TURN_OFF: Curve = [
  [7500, 0],
  [15_000, 117],
  [25_000, 297],
];
const NEAR_SIDE_TURN_INTO: Curve = [
  [7500, 0],
  [12_500, 50],
];

/** A near-side turn is toward the kerb, and a far-side turn is across the oncoming traffic. */
export const [STRAIGHT, NEAR_SIDE, FAR_SIDE] = [0, 1, 2];

/** Every way on from every arc. The turn from arc a onto arc b is number `first[a] + slot[b]`. */
export interface Turns {
  first: Int32Array;
  slot: Int32Array;
  /** By turn. */
  onto: Int32Array;
  side: Uint8Array;
}

export function turnsOf({ junctions, streets, drivingSide }: StreetMap): Turns {
  const arcs = new Int32Array(2 * streets.length).map((_, arc) => arc);
  const replaced = replacedStreets(streets);
  // A street that its parts stand for is no arm of any junction.
  const tails = arcs.map((arc) => (replaced.has(streetOf(arc)) ? junctions.length : tailOf(streets, arc)));
  const leaving = groupBy(tails, junctions.length + 1);
  const bearing = Float64Array.from(arcs, (arc) => bearingFrom(streets, arc));
  const [first, slot] = [new Int32Array(arcs.length + 1), new Int32Array(arcs.length)];
  leaving.members.forEach((arc, i) => (slot[arc] = i - leaving.first[tails[arc]]));
  for (const arc of arcs) {
    const node = headOf(streets, arc);
    first[arc + 1] = first[arc] + leaving.first[node + 1] - leaving.first[node];
  }

  // A path that is only proposed changes no turn of today's.
  const isOpen = (arc: number): number =>
    Number(streets[streetOf(arc)].cycling !== 'none' || streets[streetOf(arc)].driving !== 'none');
  const [onto, side] = [new Int32Array(first[arcs.length]), new Uint8Array(first[arcs.length])];
  for (const arc of arcs) {
    const [begin, arms] = [leaving.first[headOf(streets, arc)], first[arc + 1] - first[arc]];
    let open = 0;
    for (let k = 0; k < arms; k++) open += isOpen(leaving.members[begin + k]);
    for (let k = 0; k < arms; k++) {
      const next = (onto[first[arc] + k] = leaving.members[begin + k]);
      const rightward = ((bearing[next] - bearing[arc ^ 1] + 720) % 360) - 180;
      // Where there is no other way, a corner is only a bend.
      if (open > isOpen(arc) + isOpen(next) && Math.abs(rightward) > TURN_DEGREES)
        side[first[arc] + k] = rightward > 0 === (drivingSide === 'left') ? FAR_SIDE : NEAR_SIDE;
    }
  }
  return { first, slot, onto, side };
}

/** Of the streets that meet at the end of an arc, the greatest value among those that a turn neither leaves nor takes. */
export function mostOfOtherArms({ first, onto }: Turns, arc: number, turn: number, ofStreet: Float64Array): number {
  let most = 0;
  for (let other = first[arc]; other < first[arc + 1]; other++)
    if (other !== turn && onto[other] !== (arc ^ 1)) most = Math.max(most, ofStreet[streetOf(onto[other])]);
  return most;
}

/** By turn: the metres that it seems to add. One who keeps to the busier road has the right of way, and crosses nothing. */
export function turnMetres({ junctions, streets }: StreetMap, turns: Turns, traffic: MotorTraffic): Float64Array {
  const { first, onto, side } = turns;
  const [crossing, farSide, nearSide] = [CROSSING, FAR_SIDE_TURN_OFF, NEAR_SIDE_TURN_INTO].map((curve) =>
    traffic.vehicles.map((vehicles) => metresAt(curve, vehicles)),
  );
  const inTraffic = (arc: number, turn: number): number => {
    const own = streetOf(arc);
    const next = streetOf(onto[turn]);
    if (side[turn] === NEAR_SIDE) return Math.max(0, nearSide[next] - nearSide[own]);
    const crossed = mostOfOtherArms(turns, arc, turn, crossing);
    if (side[turn] === STRAIGHT) return Math.max(0, crossed - Math.max(crossing[own], crossing[next]));
    return Math.max(0, crossed - crossing[own], farSide[own] - farSide[next]);
  };

  const metres = new Float64Array(onto.length);
  const heads = headsOf(streets);
  for (let arc = 0; arc < heads.length; arc++) {
    const { isProtected } = junctions[heads[arc]];
    const isSignalled = traffic.isSignalled[heads[arc]];
    for (let turn = first[arc]; turn < first[arc + 1]; turn++) {
      metres[turn] = side[turn] === STRAIGHT ? 0 : TURN_M;
      if (!isProtected) metres[turn] += isSignalled ? SIGNAL_M : inTraffic(arc, turn);
    }
  }
  return metres;
}

function metresAt(curve: Curve, vehicles: number): number {
  if (vehicles <= curve[0][0]) return 0;
  const k = curve.findIndex(([above]) => above > vehicles);
  if (k < 0) return curve[curve.length - 1][1];
  const [[low, atLow], [high, atHigh]] = [curve[k - 1], curve[k]];
  return atLow + ((atHigh - atLow) * (vehicles - low)) / (high - low);
}
