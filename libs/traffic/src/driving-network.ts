import {
  arcsFor,
  DETOUR,
  type City,
  type CityZone,
  type Gateway,
  type MotorClass,
  type StreetMap,
} from '@modeshare/city';
import { distanceM, headOf, membersOf, simplify, streetOf, tailOf, type Groups } from '@modeshare/network';
import { QUEUE_LINEAR_ABOVE, QUEUE_POWER, type DrivingCosts } from './driving-costs.js';
import { packLinks, type LinkList } from './links.js';
import type { LinkCosts, OdPairs, DirectedGraph } from './problem.js';
import { banTurns } from './turns.js';

/** A zone outside the network may use this many gateways, the quickest to reach, besides its nearest main road. */
const GATEWAYS_A_ZONE = 4;
/** Of the speed limit, on the way there. */
const OUTSIDE_SPEED_SHARE = 0.7;

type Speeds = Record<`speed.${MotorClass}`, number>;

/** What the equilibrium solver sees of a city: links, each a chain of arcs or a connector, and the journeys between their nodes. */
export interface DrivingNetwork {
  roads: DirectedGraph;
  arcsOfLink: Groups;
  /** Of a turn, or of the way to a zone outside. */
  connectorMinutes: Float64Array;
  /** The city's journeys, and after them the pairs of any other traffic. */
  pairs: OdPairs;
  /** By the map's junction: the node at which routes from it start, and that at which routes to it end; or −1. */
  departure: Int32Array;
  arrival: Int32Array;
}

export function drivingNetwork(city: City, speeds: Speeds): DrivingNetwork {
  const { streets, zones, pairs, journeys, gateways, tripEnds, bannedTurns = [] } = city;
  const terminals = new Set([
    ...journeys.origin,
    ...journeys.destination,
    ...[...tripEnds, ...gateways].map(({ node }) => node),
    ...bannedTurns.flatMap((arcs) => arcs.slice(0, -1).map((arc) => headOf(streets, arc))),
  ]);
  const { arcsOfLink, nodeNumber, nodeCount, from, to } = simplify(streets, arcsFor(city, 'driving'), terminals);
  const graph = {
    nodeCount,
    links: Array.from(from, (_, l) => ({ from: from[l], to: to[l], arcs: membersOf(arcsOfLink, l) })),
  };
  const arrivals = banTurns(graph, bannedTurns);
  const ends = { departure: nodeNumber, arrival: nodeNumber.map((node) => arrivals.get(node) ?? node) };

  const outside = zones.map((zone) => connectOutside(graph, city, zone, ends, speeds));
  const origin = journeys.origin.map((node) => ends.departure[node]);
  const destination = journeys.destination.map((node) => ends.arrival[node]);
  pairs.forEach((pair, p) => {
    const [own, leaves, arrives] = [journeys.firstOfPair.subarray(p, p + 2), outside[pair.from], outside[pair.to]];
    if (leaves) origin.fill(leaves.departure, own[0], own[1]);
    if (arrives) destination.fill(arrives.arrival, own[0], own[1]);
  });
  return { ...packLinks(graph), ...ends, pairs: { origin, destination } };
}

/** With links for some arcs that run against one-way streets. The other links and the nodes keep their numbers. */
export function withArcs(network: DrivingNetwork, map: StreetMap, arcs: number[]): DrivingNetwork {
  const { roads, departure, arrival, connectorMinutes } = network;
  const streets = [...map.streets];
  for (const s of arcs.map(streetOf)) streets[s] = { ...streets[s], driving: 'both' };
  const terminals = new Set([...departure.keys()].filter((node) => departure[node] >= 0));
  const { arcsOfLink, from } = simplify(streets, arcsFor({ ...map, streets }, 'driving'), terminals);
  const known = linkOfArcs(network, streets.length);
  const added = Array.from(from, (_, l) => membersOf(arcsOfLink, l))
    .filter((chain) => known[chain[0]] < 0)
    // No turn into or out of a new direction is banned.
    .map((chain) => ({
      from: arrival[tailOf(streets, chain[0])],
      to: departure[headOf(streets, chain[chain.length - 1])],
      arcs: chain,
    }));
  const links = Array.from(roads.from, (_, l) => ({
    ...{ from: roads.from[l], to: roads.to[l], original: roads.original?.[l] },
    ...{ arcs: membersOf(network.arcsOfLink, l), minutes: connectorMinutes[l] },
  }));
  return { ...network, ...packLinks({ nodeCount: roads.nodeCount, links: [...links, ...added] }) };
}

