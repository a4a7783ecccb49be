import type { StreetMap } from '@modeshare/city';
import { assertInput } from '@modeshare/diagnostics';
import { distanceM, PointIndex, type LonLat } from '@modeshare/network';
import { median, memoised } from '@modeshare/numerics';
import FlatQueue from 'flatqueue';

/** A walk joins a street at points this far apart. */
const STEP_M = 20;
/** A station further than this from every street is beyond the network, and is reached in straight lines. */
export const OFF_STREET_M = 200;
/** A network in itself with less street than this is a scrap, such as a yard, that would trap whoever joined it. */
const SCRAP_M = 1000;
/** No more than this many times the longest straight walk is searched. */
export const MAX_DETOUR = 3;

/** The streets near stations that people can walk along, in either direction. */
export interface Footways {
  streets: { from: number; to: number; lengthM: number; line: LonLat[] }[];
  /** The usual walk along them to a station, over the straight line. */
  detour: number;
  stationsOff: number;
}

export function footwaysOf({ streets: all }: StreetMap, stations: LonLat[], maxWalkM: number): Footways {
  const index = new PointIndex(stations);
  const walked = all.filter(({ roadClass, ferry }) => roadClass !== 'motorway' && !ferry);
  const streets = withoutScraps(walked)
    .filter(({ line }) => line.some((place) => index.near(place, MAX_DETOUR * maxWalkM, 1).length > 0))
    .map(({ from, to, lengthM, line }) => ({ from, to, lengthM, line }));
  const walks = streets.length > 0 && new StreetWalks(streets, MAX_DETOUR * maxWalkM);
  const reached = stations.filter((place) => walks && walks.joinOf(place).offM <= OFF_STREET_M);
  assertInput(
    walks && reached.length >= stations.length / 2,
    `Only ${reached.length} of ${stations.length} stations are within ${OFF_STREET_M} m of a street of --network that people can walk along. ` +
      'Give the streets of the same city, with its minor ones, or leave --network out.',
  );
  // From eight points round each station, at half the longest walk.
  const detours = reached.flatMap((station) => {
    const perDegree = [
      distanceM(station, [station[0] + 0.001, station[1]]),
      distanceM(station, [station[0], station[1] + 0.001]),
    ];
    return Array.from({ length: 8 }, (_, k) => {
      const [east, north] = [Math.cos, Math.sin].map(
        (part, axis) => (part(((k + 0.5) * Math.PI) / 4) * maxWalkM) / 2000 / perDegree[axis],
      );
      return walks.metres([station[0] + east, station[1] + north], station) / (maxWalkM / 2);
    });
  });
  return { streets, detour: Math.min(median(detours), MAX_DETOUR), stationsOff: stations.length - reached.length };
}

function withoutScraps<Street extends Footways['streets'][number]>(streets: Street[]): Street[] {
  const parents: number[] = [];
  const rootOf = (node: number): number => {
    let at = node;
    while ((parents[at] ??= at) !== at) at = parents[at] = parents[parents[at]];
    return at;
  };
  for (const { from, to } of streets) parents[rootOf(from)] = rootOf(to);
  const lengths = new Map<number, number>();
  for (const { from, lengthM } of streets) lengths.set(rootOf(from), (lengths.get(rootOf(from)) ?? 0) + lengthM);
  return streets.filter(({ from }) => (lengths.get(rootOf(from)) ?? 0) >= SCRAP_M);
}

/** Where a walk from a place meets the streets. */
interface Join {
  street: number;
  alongM: number;
  offM: number;
}

/** Shortest walks of up to `reachM`. What it works out for a place is kept for as long as that same array lives. */
export class StreetWalks {
  private readonly points: { place: LonLat; street: number; alongM: number }[] = [];
  private readonly index: PointIndex;
  private readonly streetsAt: number[][] = [];

  constructor(
    private readonly streets: Footways['streets'],
    private readonly reachM: number,
  ) {
    streets.forEach(({ from, to, line }, street) => {
      for (const node of [from, to]) (this.streetsAt[node] ??= []).push(street);
      for (let k = 1, alongM = 0; k < line.length; k++) {
        const [[x, y], [u, v], lengthM] = [line[k - 1], line[k], distanceM(line[k - 1], line[k])];
        const steps = Math.ceil(lengthM / STEP_M);
        for (let part = 0.5 / steps; part < 1; part += 1 / steps)
          this.points.push({
            place: [x + part * (u - x), y + part * (v - y)],
            street,
            alongM: alongM + part * lengthM,
          });
        alongM += lengthM;
      }
    });
    this.index = new PointIndex(this.points.map(({ place }) => place));
  }

  readonly joinOf = memoised((place: LonLat): Join => {
    const { street, alongM, place: on } = this.points[this.index.near(place, Infinity, 1)[0]];
    return { street, alongM, offM: distanceM(place, on) };
  });

  /** Infinity if it is out of reach. */
  metres(source: LonLat, station: LonLat): number {
    const [start, end] = [this.joinOf(source), this.joinOf(station)];
    const { from, to, lengthM } = this.streets[start.street];
    const reached = this.nodesAround(end);
    const along = Math.min(
      start.street === end.street ? Math.abs(start.alongM - end.alongM) : Infinity,
      (reached.get(from) ?? Infinity) + start.alongM,
      (reached.get(to) ?? Infinity) + lengthM - start.alongM,
    );
    return start.offM + along + end.offM;
  }

  /** Dijkstra's search, stopped at the reach. A hierarchy would give each pair at a far greater cost. */
  private readonly nodesAround = memoised(({ street, alongM }: Join): Map<number, number> => {
    const reached = new Map<number, number>();
    const queue = new FlatQueue<number>();
    queue.push(this.streets[street].from, alongM);
    queue.push(this.streets[street].to, this.streets[street].lengthM - alongM);
    for (let metres = queue.peekValue(); metres !== undefined && metres <= this.reachM; metres = queue.peekValue()) {
      const node = queue.pop() ?? 0;
      if (reached.has(node)) continue;
      reached.set(node, metres);
      for (const next of this.streetsAt[node]) {
        const { from, to, lengthM } = this.streets[next];
        queue.push(from === node ? to : from, metres + lengthM);
      }
    }
    return reached;
  });
}
