import FlatQueue from 'flatqueue';
import type { DirectedGraph } from './roads.js';

/**
 * A customisable contraction hierarchy (Dibbelt, Strasser and Wagner 2016), which does not depend on the links' costs.
 *
 * Nodes are taken out one at a time, and the neighbours that each leaves behind are joined by edges. A node's rank is
 * its turn. Every cheapest route then has a match that first only climbs in rank and then only descends.
 */
export interface Hierarchy {
  /** The rank at which routes leave each node, and that at which they arrive. They differ only for a centroid. */
  departure: Int32Array;
  arrival: Int32Array;
  /** Edges `firstEdge[r]` to `firstEdge[r + 1] − 1` join rank r to higher ranks, which `upper` gives in rising order. */
  firstEdge: Int32Array;
  upper: Int32Array;
  /** By edge: the rank at its foot. */
  lower: Int32Array;
  /** By rank: the lowest of its higher neighbours, or −1. The others are all further up this chain. */
  parent: Int32Array;
  /** Arc 2e climbs edge e, and arc 2e + 1 descends it. `NO_ARC` for a link that ends where it starts. */
  arcOfLink: Int32Array;
}

export const NO_ARC = -1;
/** Putting off the neighbours of nodes taken out keeps the hierarchy shallow, and so its searches short. */
const DEPTH_WEIGHT = 0.6;

export function buildHierarchy({ nodeCount, from, to, centroid }: DirectedGraph): Hierarchy {
  // A centroid is split in two, one with only its links out and one with only its links in.
  let count = nodeCount;
  const arrivalNode = new Int32Array(nodeCount).map((_, node) => (centroid?.[node] ? count++ : node));
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (let link = 0; link < from.length; link++) {
    const a = from[link];
    const b = arrivalNode[to[link]];
    if (a === b || neighbours[a].includes(b)) continue;
    neighbours[a].push(b);
    neighbours[b].push(a);
  }

  const rank = contract(neighbours);
  const firstEdge = new Int32Array(count + 1);
  for (let node = 0; node < count; node++) firstEdge[rank[node] + 1] = neighbours[node].length;
  for (let r = 0; r < count; r++) firstEdge[r + 1] += firstEdge[r];
  const upper = new Int32Array(firstEdge[count]);
  const lower = new Int32Array(upper.length);
  const parent = new Int32Array(count);
  for (let node = 0; node < count; node++) {
    const ranks = neighbours[node].map((other) => rank[other]).sort((a, b) => a - b);
    upper.set(ranks, firstEdge[rank[node]]);
    lower.fill(rank[node], firstEdge[rank[node]], firstEdge[rank[node] + 1]);
    parent[rank[node]] = ranks.at(0) ?? -1;
  }

  const arrival = arrivalNode.map((node) => rank[node]);
  const arcOfLink = from.map((node, link) => {
    const tail = rank[node];
    const head = arrival[to[link]];
    if (tail === head) return NO_ARC;
    return tail < head ? 2 * upper.indexOf(head, firstEdge[tail]) : 2 * upper.indexOf(tail, firstEdge[head]) + 1;
  });
  return { departure: rank.subarray(0, nodeCount), arrival, firstEdge, upper, lower, parent, arcOfLink };
}

/** Ranks nodes, those with the fewest neighbours first. Each is left with the neighbours that outrank it. */
function contract(neighbours: number[][]): Int32Array {
  const rank = new Int32Array(neighbours.length).fill(-1);
  const depth = new Int32Array(neighbours.length);
  const seenFrom = new Int32Array(neighbours.length).fill(-1);
  const priority = (node: number): number => neighbours[node].length + DEPTH_WEIGHT * depth[node];
  const queue = new FlatQueue<number>();
  for (let node = 0; node < neighbours.length; node++) queue.push(node, priority(node));

  for (let next = 0; next < neighbours.length;) {
    const queuedAt = queue.peekValue();
    const node = queue.pop() ?? 0;
    if (rank[node] >= 0 || queuedAt !== priority(node)) continue;
    rank[node] = next++;
    for (const other of neighbours[node]) {
      inherit(neighbours, other, node, seenFrom);
      depth[other] = Math.max(depth[other], depth[node] + 1);
      queue.push(other, priority(other));
    }
  }
  return rank;
}

/** Gives `heir` the neighbours of `gone` in its place. */
function inherit(neighbours: number[][], heir: number, gone: number, seenFrom: Int32Array): void {
  const own = neighbours[heir];
  const others = neighbours[gone];
  own[own.indexOf(gone)] = own[own.length - 1];
  own.pop();
  seenFrom[heir] = heir;
  for (let i = 0; i < own.length; i++) seenFrom[own[i]] = heir;
  for (let i = 0; i < others.length; i++) if (seenFrom[others[i]] !== heir) own.push(others[i]);
}
