import type { Random } from '@modeshare/numerics';
import { ascending, shuffled, uniform } from './draws.js';
import { isArterial, planRoads, type Road, type Segment } from './road-plan.js';
import { shapeTerrain, type Cell, type Point, type Terrain } from './terrain.js';

export interface Street extends Segment {
  line: Point[];
  /** For motor traffic, in both directions together. */
  lanes: number;
  speedKph: number;
  hasBikeLane: boolean;
}

export interface StreetNetwork {
  terrain: Terrain;
  streets: Street[];
}

/** Segments laid out for each street wanted. Taking the surplus away again turns crossroads into T-junctions. */
const SURPLUS = 1.15;
const POINTS_ALONG = [0, 0.25, 0.5, 0.75, 1];

export const junctionKey = (cell: Cell): string => cell.join();

/** Exactly `count` streets, on which cars and bicycles can get from anywhere to anywhere. */
export function growStreets(count: number, acrossM: number, random: Random): StreetNetwork {
  const laidOut = Math.round(count * SURPLUS);
  const terrain = shapeTerrain(laidOut / 2, acrossM, random);
  const remoteness = ({ from, to }: Segment): number => Math.max(terrain.remoteness(from), terrain.remoteness(to));

  // Ring roads come first, so that a dent in the outline does not cut them.
  const inside = ascending(planRoads(terrain), (s) => (s.road.ring ? 0 : remoteness(s))).slice(0, laidOut);
  const { reached, spare } = spanFromCentre(inside, random);
  const outermostFirst = ascending(spare, (segment) => random() - 0.6 * remoteness(segment));
  const segments = thinOut(reached, outermostFirst, count, random);

  const laned = existingLanes(segments, random);
  const streets = segments.map((segment) => ({
    ...segment,
    ...carriageway(segment.road, remoteness(segment)),
    line: POINTS_ALONG.map((part) => terrain.locate(partWay(segment.from, segment.to, part))),
    hasBikeLane: laned.has(segment),
  }));
  return { terrain, streets };
}

export function partWay(from: Cell, to: Cell, part: number): Cell {
  return [from[0] + (to[0] - from[0]) * part, from[1] + (to[1] - from[1]) * part];
}

/**
 * Grows a random spanning tree of two-way roads (Kruskal). It alone connects the city for both modes, so the quiet
 * streets outside it are spare: any of them can go.
 */
function spanFromCentre(segments: Segment[], random: Random): { reached: Segment[]; spare: Segment[] } {
  const parents = new Map<string, string>();
  const rootOf = (key: string): string => {
    const parent = parents.get(key);
    if (parent === undefined) return key;
    const root = rootOf(parent);
    parents.set(key, root);
    return root;
  };
  const twoWay = segments.filter(({ road }) => !road.oneway && road.highway !== 'cycleway');
  const spare: Segment[] = [];
  for (const segment of ascending(twoWay, ({ road }) => (isArterial(road) ? -1 : random()))) {
    const [a, b] = [rootOf(junctionKey(segment.from)), rootOf(junctionKey(segment.to))];
    if (a !== b) parents.set(a, b);
    else if (!isArterial(segment.road)) spare.push(segment);
  }
  const centre = rootOf(junctionKey([0, 0]));
  const isReached = ({ from, to }: Segment): boolean => [from, to].every((end) => rootOf(junctionKey(end)) === centre);
  return { reached: segments.filter(isReached), spare: spare.filter(isReached) };
}

/** Removes spare segments until `count` are left, and makes dead ends of some others. */
function thinOut(segments: Segment[], spare: Segment[], count: number, random: Random): Segment[] {
  const kept = new Set(segments);
  const arms = new Map<string, number>();
  const armsAt = (cell: Cell): number => arms.get(junctionKey(cell)) ?? 0;
  const addArms = (cells: Cell[], change: number): void => {
    for (const cell of cells) arms.set(junctionKey(cell), armsAt(cell) + change);
  };
  for (const { from, to } of segments) addArms([from, to], 1);

  // Crossroads go first, as they are still junctions with an arm fewer.
  for (const fewestArms of [4, 3, 0]) {
    for (const segment of spare) {
      const ends = [segment.from, segment.to];
      if (kept.size > count && ends.every((end) => armsAt(end) >= fewestArms) && kept.delete(segment))
        addArms(ends, -1);
    }
  }
  for (const segment of spare.slice(0, 0.7 * spare.length)) {
    const [from, to] = shuffled([segment.from, segment.to], random);
    if (armsAt(to) < 4 || !kept.delete(segment)) continue;
    addArms([to], -1);
    kept.add({ ...segment, from, to: partWay(from, to, uniform(random, 0.45, 0.7)) });
  }
  return [...kept];
}

/** Short stretches of separate main roads, as a city has before it plans a network. */
function existingLanes(segments: Segment[], random: Random): Set<Segment> {
  const arterials = segments.filter(({ road }) => isArterial(road));
  const stretches = Math.ceil(arterials.length / 80);
  const laned = new Set<Segment>();
  const roadsUsed = new Set<string>();
  for (const { from: middle, road } of shuffled(arterials, random)) {
    if (roadsUsed.size === stretches) break;
    if (roadsUsed.has(road.key)) continue;
    roadsUsed.add(road.key);
    const blocks = uniform(random, 2, 5);
    const isNear = (cell: Cell): boolean => cell.every((value, axis) => Math.abs(value - middle[axis]) <= blocks);
    for (const segment of arterials) {
      if (segment.road.key === road.key && isNear(segment.from) && isNear(segment.to)) laned.add(segment);
    }
  }
  return laned;
}

function carriageway(road: Road, remoteness: number): Pick<Street, 'lanes' | 'speedKph'> {
  switch (road.highway) {
    case 'primary':
      return { lanes: 4, speedKph: remoteness < 0.2 ? 40 : 50 };
    case 'secondary':
      return { lanes: remoteness < 0.6 ? 3 : 2, speedKph: remoteness < 0.4 ? 40 : 50 };
    case 'tertiary':
      return { lanes: 2, speedKph: 40 };
    case 'residential':
      return { lanes: road.oneway ? 1 : 2, speedKph: 30 };
    case 'cycleway':
      return { lanes: 0, speedKph: 0 };
  }
}
