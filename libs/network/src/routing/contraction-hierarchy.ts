import { memoised } from '@modeshare/numerics';
import type { Groups } from '../groups.js';
import { orderNodes } from './node-order.js';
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

/** Searches of one graph share it. */
export const hierarchyOf = memoised(buildHierarchy);

function buildHierarchy({ nodeCount, from, to, centroid }: DirectedGraph): Hierarchy {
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

  const order = orderNodes(neighbours.map((own) => own.slice()));
  const rank = new Int32Array(count);
  order.forEach((node, r) => (rank[node] = r));
  const { first: firstEdge, members: upper } = higherNeighbours(neighbours, order, rank);
  const lower = new Int32Array(upper.length);
  const parent = new Int32Array(count);
  for (let r = 0; r < count; r++) {
    lower.fill(r, firstEdge[r], firstEdge[r + 1]);
    parent[r] = firstEdge[r] < firstEdge[r + 1] ? upper[firstEdge[r]] : -1;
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

/** By rank, in rising order: its own higher neighbours, and those of each rank whose parent it is. */
function higherNeighbours(neighbours: number[][], order: number[], rank: Int32Array): Groups {
  const first = new Int32Array(order.length + 1);
  const found: number[] = [];
  const [lastChild, sibling, seenFrom] = [0, 1, 2].map(() => new Int32Array(order.length).fill(-1));
  for (let r = 0; r < order.length; r++) {
    let parent = Infinity;
    const add = (other: number): void => {
      if (other <= r || seenFrom[other] === r) return;
      seenFrom[other] = r;
      found.push(other);
      parent = Math.min(parent, other);
    };
    for (const other of neighbours[order[r]]) add(rank[other]);
    for (let child = lastChild[r]; child >= 0; child = sibling[child])
      for (let i = first[child]; i < first[child + 1]; i++) add(found[i]);
    first[r + 1] = found.length;
    if (parent === Infinity) continue;
    sibling[r] = lastChild[parent];
    lastChild[parent] = r;
  }
  const members = new Int32Array(found);
  for (let r = 0; r < order.length; r++) members.subarray(first[r], first[r + 1]).sort();
  return { first, members };
}
