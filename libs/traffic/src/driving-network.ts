import { arcsFor, type City } from '@modeshare/city';
import { simplify, type Groups } from '@modeshare/network';
import { minutesOn, type DrivingCosts } from './driving-costs.js';
import type { LinkCosts, OdPairs, DirectedGraph } from './problem.js';

/** What the equilibrium solver sees of a city: links, each a chain of arcs, and the journeys between their nodes. */
export interface DrivingNetwork {
  roads: DirectedGraph;
  arcsOfLink: Groups;
  pairs: OdPairs;
}

export function drivingNetwork(city: City): DrivingNetwork {
  const { origin, destination } = city.journeys;
  const terminals = new Set([...origin, ...destination]);
  const { arcsOfLink, nodeNumber, ...roads } = simplify(city.streets, arcsFor(city, 'driving'), terminals);
  const renumbered = (nodes: Int32Array): Int32Array => nodes.map((node) => nodeNumber[node]);
  return { roads, arcsOfLink, pairs: { origin: renumbered(origin), destination: renumbered(destination) } };
}

/** Linear costs (Liu, Siddiq and Zhang 2024, eq. 38), with the background traffic in the fixed part. */
export function linkCosts({ arcsOfLink }: DrivingNetwork, costs: DrivingCosts): LinkCosts {
  const { first, members } = arcsOfLink;
  const links = first.length - 1;
  const fixed = new Float64Array(links);
  const slope = new Float64Array(links);
  for (let link = 0; link < links; link++) {
    for (let i = first[link]; i < first[link + 1]; i++) {
      fixed[link] += minutesOn(costs, members[i], 0);
      slope[link] += costs.slope[members[i]];
    }
  }
  const ones = new Float64Array(links).fill(1);
  return { fixed, delayAtCapacity: slope, capacity: ones, power: ones };
}

/** A value of each link, given to each of its arcs. Arcs that no journey can use get 0. */
export function byArc({ arcsOfLink }: DrivingNetwork, ofLink: Float64Array, streetCount: number): Float64Array {
  const ofArc = new Float64Array(2 * streetCount);
  const { first, members } = arcsOfLink;
  ofLink.forEach((value, link) => {
    for (let i = first[link]; i < first[link + 1]; i++) ofArc[members[i]] = value;
  });
  return ofArc;
}
