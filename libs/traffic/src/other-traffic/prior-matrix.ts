import { arcsOf, type City, type Gateway, type MotorClass, type RoadClass } from '@modeshare/city';
import { bearingOf, cosineBetween } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { linkLengthsM, linkOfArcs, type DrivingNetwork } from '../driving-network.js';
import type { OdPairs } from '../problem.js';
import { fromTripEnds, toTripEnds, type Gravity } from './gravity.js';
import { Router, type Flow } from './router.js';

/**
 * The classes whose other traffic is estimated together, and how far the trips that it is made of reach, as a multiple of
 * `otherTripMinutes`. Those who cross the edge reach as far as the first.
 */
export const BACKGROUND_GROUPS: { name: string; classes: MotorClass[]; reach: number }[] = [
  { name: 'major', classes: ['motorway', 'trunk'], reach: 2 },
  { name: 'main', classes: ['primary', 'secondary'], reach: 1 },
  { name: 'minor', classes: ['tertiary', 'unclassified', 'residential', 'service'], reach: 1 / 3 },
];
/** Each pair stands for at least this many vehicles an hour, so that a small town has few. */
const LEAST_VEHICLES = 2;
/** The mean length of a group's trips is first judged from one trip end in this many. */
const ONE_END_IN = 10;

export type OtherTrafficParameters = Record<
  `background.${MotorClass}` | 'throughShare' | 'motorwayThroughShare' | 'otherTripMinutes' | 'otherJourneys',
  number
>;

/** Vehicles in the peak hour that are not the OD file's: other purposes, goods and through traffic. */
export interface OtherTraffic extends OdPairs {
  vehicles: Float64Array;
  /** The position in `BACKGROUND_GROUPS` of the classes that it is in proportion to. */
  group: Int32Array;
}

export function backgroundGroupOf(roadClass: RoadClass): number {
  return BACKGROUND_GROUPS.findIndex(({ classes }) => classes.some((one) => one === roadClass));
}

/**
 * Each gateway carries the `background` of its class, of which some passes through. The rest, and the trips inside, go by
 * a gravity model on `linkMinutes`. For each group of classes, there are as many trips inside as make up the vehicle
 * kilometres that the `background` of its streets would.
 */