/** Gives a zone outside the network two nodes, with connectors to the ways in and from the ways out. */
function connectOutside(
  graph: LinkList,
  { junctions, gateways }: City,
  { centre, entry }: CityZone,
  ends: Pick<DrivingNetwork, 'departure' | 'arrival'>,
  speeds: Speeds,
): { departure: number; arrival: number } | undefined {
  if (!entry) return undefined;
  const timeTo = ({ node, roadClass }: Pick<Gateway, 'node' | 'roadClass'>): { node: number; minutes: number } => {
    const kph = OUTSIDE_SPEED_SHARE * speeds[`speed.${roadClass === 'path' ? 'service' : roadClass}`];
    return { node, minutes: ((DETOUR * distanceM(centre, junctions[node].place)) / 1000 / kph) * 60 };
  };
  // One that is much farther lies across the network, and its connector would be a bypass.
  const near = gateways.filter(({ node }) => distanceM(centre, junctions[node].place) < DETOUR * entry.awayM);
  const ways = (some: Gateway[]): { node: number; minutes: number }[] => [
    timeTo({ node: entry.node, roadClass: 'tertiary' }),
    ...some
      .map(timeTo)
      .sort((a, b) => a.minutes - b.minutes)
      .slice(0, GATEWAYS_A_ZONE),
  ];
  const [departure, arrival] = [graph.nodeCount++, graph.nodeCount++];
  for (const { node, minutes } of ways(near.filter(({ isEntry }) => isEntry)))
    graph.links.push({ from: departure, to: ends.departure[node], arcs: [], minutes });
  for (const { node, minutes } of ways(near.filter(({ isExit }) => isExit)))
    graph.links.push({ from: ends.arrival[node], to: arrival, arcs: [], minutes });
  return { departure, arrival };
}

/** A link's cost is the sum of its arcs', with any fixed traffic in the fixed part (Liu, Siddiq and Zhang 2024, eq. 38). */
export function linkCosts({ arcsOfLink, connectorMinutes }: DrivingNetwork, costs: DrivingCosts): Required<LinkCosts> {
  const { first, members } = arcsOfLink;
  const fixed = connectorMinutes.slice();
  const [slope, delayAtCapacity] = [new Float64Array(fixed.length), new Float64Array(fixed.length)];
  const capacity = new Float64Array(fixed.length).fill(Infinity);
  for (let link = 0; link < fixed.length; link++) {
    for (let i = first[link]; i < first[link + 1]; i++) {
      const arc = members[i];
      fixed[link] += costs.freeMinutes[arc] + costs.slope[arc] * costs.background[arc];
      slope[link] += costs.slope[arc];
      capacity[link] = Math.min(capacity[link], costs.capacity[arc] || Infinity);
    }
    for (let i = first[link]; i < first[link + 1] && capacity[link] < Infinity; i++) {
      const share = capacity[link] / costs.capacity[members[i]];
      delayAtCapacity[link] += costs.queueMinutes[members[i]] * (share === 1 ? 1 : share ** QUEUE_POWER);
    }
  }
  const power = new Float64Array(fixed.length).fill(QUEUE_POWER);
  return { fixed, slope, delayAtCapacity, capacity, power, linearAbove: QUEUE_LINEAR_ABOVE };
}

/** By arc: its link, or −1 if no journey can use it. */
export function linkOfArcs({ arcsOfLink }: DrivingNetwork, streetCount: number): Int32Array {
  const { first, members } = arcsOfLink;
  const ofArc = new Int32Array(2 * streetCount).fill(-1);
  for (let link = 0; link + 1 < first.length; link++)
    for (let i = first[link]; i < first[link + 1]; i++) ofArc[members[i]] = link;
  return ofArc;
}

/** By arc: its link's value. Arcs that no journey can use get 0. */
export function byArc({ arcsOfLink }: DrivingNetwork, ofLink: Float64Array, streetCount: number): Float64Array {
  const { first, members } = arcsOfLink;
  const ofArc = new Float64Array(2 * streetCount);
  for (let link = 0; link + 1 < first.length; link++)
    for (let i = first[link]; i < first[link + 1]; i++) ofArc[members[i]] = ofLink[link];
  return ofArc;
}

/** By link: the sum of a value over its arcs. */
export function byLink({ arcsOfLink }: DrivingNetwork, ofArc: (arc: number) => number): Float64Array {
  const { first, members } = arcsOfLink;
  return new Float64Array(first.length - 1).map((_, link) => {
    let total = 0;
    for (let i = first[link]; i < first[link + 1]; i++) total += ofArc(members[i]);
    return total;
  });
}

export function linkLengthsM(network: DrivingNetwork, streets: City['streets']): Float64Array {
  return byLink(network, (arc) => streets[streetOf(arc)].lengthM);
}
