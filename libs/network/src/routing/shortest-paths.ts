import { hierarchyOf, NO_ARC, type Hierarchy } from './contraction-hierarchy.js';
import type { DirectedGraph } from './roads.js';
import { Shortcuts } from './shortcuts.js';
import { Unpacker } from './unpacker.js';
import { searchUpward, type SearchTree } from './upward-search.js';

/** Cheapest routes on a contraction hierarchy: set the costs, then an origin, then ask for its destinations. */
export class ShortestPaths {
  private readonly hierarchy: Hierarchy;
  private readonly shortcuts: Shortcuts;
  private readonly unpacker: Unpacker;
  private readonly fromOrigin: SearchTree;
  /** By rank: `search` where that tree holds for climbing alone, and `search + 1` where it is final. */
  private readonly state: Int32Array;
  private readonly stack: Int32Array;
  private search = 0;

  constructor(roads: DirectedGraph) {
    this.hierarchy = hierarchyOf(roads);
    this.shortcuts = new Shortcuts(this.hierarchy);
    const ranks = this.hierarchy.parent.length;
    this.unpacker = new Unpacker(roads, this.shortcuts, ranks);
    this.fromOrigin = { distance: new Float64Array(ranks), via: new Int32Array(ranks) };
    this.state = new Int32Array(ranks);
    this.stack = new Int32Array(ranks);
  }

  setCosts(linkCost: Float64Array): void {
    this.shortcuts.setCosts(linkCost);
    this.state.fill(0);
    this.search = 0;
  }

  setOrigin(origin: number): void {
    const { departure, parent } = this.hierarchy;
    this.search += 2;
    for (let rank = departure[origin]; rank >= 0; rank = parent[rank]) this.state[rank] = this.search;
    searchUpward(this.hierarchy, this.shortcuts.up, departure[origin], this.fromOrigin);
  }

  /** Infinity if there is no route. */
  costTo(destination: number): number {
    const { state, stack, search } = this;
    const { distance, via } = this.fromOrigin;
    const { arrival, parent } = this.hierarchy;
    const { first, arc, upper, cost } = this.shortcuts.down;
    let depth = 0;
    for (let rank = arrival[destination]; rank >= 0 && state[rank] <= search; rank = parent[rank])
      stack[depth++] = rank;
    while (depth > 0) {
      const rank = stack[--depth];
      let least = state[rank] === search ? distance[rank] : Infinity;
      for (let i = first[rank], end = first[rank + 1]; i < end; i++) {
        const through = distance[upper[i]] + cost[i];
        if (through < least) {
          least = through;
          via[rank] = arc[i];
        }
      }
      distance[rank] = least;
      state[rank] = search + 1;
    }
    return distance[arrival[destination]];
  }

  /** Writes the links of the route that `costTo` found, from `links[begin]` on. Returns where they end. */
  trace(destination: number, links: Int32Array, begin: number): number {
    const { via } = this.fromOrigin;
    const { stack } = this.unpacker;
    const { arrival, lower, upper } = this.hierarchy;
    let count = 0;
    for (let arc = via[arrival[destination]]; arc !== NO_ARC; arc = via[arc & 1 ? upper[arc >> 1] : lower[arc >> 1]])
      stack[count++] = arc;
    return this.unpacker.unpack(count, destination, links, begin);
  }
}
