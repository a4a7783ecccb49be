import { hierarchyOf, NO_ARC, type Hierarchy } from './contraction-hierarchy.js';
import { LEAST_DISSECTED } from './node-order.js';
import type { DirectedGraph } from './roads.js';
import { Shortcuts } from './shortcuts.js';
import { ShortestPaths } from './shortest-paths.js';
import { Unpacker } from './unpacker.js';
import { searchUpward, type SearchTree } from './upward-search.js';

/** With more pairs than this from each origin, their destinations share most of one sweep down the hierarchy. */
const MOST_PAIRS_AN_ORIGIN = 50;

export type PathSearch = Pick<ShortestPaths, keyof ShortestPaths>;

/** The quicker search for some pairs of nodes. */
export function pathSearchFor(
  roads: DirectedGraph,
  pairs: { origin: Int32Array; destination: Int32Array },
): PathSearch {
  const isSparse = pairs.origin.length <= MOST_PAIRS_AN_ORIGIN * new Set(pairs.origin).size;
  return isSparse && roads.nodeCount >= LEAST_DISSECTED
    ? new HubLabels(roads, pairs.destination)
    : new ShortestPaths(roads);
}

/**
 * Cheapest routes to some destinations. Each is searched from only once under a set of costs, and keeps the costs from the
 * ranks of its chain as a label. A route's top is then the best of the ranks that are also on its origin's chain.
 */
export class HubLabels implements PathSearch {
  private readonly hierarchy: Hierarchy;
  private readonly shortcuts: Shortcuts;
  private readonly unpacker: Unpacker;
  private readonly fromOrigin: SearchTree;
  private readonly backward: SearchTree;
  /** By rank: how many lie above it on its chain. A label has an entry for each depth, from the top down. */
  private readonly depth: Int32Array;
  /** By depth, with −1 after its end. */
  private readonly originsChain: Int32Array;
  /** By node: its label's first entry, and 1 if that is for the present costs. */
  private readonly labelAt: Int32Array;
  private readonly isCurrent: Uint8Array;
  /** By entry: a rank, and the cost and first arc of the way down from it. */
  private readonly hub: Int32Array;
  private readonly cost: Float64Array;
  private readonly arc: Int32Array;
  private top = 0;

  constructor(roads: DirectedGraph, destinations: Int32Array) {
    this.hierarchy = hierarchyOf(roads);
    const { parent, arrival } = this.hierarchy;
    const ranks = parent.length;
    this.shortcuts = new Shortcuts(this.hierarchy);
    this.unpacker = new Unpacker(roads, this.shortcuts, ranks);
    this.fromOrigin = { distance: new Float64Array(ranks), via: new Int32Array(ranks) };
    this.backward = { distance: new Float64Array(ranks), via: new Int32Array(ranks) };
    this.depth = new Int32Array(ranks);
    for (let rank = ranks - 1; rank >= 0; rank--)
      if (parent[rank] >= 0) this.depth[rank] = this.depth[parent[rank]] + 1;
    this.originsChain = new Int32Array(ranks + 1);

    this.labelAt = new Int32Array(roads.nodeCount);
    this.isCurrent = new Uint8Array(roads.nodeCount);
    let entries = 0;
    for (const node of new Set(destinations)) {
      this.labelAt[node] = entries;
      entries += this.depth[arrival[node]] + 1;
    }
    this.hub = new Int32Array(entries);
    this.cost = new Float64Array(entries);
    this.arc = new Int32Array(entries);
  }

  setCosts(linkCost: Float64Array): void {
    this.shortcuts.setCosts(linkCost);
    this.isCurrent.fill(0);
  }

  setOrigin(origin: number): void {
    const { depth, originsChain } = this;
    const { departure, parent } = this.hierarchy;
    originsChain[depth[departure[origin]] + 1] = -1;
    for (let rank = departure[origin]; rank >= 0; rank = parent[rank]) originsChain[depth[rank]] = rank;
    searchUpward(this.hierarchy, this.shortcuts.up, departure[origin], this.fromOrigin);
  }

  /** Infinity if there is no route. */
  costTo(destination: number): number {
    if (!this.isCurrent[destination]) this.label(destination);
    const { hub, cost, originsChain } = this;
    const { distance } = this.fromOrigin;
    const first = this.labelAt[destination];
    const deepest = this.depth[this.hierarchy.arrival[destination]];
    let least = Infinity;
    for (let k = 0; k <= deepest && hub[first + k] === originsChain[k]; k++) {
      const through = distance[originsChain[k]] + cost[first + k];
      if (through < least) {
        least = through;
        this.top = originsChain[k];
      }
    }
    return least;
  }

  /** Writes the links of the cheapest route, which must exist, from `links[begin]` on. Returns where they end. */
  trace(destination: number, links: Int32Array, begin: number): number {
    this.costTo(destination);
    const { depth, top, arc: down } = this;
    const { via } = this.fromOrigin;
    const { stack } = this.unpacker;
    const { lower } = this.hierarchy;
    const first = this.labelAt[destination];
    let count = 0;
    for (let arc = down[first + depth[top]]; arc !== NO_ARC; arc = down[first + depth[lower[arc >> 1]]])
      stack[count++] = arc;
    stack.subarray(0, count).reverse();
    for (let arc = via[top]; arc !== NO_ARC; arc = via[lower[arc >> 1]]) stack[count++] = arc;
    return this.unpacker.unpack(count, destination, links, begin);
  }

  private label(destination: number): void {
    const { depth, backward } = this;
    const { arrival, parent } = this.hierarchy;
    searchUpward(this.hierarchy, this.shortcuts.down, arrival[destination], backward);
    for (let rank = arrival[destination]; rank >= 0; rank = parent[rank]) {
      const entry = this.labelAt[destination] + depth[rank];
      this.hub[entry] = rank;
      this.cost[entry] = backward.distance[rank];
      this.arc[entry] = backward.via[rank];
    }
    this.isCurrent[destination] = 1;
  }
}
