import { arcsOf, editedStreets, facilityOf, lengthOf, type Scheme, type Street, type StreetMap } from '@modeshare/city';
import { groupBy, headOf, membersOf, streetOf, tailOf } from '@modeshare/network';

/** A shorter piece of track or path is no part of a network. */
const LEAST_PART_M = 1000;
export const NO_PART = -1;

/** It is a path, or has a track in each direction that is open to cycling. */
function isTrafficFree(street: Street): boolean {
  if (street.cycling === 'none' || street.ferry) return false;
  return street.roadClass === 'path' || arcsOf(0, street.cycling).every((side) => facilityOf(street, side) === 'track');
}

/**
 * By junction: its part of today's network of tracks and paths, or `NO_PART`. Parts are numbered after the junctions, so that a
 * list of places can hold both. The streets that a plan must have count as one more part, wherever they lie.
 */
export function existingParts({ junctions, streets }: StreetMap, required: Scheme): Int32Array {
  const arcs = Int32Array.from(
    streets.flatMap((street, s) => (isTrafficFree(streets[street.partOf ?? s]) ? [2 * s, 2 * s + 1] : [])),
  );
  const leaving = groupBy(
    arcs.map((arc) => tailOf(streets, arc)),
    junctions.length,
  );
  const partOf = new Int32Array(junctions.length).fill(NO_PART);
  const isSeen = new Uint8Array(junctions.length);
  for (const start of junctions.keys()) {
    if (isSeen[start]) continue;
    const [nodes, own] = [new Set([start]), new Set<number>()];
    // A set's loop also visits what is added to it.
    for (const node of nodes) {
      isSeen[node] = 1;
      for (const k of membersOf(leaving, node)) {
        own.add(streetOf(arcs[k]));
        nodes.add(headOf(streets, arcs[k]));
      }
    }
    if (lengthOf(streets, own) >= LEAST_PART_M) for (const node of nodes) partOf[node] = junctions.length + start;
  }
  for (const node of editedStreets(required).flatMap((s) => [streets[s].from, streets[s].to]))
    if (partOf[node] === NO_PART) partOf[node] = 2 * junctions.length;
  return partOf;
}

export function nodesAlong(streets: readonly Street[], arcs: Int32Array): number[] {
  return [tailOf(streets, arcs[0]), ...Array.from(arcs, (arc) => headOf(streets, arc))];
}

/** The junctions that a route passes, and the parts of the existing network that it touches. Routes that share a place are joined. */
export function placesAlong(streets: readonly Street[], partOf: Int32Array, arcs: Int32Array): Int32Array {
  const nodes = nodesAlong(streets, arcs);
  return Int32Array.from([...nodes, ...new Set(nodes.map((node) => partOf[node]).filter((part) => part !== NO_PART))]);
}

/** Whether each of some things can be reached from any other, through those that `meet`. */
export function areJoined<T>(all: readonly T[], meet: (one: T, other: T) => boolean): boolean {
  const reached = new Set(all.slice(0, 1));
  for (const one of reached) for (const other of all) if (!reached.has(other) && meet(one, other)) reached.add(other);
  return reached.size === all.length;
}