export function priorMatrix(
  city: City,
  network: DrivingNetwork,
  linkMinutes: Float64Array,
  assumed: OtherTrafficParameters,
): OtherTraffic {
  const { streets, gateways, tripEnds } = city;
  const volume = ({ roadClass }: { roadClass: RoadClass }): number =>
    roadClass === 'path' ? 0 : assumed[`background.${roadClass}`];
  const router = new Router(network, linkMinutes, linkLengthsM(network, streets), tripEnds);
  const gravity = (reach: number, each: number): Gravity => ({
    router,
    tripEnds,
    decayMinutes: reach * assumed.otherTripMinutes,
    each,
  });
  const allDepartures = sum(tripEnds.map(({ departures }) => departures));
  const starts = (vehicles: number): { node: number; vehicles: number }[] =>
    tripEnds.map(({ node, departures }) => ({ node, vehicles: (vehicles * departures) / allDepartures }));

  const linkOf = linkOfArcs(network, streets.length);
  const groups = BACKGROUND_GROUPS.map(({ reach }, group) => {
    const isOwn = ({ roadClass }: { roadClass: RoadClass }): boolean => backgroundGroupOf(roadClass) === group;
    const routedArcs = (s: number): number => arcsOf(s, streets[s].driving).filter((arc) => linkOf[arc] >= 0).length;
    const wantedM = sum(
      streets.map((street, s) => (isOwn(street) ? volume(street) * street.lengthM * routedArcs(s) : 0)),
    );
    const sample = toTripEnds(
      gravity(reach, 0.25),
      starts(allDepartures).filter((_, k) => k % ONE_END_IN === 0),
    );
    const meanM = vehicleM(sample) / sum(sample.map(({ vehicles }) => vehicles)) || Infinity;
    const own = gateways.filter(isOwn);
    const through = own
      .filter(({ isEntry }) => isEntry)
      .flatMap((entry) => throughFrom(city, entry, router, volume, assumed));
    return { reach, own, through, wantedM, meanM };
  });
  const guess = sum(groups.map(({ wantedM, meanM }) => wantedM / meanM));
  const each = Math.max(LEAST_VEHICLES, guess / assumed.otherJourneys);

  const allThrough = groups.flatMap(({ through }) => through);
  const left = (some: Gateway[], end: 'origin' | 'destination'): { node: number; vehicles: number }[] =>
    some.map((gateway) => ({
      node: gateway.node,
      vehicles: volume(gateway) - sum(allThrough.map((flow) => (flow[end] === gateway.node ? flow.vehicles : 0))),
    }));
  const flows = groups.flatMap(({ reach, own, through, wantedM, meanM }, group) => {
    const far = gravity(BACKGROUND_GROUPS[0].reach, each);
    const arriving = toTripEnds(
      far,
      left(
        own.filter(({ isEntry }) => isEntry),
        'origin',
      ),
    );
    const leaving = fromTripEnds(
      far,
      left(
        own.filter(({ isExit }) => isExit),
        'destination',
      ),
    );
    const external = [...through, ...arriving, ...leaving];
    const insideM = wantedM - vehicleM(external);
    const inside = toTripEnds(gravity(reach, each), starts(insideM / meanM));
    const scale = insideM / vehicleM(inside);
    return [...external, ...inside.map((flow) => ({ ...flow, vehicles: scale * flow.vehicles }))].map((flow) => ({
      ...flow,
      group,
    }));
  });
  return {
    origin: Int32Array.from(flows, ({ origin }) => network.departure[origin]),
    destination: Int32Array.from(flows, ({ destination }) => network.arrival[destination]),
    vehicles: Float64Array.from(flows, ({ vehicles }) => vehicles),
    group: Int32Array.from(flows, ({ group }) => group),
  };
}

/** The network, with the other traffic's pairs after the journeys. */
export function withOtherTraffic(network: DrivingNetwork, other: OdPairs): DrivingNetwork {
  const both = (end: keyof OdPairs): Int32Array => Int32Array.from([...network.pairs[end], ...other[end]]);
  return { ...network, pairs: { origin: both('origin'), destination: both('destination') } };
}

const vehicleM = (flows: Flow[]): number => sum(flows.map(({ vehicles, lengthM }) => vehicles * lengthM));

function throughFrom(
  city: City,
  entry: Gateway,
  router: Router,
  volume: (gateway: Gateway) => number,
  assumed: OtherTrafficParameters,
): Flow[] {
  const share = entry.roadClass === 'motorway' ? assumed.motorwayThroughShare : assumed.throughShare;
  const vehicles = volume(entry) * (city.tripEnds.length > 0 ? share : 1);
  const exits = city.gateways.filter(({ isExit }) => isExit);
  const weights = exits.map((exit) => volume(exit) * isOnTheWay(city, entry, exit));
  // No exit is asked to take more than its own traffic.
  const shared = exits.map((exit, k): [number, number] => [
    exit.node,
    Math.min(volume(exit), (vehicles * weights[k]) / sum(weights)),
  ]);
  return router.flowsFrom(entry.node, shared);
}

/** 1 where an exit lies straight ahead of an entry and leads straight on, and 0 where either turns back. */
function isOnTheWay({ junctions }: City, entry: Gateway, exit: Gateway): number {
  if (entry.node === exit.node) return 0;
  const across = bearingOf(junctions[entry.node].place, junctions[exit.node].place);
  const along = (bearing: number): number => Math.max(0, cosineBetween(bearing, across));
  return along(entry.bearing + 180) * along(exit.bearing);
}
