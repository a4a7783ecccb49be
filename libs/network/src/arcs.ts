/** A street, as far as a graph knows it. */
export interface Edge {
  from: number;
  to: number;
}

/** An arc is a street in one direction: 2s runs along street s's line, and 2s + 1 against it. */
export function streetOf(arc: number): number {
  return arc >> 1;
}

export function tailOf(streets: readonly Edge[], arc: number): number {
  return arc & 1 ? streets[arc >> 1].to : streets[arc >> 1].from;
}

export function headOf(streets: readonly Edge[], arc: number): number {
  return tailOf(streets, arc ^ 1);
}

/** By arc. A loop over a whole city reads this several times faster than it does the streets. */
export function headsOf(streets: readonly Edge[]): Int32Array {
  const heads = new Int32Array(2 * streets.length);
  for (let s = 0; s < streets.length; s++) {
    heads[2 * s] = streets[s].to;
    heads[2 * s + 1] = streets[s].from;
  }
  return heads;
}

/** A directed graph on a street map's nodes. */
export interface Arcs {
  nodeCount: number;
  arc: Int32Array;
  tail: Int32Array;
  head: Int32Array;
}
