import Flatbush from 'flatbush';
import { boxOf, distanceM, PointIndex, type LonLat, type Point } from '@modeshare/network';
import { dot, groupByKey, sum } from '@modeshare/numerics';
import type { Street } from './street-map.js';

/** Lines are compared in bits of at most this length. */
const BIT_M = 10;
/** How far a drawn line may lie from its street. */
export const SNAP_DISTANCE_M = 20;
/** The cosine of the widest angle between a drawn line and its street. */
const ALIGNED = Math.cos(Math.PI / 4);
/** A street gets a lane when this share of it is drawn over. */
const DRAWN_SHARE = 0.5;
/** A line that leaves the streets for more than this is over open ground. Less is a junction, or a corner that is cut. */
const OPEN_GROUND_M = 40;
/** A line that keeps to the streets for this long, and on average this near, is meant for them. */
const [SCRAP_M, TRACED_M] = [200, 5];
/** The length of a degree of latitude, rounded down. */
const DEGREE_M = 110_000;

/** A line that a user has drawn. */
export interface DrawnLine {
  line: LonLat[];
  /** The id of the street that it stands for, or ''. */
  id: string;
  /** Of a project or a path. A project has its feature's cost on the first of its lines. */
  name?: string;
  cost?: number;
}

interface Bit {
  from: LonLat;
  to: LonLat;
  middle: LonLat;
}

/** A bit of a drawn line, and the street that it runs along, or −1. */
export interface Alongside {
  street: number;
  lengthM: number;
  awayM: number;
  /** It runs against the street's own line. */
  isReversed: boolean;
}

/** The streets that are drawn over, and the length of line that is over none. */
export interface Overlay {
  under: number[];
  strayM: number;
}

/** Finds the streets, in order, that some lines stand for or are drawn over, and the length that is over none. */
export function streetMatcher(streets: Street[]): (drawn: DrawnLine[]) => { streets: number[]; strayM: number } {
  const match = lineMatcher(streets);
  return (drawn) => {
    const { under, strayM } = drawnOver(streets, drawn.flatMap(match));
    return { streets: under, strayM };
  };
}

export function overlayOn(streets: Street[]): (drawn: { line: LonLat[] }[]) => Overlay {
  const match = lineMatcher(streets);
  return (drawn) =>
    drawnOver(
      streets,
      drawn.flatMap(({ line }) => match({ line, id: '' })),
    );
}

/**
 * A line with a street's id and points stands for that street. Each bit of any other counts for the nearest street for cars
 * that runs the same way. Where all the lines are `known`, only the streets near them are indexed.
 */
export function lineMatcher(streets: Street[], known?: DrawnLine[]): (drawn: DrawnLine) => Alongside[] {
  let byId: Map<string, number[]> | undefined;
  let freehand: ((line: LonLat[]) => Alongside[]) | undefined;
  return ({ id, line }) => {
    for (const street of (id && (byId ??= groupByKey(streets.keys(), (s) => streets[s].id)).get(id)) || []) {
      const way = [line, line.toReversed()].map(String).indexOf(String(streets[street].line));
      if (way >= 0) return [{ street, lengthM: streets[street].lengthM, awayM: 0, isReversed: way === 1 }];
    }
    return (freehand ??= bitMatcher(streets, known ? streetsNear(streets, known) : [...streets.keys()]))(line);
  };
}

/** In order of the streets. */
export function drawnOver(streets: Street[], bits: Alongside[]): Overlay {
  const drawnM = new Map<number, number>();
  for (const { street, lengthM } of bits) drawnM.set(street, (drawnM.get(street) ?? 0) + lengthM);
  const under: number[] = [];
  let strayM = 0;
  for (const [s, lengthM] of drawnM) {
    if (s >= 0 && lengthM >= DRAWN_SHARE * streets[s].lengthM) under.push(s);
    else strayM += lengthM;
  }
  return { under: under.sort((a, b) => a - b), strayM };
}

