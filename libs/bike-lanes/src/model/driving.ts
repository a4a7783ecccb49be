import { streetOf, type Groups } from '@modeshare/network';
import type { LinkCosts, Pairs, Roads } from '@modeshare/traffic';
import { minutesOn, type Carriageway } from './road-space.js';

/** What the equilibrium solver sees of the city: links, each a chain of streets, and the journeys between their nodes. */
export interface Driving {
  /** By street. */
  carriageways: Carriageway[];
  roads: Roads;
  arcsOfLink: Groups;
  pairs: Pairs;
}

/** Linear costs (Liu, Siddiq and Zhang 2024, eq. 38), with the background traffic in the fixed part. */
export function linkCosts({ carriageways, arcsOfLink }: Driving, lanes: ReadonlySet<number>): LinkCosts {
  const { first, members } = arcsOfLink;
  const links = first.length - 1;
  const fixed = new Float64Array(links);
  const slope = new Float64Array(links);
  for (let link = 0; link < links; link++) {
    for (let i = first[link]; i < first[link + 1]; i++) {
      const way = carriageways[streetOf(members[i])];
      const newLane = lanes.has(streetOf(members[i]));
      fixed[link] += minutesOn(way, 0, newLane);
      slope[link] += newLane ? way.slopeWithLane : way.slope;
    }
  }
  const ones = new Float64Array(links).fill(1);
  return { fixed, delayAtCapacity: slope, capacity: ones, power: ones };
}

/** A value of each link, given to each of its arcs. Arcs that no journey can use get 0. */
export function byArc({ carriageways, arcsOfLink }: Driving, ofLink: Float64Array): Float64Array {
  const ofArc = new Float64Array(2 * carriageways.length);
  const { first, members } = arcsOfLink;
  ofLink.forEach((value, link) => {
    for (let i = first[link]; i < first[link + 1]; i++) ofArc[members[i]] = value;
  });
  return ofArc;
}
