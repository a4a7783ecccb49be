import FlatQueue from 'flatqueue';
import { groupBy, type Groups } from './groups.js';
import type { Arcs } from './street-map.js';

/** Dijkstra's algorithm on costs that do not change. */
export class ShortestPaths {
  private readonly leaving: Groups;
  private readonly distance: Float64Array;
  private readonly arrivedBy: Int32Array;

  /** `cost` is in the order of `arcs`. */
  constructor(
    private readonly arcs: Arcs,
    private readonly cost: Float64Array,
  ) {
    this.leaving = groupBy(arcs.tail, arcs.nodeCount);
    this.distance = new Float64Array(arcs.nodeCount);
    this.arrivedBy = new Int32Array(arcs.nodeCount);
  }

  /** The arcs of the cheapest path to each destination, in order. Empty where there is none. */
  from(origin: number, destinations: readonly number[]): number[][] {
    const { distance, arrivedBy, cost } = this;
    const { first, members } = this.leaving;
    const { arc, tail, head } = this.arcs;
    distance.fill(Infinity)[origin] = 0;
    arrivedBy.fill(-1);

    const waiting = new Set(destinations);
    const queue = new FlatQueue<number>();
    queue.push(origin, 0);
    while (waiting.size > 0) {
      const reached = queue.peekValue();
      const node = queue.pop();
      if (node === undefined || reached === undefined) break;
      if (reached > distance[node]) continue;
      waiting.delete(node);
      for (let i = first[node]; i < first[node + 1]; i++) {
        const next = head[members[i]];
        const through = reached + cost[members[i]];
        if (through >= distance[next]) continue;
        distance[next] = through;
        arrivedBy[next] = members[i];
        queue.push(next, through);
      }
    }

    return destinations.map((destination) => {
      const path: number[] = [];
      for (let by = arrivedBy[destination]; by >= 0; by = arrivedBy[tail[by]]) path.push(arc[by]);
      return path.reverse();
    });
  }
}