/** A line's bits, where a short run along streets that it only passes, between longer ones over open ground, counts for none. */
export function withoutScraps(bits: Alongside[]): Alongside[] {
  const lengthM = (run: Alongside[] = []): number => sum(run.map((bit) => bit.lengthM));
  const isOpen = (run: Alongside[]): boolean => run.every(({ street }) => street < 0) && lengthM(run) > OPEN_GROUND_M;
  const runs = runsOf(
    runsOf(bits, ({ street }) => street < 0),
    isOpen,
  ).map((run) => run.flat());
  return runs.flatMap((run, k) => {
    const isTraced =
      lengthM(run) >= SCRAP_M && sum(run.map((bit) => bit.awayM * bit.lengthM)) <= TRACED_M * lengthM(run);
    const isScrap = !isTraced && lengthM(run) < lengthM(runs[k - 1]) + lengthM(runs[k + 1]);
    return isScrap ? run.map((bit) => ({ ...bit, street: -1 })) : run;
  });
}

/** Neighbours that are alike by a test, together. */
function runsOf<T>(items: T[], test: (item: T) => boolean): T[][] {
  const runs: T[][] = [];
  items.forEach((item, i) => {
    if (i > 0 && test(item) === test(items[i - 1])) runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs;
}

/** Those whose box is within reach of a segment's box. */
function streetsNear(streets: Street[], drawn: DrawnLine[]): number[] {
  const boxes = drawn.flatMap(({ line }) => line.slice(1).map((end, i) => boxOf([line[i], end])));
  const tree = new Flatbush(boxes.length);
  const up = SNAP_DISTANCE_M / DEGREE_M;
  for (const [west, south, east, north] of boxes) {
    const across = (2 * up) / Math.cos((south * Math.PI) / 180);
    tree.add(west - across, south - up, east + across, north + up);
  }
  tree.finish();
  return [...streets.keys()].filter((s) => tree.search(...boxOf(streets[s].line)).length > 0);
}

function bitMatcher(streets: Street[], among: number[]): (line: LonLat[]) => Alongside[] {
  const bitsOn = (s: number): Bit[] =>
    streets[s].driving === 'none' && !streets[s].hasBollard ? [] : bitsOf(streets[s].line);
  const bits = among.flatMap((s) => bitsOn(s).map((bit) => ({ ...bit, s })));
  // The plane is the same whichever streets are indexed, so that a line's match does not depend on the other lines.
  const centre = bitsOn(
    Math.max(
      0,
      streets.findIndex((_, s) => bitsOn(s).length > 0),
    ),
  ).at(0)?.middle;
  const middles = bits.map(({ middle }) => middle);
  const index = bits.length > 0 ? new PointIndex(middles, centre) : undefined;
  return (line) =>
    bitsOf(line).map((bit) => {
      let best = { street: -1, awayM: SNAP_DISTANCE_M, isReversed: false };
      for (const i of index?.near(bit.middle, SNAP_DISTANCE_M + BIT_M) ?? []) {
        const beside = index && besideOf(bit, bits[i], index.flat);
        if (beside && beside.awayM < best.awayM) best = { street: bits[i].s, ...beside };
      }
      return { ...best, lengthM: distanceM(bit.from, bit.to) };
    });
}

function bitsOf(line: LonLat[]): Bit[] {
  return line.slice(1).flatMap((end, i) => {
    const start = line[i];
    // A line that strays across the globe is cut more coarsely; it will match nothing.
    const count = Math.min(Math.ceil(distanceM(start, end) / BIT_M), 5000);
    const at = (step: number): LonLat => [
      start[0] + ((end[0] - start[0]) * step) / count,
      start[1] + ((end[1] - start[1]) * step) / count,
    ];
    return Array.from({ length: count }, (_, step) => ({ from: at(step), to: at(step + 1), middle: at(step + 0.5) }));
  });
}

/** From the middle of a drawn bit to a street's bit, if they run the same way or opposite ways. */
function besideOf(
  drawn: Bit,
  street: Bit,
  flat: (place: LonLat) => Point,
): { awayM: number; isReversed: boolean } | undefined {
  const vector = (from: LonLat, to: LonLat): Point => [flat(to)[0] - flat(from)[0], flat(to)[1] - flat(from)[1]];
  const [along, heading] = [vector(street.from, street.to), vector(drawn.from, drawn.to)];
  if (Math.abs(dot(along, heading)) < ALIGNED * Math.hypot(...along) * Math.hypot(...heading)) return undefined;
  const offset = vector(street.from, drawn.middle);
  const share = Math.min(1, Math.max(0, dot(offset, along) / dot(along, along)));
  const awayM = Math.hypot(offset[0] - share * along[0], offset[1] - share * along[1]);
  return { awayM, isReversed: dot(along, heading) < 0 };
}
