import { groupBy, membersOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';

/** One entry for each pair of zones. */
export interface RiddenPairs {
  origin: Int32Array;
  cyclists: Float64Array;
  /** The most cyclists that the pair can have. */
  room: Float64Array;
  rides: Float64Array;
}

export interface SharedOut {
  cyclists: Float64Array;
  /** Origins that have cyclists and no rides. Their pairs are as they were. */
  originsWithoutRides: number;
  /** Cyclists for whom the pairs with rides had no room. They went to the origin's other pairs, by their room. */
  overflow: number;
}

/** Keeps each origin's cyclists, and shares them over its destinations as rides are (Liu, Siddiq and Zhang 2024, §5.1.5). */
export function shareOutCyclists({ origin, cyclists, room, rides }: RiddenPairs): SharedOut {
  const result: SharedOut = { cyclists: cyclists.slice(), originsWithoutRides: 0, overflow: 0 };
  const leaving = groupBy(origin, origin.reduce((most, zone) => Math.max(most, zone), 0) + 1);
  for (const zone of new Set(origin)) {
    const pairs = [...membersOf(leaving, zone)];
    let left = sum(pairs.map((p) => cyclists[p]));
    const ridden = pairs.filter((p) => rides[p] > 0);
    if (left === 0) continue;
    if (ridden.length === 0) {
      result.originsWithoutRides++;
      continue;
    }
    // Those that fill up first come first, so that what they cannot take passes to the rest.
    ridden.sort((a, b) => room[a] / rides[a] - room[b] / rides[b]);
    let ridesLeft = sum(ridden.map((p) => rides[p]));
    for (const p of ridden) {
      result.cyclists[p] = Math.min(room[p], left * Math.min(1, rides[p] / ridesLeft));
      left -= result.cyclists[p];
      ridesLeft -= rides[p];
    }
    const rest = pairs.filter((p) => !(rides[p] > 0));
    const roomLeft = sum(rest.map((p) => room[p]));
    for (const p of rest) result.cyclists[p] = roomLeft > 0 ? room[p] * Math.min(1, left / roomLeft) : 0;
    result.overflow += left;
  }
  return result;
}
