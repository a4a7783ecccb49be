import FlatQueue from 'flatqueue';
import { packGroups } from '../groups.js';
import { dissect } from './nested-dissection.js';

/** Putting off the neighbours of nodes taken out keeps the hierarchy shallow, and so its searches short. */
const DEPTH_WEIGHT = 0.6;
/** A smaller graph would not repay its dissection. */
export const LEAST_DISSECTED = 5000;
/** Dead ends and the like go before any dissection, which is then much quicker. */
const MOST_PEELED = 4;

/** The nodes of an undirected graph, in the order in which to take them out. It uses up `neighbours`. */
export function orderNodes(neighbours: number[][]): number[] {
  const all = [...neighbours.keys()];
  const elimination = new Elimination(neighbours);
  if (all.length < LEAST_DISSECTED) return elimination.takeOut(all);

  const peeled = elimination.takeOut(all, MOST_PEELED);
  const core = all.filter((node) => !elimination.isGone[node]);
  const numberOf = new Int32Array(all.length);
  core.forEach((node, k) => (numberOf[node] = k));
  const { parts, cuts } = dissect(packGroups(core.map((node) => neighbours[node].map((other) => numberOf[other]))));
  return peeled.concat(
    parts.flatMap((part) => elimination.takeOut(Array.from(part, (k) => core[k]))),
    cuts.map((k) => core[k]),
  );
}

/** Takes nodes out of a graph, and joins the neighbours that each leaves behind. */
class Elimination {
  readonly isGone: Uint8Array;
  private readonly isDue: Uint8Array;
  private readonly depth: Int32Array;
  private readonly seenFrom: Int32Array;

  constructor(private readonly neighbours: number[][]) {
    this.isGone = new Uint8Array(neighbours.length);
    this.isDue = new Uint8Array(neighbours.length);
    this.depth = new Int32Array(neighbours.length);
    this.seenFrom = new Int32Array(neighbours.length).fill(-1);
  }

  /** Those with the fewest neighbours first, until any that are left have more than `most`. Gives them in their order. */
  takeOut(nodes: number[], most = Infinity): number[] {
    const { neighbours, isGone, isDue, depth } = this;
    const order: number[] = [];
    const queue = new FlatQueue<number>();
    for (const node of nodes) {
      isDue[node] = 1;
      if (this.priority(node) <= most) queue.push(node, this.priority(node));
    }
    while (queue.length > 0) {
      const queuedAt = queue.peekValue();
      const node = queue.pop() ?? 0;
      if (isGone[node] || queuedAt !== this.priority(node)) continue;
      isGone[node] = 1;
      order.push(node);
      for (const other of neighbours[node]) {
        this.inherit(other, node);
        depth[other] = Math.max(depth[other], depth[node] + 1);
        if (isDue[other] && this.priority(other) <= most) queue.push(other, this.priority(other));
      }
    }
    for (const node of nodes) isDue[node] = 0;
    return order;
  }

  private priority(node: number): number {
    return this.neighbours[node].length + DEPTH_WEIGHT * this.depth[node];
  }

  /** Gives `heir` the neighbours of `gone` in its place. */
  private inherit(heir: number, gone: number): void {
    const { neighbours, seenFrom } = this;
    const own = neighbours[heir];
    const others = neighbours[gone];
    own[own.indexOf(gone)] = own[own.length - 1];
    own.pop();
    seenFrom[heir] = heir;
    for (let i = 0; i < own.length; i++) seenFrom[own[i]] = heir;
    for (let i = 0; i < others.length; i++) if (seenFrom[others[i]] !== heir) own.push(others[i]);
  }
}
