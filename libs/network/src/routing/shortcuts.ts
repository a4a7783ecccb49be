import { NO_ARC, type Hierarchy } from './contraction-hierarchy.js';

/** An arc is dropped only for a way round that is cheaper by more than rounding. */
const SURELY_LESS = 1 - 1e-12;

/** The arcs up from rank r, or down to it, that a cheapest route may take are entries `first[r]` to `first[r + 1] − 1`. */
export interface UsefulArcs {
  first: Int32Array;
  arc: Int32Array;
  upper: Int32Array;
  cost: Float64Array;
}

/** The arcs of a hierarchy under one set of link costs. */
export class Shortcuts {
  readonly cost: Float64Array;
  /** An arc is two lower arcs, one after the other; or else `second` is `NO_ARC` and `first` is a link. */
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly up: UsefulArcs;
  readonly down: UsefulArcs;
  /** By arc: the cost of the cheapest way between its ends, through any ranks. */
  private readonly least: Float64Array;

  constructor(private readonly hierarchy: Hierarchy) {
    const edgeCount = hierarchy.upper.length;
    this.cost = new Float64Array(2 * edgeCount);
    this.first = new Int32Array(2 * edgeCount);
    this.second = new Int32Array(2 * edgeCount);
    this.least = new Float64Array(2 * edgeCount);
    [this.up, this.down] = [0, 1].map(() => ({
      first: new Int32Array(hierarchy.firstEdge.length),
      arc: new Int32Array(edgeCount),
      upper: new Int32Array(edgeCount),
      cost: new Float64Array(edgeCount),
    }));
  }

  setCosts(linkCost: Float64Array): void {
    const { cost, first } = this;
    const { arcOfLink, parent } = this.hierarchy;
    cost.fill(Infinity);
    this.second.fill(NO_ARC);
    for (let link = 0; link < linkCost.length; link++) {
      const arc = arcOfLink[link];
      if (arc === NO_ARC || linkCost[link] >= cost[arc]) continue;
      cost[arc] = linkCost[link];
      first[arc] = link;
    }
    for (let rank = 0; rank < parent.length; rank++) this.bridge(rank);
    this.least.set(cost);
    for (let rank = parent.length - 1; rank >= 0; rank--) this.bypass(rank);
    this.listUseful(this.up, 0);
    this.listUseful(this.down, 1);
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

  /** Finds the least costs between a rank and its higher neighbours, from those among them: a perfect customisation. */
  private bypass(rank: number): void {
    const { least } = this;
    const { firstEdge, upper } = this.hierarchy;
    const end = firstEdge[rank + 1];
    for (let low = firstEdge[rank]; low < end - 1; low++) {
      let toLow = least[2 * low];
      let fromLow = least[2 * low + 1];
      let edge = firstEdge[upper[low]];
      for (let high = low + 1; high < end; high++) {
        while (upper[edge] !== upper[high]) edge++;
        const climbing = least[2 * edge];
        const descending = least[2 * edge + 1];
        const toHigh = least[2 * high];
        const fromHigh = least[2 * high + 1];
        if (toHigh + descending < toLow) toLow = toHigh + descending;
        else if (toLow + climbing < toHigh) least[2 * high] = toLow + climbing;
        if (climbing + fromHigh < fromLow) fromLow = climbing + fromHigh;
        else if (descending + fromLow < fromHigh) least[2 * high + 1] = descending + fromLow;
      }
      least[2 * low] = toLow;
      least[2 * low + 1] = fromLow;
    }
  }

  /** Leaves out each arc that is dearer than some other way between its ends. */
  private listUseful(useful: UsefulArcs, direction: 0 | 1): void {
    const { cost, least } = this;
    const { firstEdge, upper, parent } = this.hierarchy;
    for (let rank = 0, edge = 0, count = 0; rank < parent.length; rank++) {
      for (const end = firstEdge[rank + 1]; edge < end; edge++) {
        const arc = 2 * edge + direction;
        if (cost[arc] === Infinity || least[arc] < SURELY_LESS * cost[arc]) continue;
        useful.arc[count] = arc;
        useful.upper[count] = upper[edge];
        useful.cost[count++] = cost[arc];
      }
      useful.first[rank + 1] = count;
    }
  }
}
