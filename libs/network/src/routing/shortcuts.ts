import { NO_ARC, type Hierarchy } from './contraction-hierarchy.js';

/** An arc is dropped only for a way round that is cheaper by more than rounding. */
const SURELY_LESS = 1 - 1e-12;

/** The arcs of a hierarchy under one set of link costs. */
export class Shortcuts {
  readonly cost: Float64Array;
  /** An arc is two lower arcs, one after the other; or else `second` is `NO_ARC` and `first` is a link. */
  readonly first: Int32Array;
  readonly second: Int32Array;
  /** The arcs down to rank r that a cheapest route may take are entries `firstDown[r]` to `firstDown[r + 1] − 1`. */
  readonly firstDown: Int32Array;
  readonly downArc: Int32Array;
  readonly downFrom: Int32Array;
  readonly downCost: Float64Array;
  private readonly bypass: Float64Array;

  constructor(private readonly hierarchy: Hierarchy) {
    const edgeCount = hierarchy.upper.length;
    this.cost = new Float64Array(2 * edgeCount);
    this.first = new Int32Array(2 * edgeCount);
    this.second = new Int32Array(2 * edgeCount);
    this.firstDown = new Int32Array(hierarchy.firstEdge.length);
    this.downArc = new Int32Array(edgeCount);
    this.downFrom = new Int32Array(edgeCount);
    this.downCost = new Float64Array(edgeCount);
    this.bypass = new Float64Array(edgeCount);
  }

  setCosts(linkCost: Float64Array): void {
    const { cost, first } = this;
    const { arcOfLink, parent } = this.hierarchy;
    cost.fill(Infinity);
    this.second.fill(NO_ARC);
    this.bypass.fill(Infinity);
    for (let link = 0; link < linkCost.length; link++) {
      const arc = arcOfLink[link];
      if (arc === NO_ARC || linkCost[link] >= cost[arc]) continue;
      cost[arc] = linkCost[link];
      first[arc] = link;
    }
    for (let rank = 0; rank < parent.length; rank++) this.bridge(rank);
    for (let rank = 0; rank < parent.length; rank++) this.listDown(rank);
  }

  /** Lowers the cost between each two of a rank's higher neighbours to that of the way through it. */
  private bridge(rank: number): void {
    const { cost, first, second } = this;
    const { firstEdge, upper } = this.hierarchy;
    const end = firstEdge[rank + 1];
    for (let low = firstEdge[rank]; low < end - 1; low++) {
      const toLow = cost[2 * low];
      const fromLow = cost[2 * low + 1];
      let edge = firstEdge[upper[low]];
      for (let high = low + 1; high < end; high++) {
        while (upper[edge] !== upper[high]) edge++;
        const climbing = fromLow + cost[2 * high];
        if (climbing < cost[2 * edge]) {
          cost[2 * edge] = climbing;
          first[2 * edge] = 2 * low + 1;
          second[2 * edge] = 2 * high;
        }
        const descending = cost[2 * high + 1] + toLow;
        if (descending < cost[2 * edge + 1]) {
          cost[2 * edge + 1] = descending;
          first[2 * edge + 1] = 2 * high + 1;
          second[2 * edge + 1] = 2 * low;
        }
      }
    }
  }

  /** Leaves out each arc down to a rank that is dearer than the way by another of its higher neighbours. */
  private listDown(rank: number): void {
    const { cost, bypass } = this;
    const { firstEdge, upper } = this.hierarchy;
    const end = firstEdge[rank + 1];
    let count = this.firstDown[rank];
    for (let low = firstEdge[rank]; low < end; low++) {
      const fromLow = cost[2 * low + 1];
      let least = bypass[low];
      let edge = firstEdge[upper[low]];
      for (let high = low + 1; high < end; high++) {
        while (upper[edge] !== upper[high]) edge++;
        const byHigh = cost[2 * edge] + cost[2 * high + 1];
        if (byHigh < least) least = byHigh;
        const byLow = cost[2 * edge + 1] + fromLow;
        if (byLow < bypass[high]) bypass[high] = byLow;
      }
      if (fromLow === Infinity || least < SURELY_LESS * fromLow) continue;
      this.downArc[count] = 2 * low + 1;
      this.downFrom[count] = upper[low];
      this.downCost[count++] = fromLow;
    }
    this.firstDown[rank + 1] = count;
  }
}
