import { didYouMean, InputError } from '@modeshare/diagnostics';
import { headsOf, lineLengthM, type Arcs, type LonLat } from '@modeshare/network';
import { groupByKey } from '@modeshare/numerics';
import type { Direction, DrivingSide, Facility, Way } from './way.js';

/** The part of a way from one junction to the next: what a lane is built on. */
export interface Street extends Omit<Way, 'nodeIds'> {
  from: number;
  to: number;
  lengthM: number;
  /** Its lane is a scheme's, and so comes out of the width that cars have today. */
  hasNewLane?: boolean;
  /** What a scheme has added to that width, by moving its kerbs or from its parking. */
  widenedM?: number;
  /** It is one-way for cars, and a new lane takes the width of one though it serves both directions, as in the paper's model. */
  sharesOneLane?: boolean;
  /** Where a scheme shares out its width anew: the street as it was before any scheme. */
  asMapped?: Street;
  /** A modal filter keeps cars from driving through it. */
  isFiltered?: boolean;
  /** Buses run along it. */
  hasBuses?: boolean;
  /** At or near a traffic count: the vehicles an hour each way that are not modelled trips. */
  backgroundFlow?: number;
  /** Its counted traffic is too heavy to cycle with, whatever its class. */
  heavyTraffic?: boolean;
  /** The directions in which a give-way or stop sign stands before the junction at the end. */
  givesWay?: Direction;
  /** Signals that belong to no junction, such as those of a crossing. */
  midBlockSignals?: number;
  /** The map has a bollard or the like on it, which keeps cars from driving through. */
  hasBollard?: boolean;
  /** Gates, chicanes and the like, at which a cyclist must slow or get off. */
  cycleBarriers?: number;
  /** In per cent, uphill along the line, over equal steps of it. Absent where heights are not known. */
  gradients?: number[];
  /** In the city of an earlier year: the year in which this path opens. */
  opens?: number;
  /** Signalled crossings that a scheme puts across it, at which cars wait. */
  newCrossings?: number;
  /**
   * It stands for a part of this other street, so that cyclists can reach a new path that joins part of the way along.
   * It has no cars, and takes its traffic and its facilities from the whole.
   */
  partOf?: number;
  /** Of a part: the street, or the earlier part, in place of which cyclists ride it and its fellows. */
  replaces?: number;
}

/** At a `priority` junction the minor road gives way. At one with `none`, such as a merge, nobody waits. */
export const JUNCTION_CONTROLS = ['signal', 'roundabout', 'all-way-stop', 'priority', 'none'] as const;
export type JunctionControl = (typeof JUNCTION_CONTROLS)[number];

/** Where streets end. */
export interface Junction {
  /** The file's own id of the node, or ''. */
  id: string;
  place: LonLat;
  /** Where the file or a correction gives it. A `roundabout` here is one that is drawn as a single point. */
  control?: JunctionControl;
  /** A scheme lets cyclists cross and turn here apart from the traffic. */
  isProtected?: boolean;
}

export interface StreetMap {
  /** A node of a graph of the streets is a position in these. */
  junctions: Junction[];
  streets: Street[];
  /** Each is two or more arcs that cars may not drive along one straight after another. */
  bannedTurns?: number[][];
  /** The right, if it is not given. */
  drivingSide?: DrivingSide;
}

/** A way that is split gives streets with ids such as `123/1` and `123/2`. */
export function splitIntoStreets(ways: readonly Way[]): StreetMap {
  const keys = ways.map((way) => way.line.map((point, i) => way.nodeIds?.[i] || `@${point[0]},${point[1]}`));
  const uses = new Map<string, number>();
  for (const wayKeys of keys) {
    wayKeys.forEach((key, i) => key !== wayKeys[i - 1] && uses.set(key, (uses.get(key) ?? 0) + 1));
  }

  const map: StreetMap = { junctions: [], streets: [] };
  const nodeOfKey = new Map<string, number>();
  ways.forEach(({ nodeIds, ...way }, w) => {
    const nodeAt = (i: number): number => {
      const known = nodeOfKey.get(keys[w][i]);
      if (known !== undefined) return known;
      nodeOfKey.set(keys[w][i], map.junctions.length);
      return map.junctions.push({ id: nodeIds?.[i] ?? '', place: way.line[i] }) - 1;
    };
    const cuts = [0];
    for (let i = 1; i < way.line.length; i++) {
      const isCut = i === way.line.length - 1 || uses.get(keys[w][i]) !== 1;
      const repeated = i === cuts[cuts.length - 1] + 1 && keys[w][i] === keys[w][i - 1];
      if (repeated) cuts[cuts.length - 1] = i;
      else if (isCut) cuts.push(i);
    }
    for (let part = 1; part < cuts.length; part++) {
      const line = way.line.slice(cuts[part - 1], cuts[part] + 1);
      const id = cuts.length > 2 ? `${way.id}/${part}` : way.id;
      const [from, to] = [nodeAt(cuts[part - 1]), nodeAt(cuts[part])];
      map.streets.push({ ...way, id, line, from, to, lengthM: lineLengthM(line) });
    }
  });
  return map;
}

/** In metres. */
export function lengthOf(streets: readonly Street[], some: Iterable<number>): number {
  let lengthM = 0;
  for (const s of some) lengthM += streets[s].lengthM;
  return lengthM;
}

/** The arcs of street `s` that run in a direction. */
export function arcsOf(s: number, direction: Direction): number[] {
  if (direction === 'both') return [2 * s, 2 * s + 1];
  return direction === 'none' ? [] : [direction === 'forward' ? 2 * s : 2 * s + 1];
}

/** The streets that cyclists no longer use, each with the parts that they ride instead, in order along it. */
export function replacedStreets(streets: readonly Street[]): Map<number | undefined, number[]> {
  return groupByKey(
    [...streets.keys()].filter((s) => streets[s].replaces !== undefined),
    (s) => streets[s].replaces,
  );
}

/** What a cyclist has in the direction of an arc. */
export function facilityOf({ facilities, cycleway }: Way, arc: number): Facility {
  return facilities?.[arc & 1] ?? cycleway;
}

/** The arcs that a mode may use, in the order of their streets. */
export function arcsFor({ junctions, streets }: StreetMap, mode: 'driving' | 'cycling'): Arcs {
  const open: number[] = [];
  streets.forEach((street, s) => open.push(...arcsOf(s, street[mode])));
  const [arc, heads] = [new Int32Array(open), headsOf(streets)];
  return { nodeCount: junctions.length, arc, tail: arc.map((a) => heads[a ^ 1]), head: arc.map((a) => heads[a]) };
}

/** Those with a name, in any case, or the one with an id. */
export function streetsNamed(streets: readonly Street[], name: string): number[] {
  const key = name.trim().toLowerCase();
  const found = [...streets.keys()].filter((s) => streets[s].name.toLowerCase() === key || streets[s].id === name);
  if (found.length === 0 || key === '')
    throw new InputError(
      `No street is called "${name}".${didYouMean(name, [...new Set(streets.map((street) => street.name))])}`,
    );
  return found;
}
