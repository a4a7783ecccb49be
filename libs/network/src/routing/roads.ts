/** Directed links between nodes numbered from 0. Links may be parallel. */
export interface DirectedGraph {
  nodeCount: number;
  from: Int32Array;
  to: Int32Array;
  /** 1 for a node that routes may start or end at but not pass through. */
  centroid?: Uint8Array;
}
