import { slopesOf, type Problem } from '@modeshare/congestion';
import { packGroups } from '@modeshare/network';
import { normal, sum, type Random } from '@modeshare/numerics';
import { shuffled } from '@modeshare/synthetic';
import FlatQueue from 'flatqueue';

/** A street grid's junctions, by how many streets meet. */
const DEGREES = [1, 3, 3, 3, 4, 4, 4, 4, 4, 4];
const MINUTES_A_METRE = 60 / 40_000;
/** Ten times the mean of the true values, as a city's slopes are held under ten times the assumed ones. */
const MOST_THETA = 5e-3;
const ROUTES_A_PAIR = 3;

/** Undirected segments, and the three shortest routes of each pair, as in Liu, Siddiq and Zhang 2024, §EC.6.1. */
export interface RandomNetwork {
  lengthM: number[];
  widthM: number[];
  freeMinutes: number[];
  origins: number[];
  /** By pair, then by route: its segments. */
  routes: number[][][];
}

export function logNormal(random: Random, mean: number, deviation: number): number {
  const variance = Math.log(1 + (deviation / mean) ** 2);
  return mean * Math.exp(Math.sqrt(variance) * normal(random) - variance / 2);
}

/** Lengths and widths have the means and deviations of the paper's Table EC.2. Pairs start from `originCount` nodes. */
export function randomNetwork(size: number, random: Random, originCount = Infinity): RandomNetwork {
  const stubs: number[] = [];
  let nodeCount = 0;
  for (; stubs.length < 2 * size; nodeCount++) {
    stubs.push(...new Array<number>(DEGREES[Math.floor(random() * DEGREES.length)]).fill(nodeCount));
  }
  const ends = shuffled(stubs.slice(0, 2 * size), random);
  const lengthM = Array.from({ length: size }, () => logNormal(random, 141, 127));
  const widthM = lengthM.map(() => Math.max(3, logNormal(random, 10.4, 4)));
  const leaving = Array.from({ length: nodeCount }, (): Step[] => []);
  ends.forEach((node, end) => leaving[node].push({ segment: end >> 1, to: ends[end ^ 1], metres: lengthM[end >> 1] }));

  const origins: number[] = [];
  const routes: number[][][] = [];
  while (routes.length < Math.round(size / 3)) {
    const origin = Math.floor(random() * Math.min(originCount, nodeCount));
    const found = shortestRoutes(leaving, origin, Math.floor(random() * nodeCount));
    if (!found[0]?.length) continue;
    origins.push(origin);
    routes.push(found);
  }
  return { lengthM, widthM, freeMinutes: lengthM.map((metres) => metres * MINUTES_A_METRE), origins, routes };
}

interface Step {
  segment: number;
  to: number;
  metres: number;
}

interface Partial {
  node: number;
  metres: number;
  segment: number;
  before?: Partial;
}

/** Dijkstra's algorithm, with each node settled several times over, by routes without loops. */
function shortestRoutes(leaving: Step[][], origin: number, destination: number): number[][] {
  const settled = new Uint8Array(leaving.length);
  const queue = new FlatQueue<Partial>();
  const routes: number[][] = [];
  const visits = (route: Partial | undefined, node: number): boolean =>
    !!route && (route.node === node || visits(route.before, node));
  const segmentsOf = (route: Partial): number[] => (route.before ? [...segmentsOf(route.before), route.segment] : []);
  queue.push({ node: origin, metres: 0, segment: -1 }, 0);
  for (let route = queue.pop(); route && routes.length < ROUTES_A_PAIR; route = queue.pop()) {
    if (settled[route.node]++ >= ROUTES_A_PAIR) continue;
    if (route.node === destination) routes.push(segmentsOf(route));
    for (const { segment, to, metres } of leaving[route.node]) {
      if (settled[to] >= ROUTES_A_PAIR || visits(route, to)) continue;
      queue.push({ node: to, metres: route.metres + metres, segment, before: route }, route.metres + metres);
    }
  }
  return routes;
}

export function featuresOf(lengthM: number[], widthM: number[]): Float64Array[] {
  const ratio = lengthM.map((metres, s) => metres / widthM[s]);
  return [lengthM.map(() => 1), lengthM, widthM, ratio].map((column) => Float64Array.from(column));
}

/** The equilibrium by evening out two routes at a time. It shares no code with the solver that the estimators use. */
export function simulate(
  network: RandomNetwork,
  theta: number[],
  drivers: number[],
): { flow: number[]; minutes: number[] } {
  const features = featuresOf(network.lengthM, network.widthM);
  const slope = network.lengthM.map((_, s) => sum(theta.map((value, k) => value * features[k][s])));
  const flow = slope.map(() => 0);
  const minutesOn = (route: number[]): number =>
    route.reduce((total, s) => total + network.freeMinutes[s] + slope[s] * flow[s], 0);
  const choices = network.routes.flatMap((routes, pair) => {
    for (const s of routes[0]) flow[s] += drivers[pair];
    const used = routes.map((route, r) => ({ route, drivers: r === 0 ? drivers[pair] : 0 }));
    const without = (a: number[], b: number[]): number[] => a.filter((s) => !b.includes(s));
    return used.flatMap((from, r) =>
      used
        .slice(r + 1)
        .map((to) => ({ from, to, off: without(from.route, to.route), on: without(to.route, from.route) })),
    );
  });
  for (let largest = Infinity; largest > 1e-6;) {
    largest = 0;
    for (const { from, to, off, on } of choices) {
      const steepness = off.reduce((total, s) => total + slope[s], 0) + on.reduce((total, s) => total + slope[s], 0);
      const moved = Math.max(-to.drivers, Math.min(from.drivers, (minutesOn(off) - minutesOn(on)) / steepness));
      from.drivers -= moved;
      to.drivers += moved;
      for (const s of off) flow[s] -= moved;
      for (const s of on) flow[s] += moved;
      largest = Math.max(largest, Math.abs(moved));
    }
  }
  return { flow, minutes: network.routes.map((routes) => Math.min(...routes.map(minutesOn))) };
}

/** With every segment counted. */
export function problemOf(
  network: RandomNetwork,
  drivers: number[],
  counted: number[],
): Problem & Required<Pick<Problem, 'choices'>> {
  const size = counted.length;
  const { first: firstLink, members: links } = packGroups(network.routes.flat());
  const firstRoute = packGroups(network.routes.map((routes) => routes.map(() => 0))).first;
  const features = featuresOf(network.lengthM, network.widthM);
  const origin = Int32Array.from(network.origins);
  return {
    roads: { nodeCount: size, from: new Int32Array(size), to: new Int32Array(size) },
    pairs: { origin, destination: origin },
    drivers: Float64Array.from(drivers),
    choices: { firstRoute, firstLink, links },
    segments: {
      link: Int32Array.from(counted.keys()),
      freeMinutes: Float64Array.from(network.freeMinutes),
      features,
      featuresWithLane: features,
      mostSlope: slopesOf(features, [MOST_THETA, MOST_THETA, MOST_THETA, MOST_THETA]),
      background: new Float64Array(size),
      group: new Int32Array(size),
    },
    counts: counted.map((vehicles, s) => ({ segments: [s], weights: [1], vehicles, site: s })),
    times: [],
  };
}
