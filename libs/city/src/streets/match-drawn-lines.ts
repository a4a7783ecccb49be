import { distanceM, PointIndex, type LonLat, type Point } from '@modeshare/network';
import { dot } from '@modeshare/numerics';
import type { Street } from './street-map.js';

/** Lines are compared in bits of at most this length. */
const BIT_M = 10;
/** How far a drawn line may lie from its street. */
export const SNAP_DISTANCE_M = 20;
/** The cosine of the widest angle between a drawn line and its street. */
const ALIGNED = Math.cos(Math.PI / 4);
/** A street gets a lane when this share of it is drawn over. */
const DRAWN_SHARE = 0.5;

/** A line that a user has drawn. */
export interface DrawnLine {
  line: LonLat[];
  /** The id of the street that it stands for, or ''. */
  id: string;
  /** For a project: its name, and on the first of a feature's lines the feature's cost. */
  name?: string;
  cost?: number;
}

interface Bit {
  from: LonLat;
  to: LonLat;
  middle: LonLat;
}

type Overlay = (drawn: { line: LonLat[] }[]) => { under: number[]; strayM: number };

/** Finds the streets, in order, that some lines stand for or are drawn over, and the length that is over none. */
export function streetMatcher(streets: Street[]): (drawn: DrawnLine[]) => { streets: number[]; strayM: number } {
  const byId = new Map(streets.map((street, s) => [`${street.id} ${street.line}`, s]));
  let overlay: Overlay | undefined;
  return (drawn) => {
    const named = drawn.flatMap(({ id, line }) => byId.get(`${id} ${line}`) ?? []);
    const freehand = drawn.filter(({ id, line }) => !byId.has(`${id} ${line}`));
    const { under, strayM } =
      freehand.length > 0 ? (overlay ??= overlayOn(streets))(freehand) : { under: [], strayM: 0 };
    return { streets: [...new Set([...named, ...under])].sort((a, b) => a - b), strayM };
  };
}

/** Each bit of a drawn line counts for the nearest street for cars that runs the same way. */
export function overlayOn(streets: Street[]): Overlay {
  const bits = streets.flatMap((street, s) =>
    street.driving === 'none' ? [] : bitsOf(street.line).map((bit) => ({ ...bit, s })),
  );
  const index = new PointIndex(bits.map(({ middle }) => middle));
  return (drawn) => {
    const drawnM = new Map<number, number>();
    for (const bit of drawn.flatMap(({ line }) => bitsOf(line))) {
      let best = { s: -1, awayM: SNAP_DISTANCE_M };
      for (const candidate of index.near(bit.middle, SNAP_DISTANCE_M + BIT_M).map((i) => bits[i])) {
        const awayM = distanceAlongside(bit, candidate, index.flat);
        if (awayM < best.awayM) best = { s: candidate.s, awayM };
      }
      drawnM.set(best.s, (drawnM.get(best.s) ?? 0) + distanceM(bit.from, bit.to));
    }

    const under: number[] = [];
    let strayM = 0;
    for (const [s, lengthM] of drawnM) {
      if (s >= 0 && lengthM >= DRAWN_SHARE * streets[s].lengthM) under.push(s);
      else strayM += lengthM;
    }
    return { under, strayM };
  };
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

/** From the middle of a drawn bit to a street's bit; Infinity if they do not run the same way. */
function distanceAlongside(drawn: Bit, street: Bit, flat: (place: LonLat) => Point): number {
  const vector = (from: LonLat, to: LonLat): Point => [flat(to)[0] - flat(from)[0], flat(to)[1] - flat(from)[1]];
  const [along, heading] = [vector(street.from, street.to), vector(drawn.from, drawn.to)];
  if (Math.abs(dot(along, heading)) < ALIGNED * Math.hypot(...along) * Math.hypot(...heading)) return Infinity;
  const offset = vector(street.from, drawn.middle);
  const share = Math.min(1, Math.max(0, dot(offset, along) / dot(along, along)));
  return Math.hypot(offset[0] - share * along[0], offset[1] - share * along[1]);
}
