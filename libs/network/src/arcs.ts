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

/** A directed graph on a street map's nodes. */
export interface Arcs {
  nodeCount: number;
  arc: Int32Array;
  tail: Int32Array;
  head: Int32Array;
}
