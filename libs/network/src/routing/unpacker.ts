import { NO_ARC } from './contraction-hierarchy.js';
import type { DirectedGraph } from './roads.js';
import type { Shortcuts } from './shortcuts.js';

/** Turns a route over a hierarchy's arcs into its links. */
export class Unpacker {
  /** The arcs of a route, from its last to its first. */
  readonly stack: Int32Array;
  /** By node: where the route leaves it. */
  private readonly leftAt: Int32Array;

  constructor(
    private readonly roads: DirectedGraph,
    private readonly shortcuts: Shortcuts,
    ranks: number,
  ) {
    this.stack = new Int32Array(3 * ranks);
    this.leftAt = new Int32Array(roads.nodeCount);
  }

  /** Writes the links of the stack's first `count` arcs, from `links[begin]` on. Returns where they end. */
  unpack(count: number, destination: number, links: Int32Array, begin: number): number {
    const { stack, leftAt } = this;
    const { from } = this.roads;
    const { first, second } = this.shortcuts;
    let end = begin;
    for (let depth = count; depth > 0;) {
      let arc = stack[--depth];
      for (; second[arc] !== NO_ARC; arc = first[arc]) stack[depth++] = second[arc];
      const node = from[first[arc]];
      // A loop of links that cost nothing can tie with the direct way. It is cut out.
      const before = leftAt[node];
      if (before >= begin && before < end && from[links[before]] === node) end = before;
      if (node === destination) break;
      leftAt[node] = end;
      links[end++] = first[arc];
    }
    return end;
  }
}
