import { memoised } from '@modeshare/numerics';
import { buildHierarchy, NO_ARC, type Hierarchy } from './contraction-hierarchy.js';
import type { DirectedGraph } from './roads.js';
import { Shortcuts } from './shortcuts.js';

/** Searches of one graph share its hierarchy. */
const hierarchyOf = memoised(buildHierarchy);

/** Cheapest routes on a contraction hierarchy: set the costs, then an origin, then ask for its destinations. */
export class ShortestPaths {
  private readonly hierarchy: Hierarchy;
  private readonly shortcuts: Shortcuts;
  /** By rank: the cost from the origin, and the last arc on the way. */
  private readonly distance: Float64Array;
  private readonly via: Int32Array;
  /** By rank: `search` where those hold for climbing alone, and `search + 1` where they are final. */
  private readonly state: Int32Array;
  private readonly stack: Int32Array;
  /** By node: where the route being traced leaves it. */
  private readonly leftAt: Int32Array;
  private search = 0;

  constructor(private readonly roads: DirectedGraph) {
    this.hierarchy = hierarchyOf(roads);
    this.shortcuts = new Shortcuts(this.hierarchy);
    const ranks = this.hierarchy.parent.length;
    this.distance = new Float64Array(ranks);
    this.via = new Int32Array(ranks);
    this.state = new Int32Array(ranks);
    this.stack = new Int32Array(3 * ranks);
    this.leftAt = new Int32Array(roads.nodeCount);
  }

  setCosts(linkCost: Float64Array): void {
    this.shortcuts.setCosts(linkCost);
    this.state.fill(0);
    this.search = 0;
  }

  setOrigin(origin: number): void {
    const { distance, via, state } = this;
    const { departure, parent } = this.hierarchy;
    const { first, arc, upper, cost } = this.shortcuts.up;
    const start = departure[origin];
    this.search += 2;
    for (let rank = start; rank >= 0; rank = parent[rank]) {
      distance[rank] = Infinity;
      state[rank] = this.search;
    }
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

  /** Infinity if there is no route. */
  costTo(destination: number): number {
    const { distance, via, state, stack, search } = this;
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
    const { via, stack, leftAt } = this;
    const { from } = this.roads;
    const { arrival, lower, upper } = this.hierarchy;
    const { first, second } = this.shortcuts;
    let depth = 0;
    for (let arc = via[arrival[destination]]; arc !== NO_ARC; arc = via[arc & 1 ? upper[arc >> 1] : lower[arc >> 1]]) {
      stack[depth++] = arc;
    }
    let end = begin;
    while (depth > 0) {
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
