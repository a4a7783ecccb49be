import { NO_ARC, type Hierarchy } from './contraction-hierarchy.js';
import type { UsefulArcs } from './shortcuts.js';

/** By rank: the cost of the best way that was found, and its last arc. */
export interface SearchTree {
  distance: Float64Array;
  via: Int32Array;
}

/** Fills in `start` and the ranks above it on its chain, by ways that only climb. With the arcs down, it searches backward. */
export function searchUpward(
  { parent }: Hierarchy,
  { first, arc, upper, cost }: UsefulArcs,
  start: number,
  { distance, via }: SearchTree,
): void {
  for (let rank = start; rank >= 0; rank = parent[rank]) distance[rank] = Infinity;
  distance[start] = 0;
  via[start] = NO_ARC;
  for (let rank = start; rank >= 0; rank = parent[rank]) {
    const reached = distance[rank];
    if (reached === Infinity) continue;
    for (let i = first[rank], end = first[rank + 1]; i < end; i++) {
      const through = reached + cost[i];
      if (through < distance[upper[i]]) {
        distance[upper[i]] = through;
        via[upper[i]] = arc[i];
      }
    }
  }
}
