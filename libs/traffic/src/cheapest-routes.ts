import type { Roads } from './problem.js';

/** Cheapest routes from one origin at a time, by label correcting. */
export class CheapestRoutes {
  readonly path: Int32Array;
  private readonly leaving: number[][];
  private readonly distance: Float64Array;
  private readonly via: Int32Array;
  private readonly queued: Uint8Array;
  private readonly queue: Int32Array;
  private origin = 0;

  constructor(private readonly roads: Roads) {
    const { nodeCount } = roads;
    this.leaving = Array.from({ length: nodeCount }, () => []);
    roads.from.forEach((node, link) => this.leaving[node].push(link));
    this.path = new Int32Array(nodeCount);
    this.distance = new Float64Array(nodeCount);
    this.via = new Int32Array(nodeCount);
    this.queued = new Uint8Array(nodeCount);
    this.queue = new Int32Array(nodeCount + 1);
  }

  search(origin: number, cost: Float64Array): void {
    const { distance, via, queued, queue } = this;
    const { to, centroid } = this.roads;
    this.origin = origin;
    distance.fill(Infinity);
    distance[origin] = 0;
    queue[0] = origin;
    for (let front = 0, back = 1; front !== back; front = (front + 1) % queue.length) {
      const node = queue[front];
      queued[node] = 0;
      for (const link of this.leaving[node]) {
        const head = to[link];
        if (distance[node] + cost[link] >= distance[head]) continue;
        distance[head] = distance[node] + cost[link];
        via[head] = link;
        if (queued[head] || centroid?.[head]) continue;
        queued[head] = 1;
        queue[back] = head;
        back = (back + 1) % queue.length;
      }
    }
  }

  costTo(destination: number): number {
    return this.distance[destination];
  }

  /** Writes the route's links into `path`, and returns how many there are. */
  trace(destination: number): number {
    let length = 0;
    for (let node = destination; node !== this.origin; node = this.roads.from[this.via[node]]) {
      this.path[length++] = this.via[node];
    }
    this.path.subarray(0, length).reverse();
    return length;
  }
}
