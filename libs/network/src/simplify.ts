import { groupBy, membersOf, packGroups, type Groups } from './groups.js';
import { headsOf, streetOf, type Arcs, type Edge } from './arcs.js';

/** A smaller graph with the same routes between the terminals. Each link stands for a chain of arcs. */
export interface Simplified {
  nodeCount: number;
  from: Int32Array;
  to: Int32Array;
  arcsOfLink: Groups;
  /** The new number of each of the street map's nodes, or −1. */
  nodeNumber: Int32Array;
}

/** Drops the streets that no route between terminals can use, and joins those that meet with nothing else. */
export function simplify(
  streets: readonly Edge[],
  open: Pick<Arcs, 'nodeCount' | 'arc'>,
  terminals: ReadonlySet<number>,
): Simplified {
  const heads = headsOf(streets);
  const isOpen = new Uint8Array(heads.length);
  const openStreets: number[] = [];
  for (const arc of open.arc) {
    if (!isOpen[arc] && !isOpen[arc ^ 1] && heads[arc] !== heads[arc ^ 1]) openStreets.push(streetOf(arc));
    isOpen[arc] = 1;
  }
  const useful = betweenTerminals(heads, arcsLeaving(heads, openStreets, open.nodeCount), terminals);
  const usefulStreets = openStreets.filter((s) => useful[heads[2 * s]] && useful[heads[2 * s + 1]]);
  const leaving = arcsLeaving(heads, usefulStreets, open.nodeCount);

  let nodeCount = 0;
  const nodeNumber = Int32Array.from(useful, (isUseful, node) =>
    isUseful && (terminals.has(node) || leaving.first[node + 1] - leaving.first[node] !== 2) ? nodeCount++ : -1,
  );

  const from: number[] = [];
  const to: number[] = [];
  const chains: number[][] = [];
  for (let start = 0; start < open.nodeCount; start++) {
    if (nodeNumber[start] < 0) continue;
    for (let arc of membersOf(leaving, start)) {
      const chain = [arc];
      while (nodeNumber[heads[arc]] < 0) {
        const i = leaving.first[heads[arc]];
        arc = leaving.members[streetOf(leaving.members[i]) === streetOf(arc) ? i + 1 : i];
        chain.push(arc);
      }
      if (!chain.every((step) => isOpen[step])) continue;
      from.push(nodeNumber[start]);
      to.push(nodeNumber[heads[arc]]);
      chains.push(chain);
    }
  }
  const arcsOfLink = packGroups(chains);
  return { nodeCount, from: Int32Array.from(from), to: Int32Array.from(to), arcsOfLink, nodeNumber };
}

/** Both arcs of each of the given streets, by the node that they leave. */
function arcsLeaving(heads: Int32Array, given: number[], nodeCount: number): Groups {
  const arcs = new Int32Array(2 * given.length).map((_, i) => 2 * given[i >> 1] + (i & 1));
  const tails = arcs.map((arc) => heads[arc ^ 1]);
  const { first, members } = groupBy(tails, nodeCount);
  return { first, members: members.map((position) => arcs[position]) };
}

/**
 * 0 for the nodes of a part that holds no terminal and hangs on the rest by one node, such as a cul-de-sac or an estate
 * with one way in. Found by Hopcroft and Tarjan's low points, from a terminal.
 */
function betweenTerminals(heads: Int32Array, leaving: Groups, terminals: ReadonlySet<number>): Uint8Array {
  const nodeCount = leaving.first.length - 1;
  const [root] = terminals;
  const order = [root];
  const rank = new Int32Array(nodeCount).fill(-1);
  const low = new Int32Array(nodeCount);
  const parent = new Int32Array(nodeCount).fill(-1);
  const leadsToTerminal = new Uint8Array(nodeCount);
  const cursor = leaving.first.slice();
  rank[root] = 0;

  for (let node = root; node >= 0;) {
    if (cursor[node] < leaving.first[node + 1]) {
      const next = heads[leaving.members[cursor[node]++]];
      if (rank[next] >= 0) {
        low[node] = Math.min(low[node], rank[next]);
        continue;
      }
      rank[next] = low[next] = order.push(next) - 1;
      parent[next] = node;
      node = next;
    } else {
      const above = parent[node];
      if (terminals.has(node)) leadsToTerminal[node] = 1;
      if (above >= 0) {
        low[above] = Math.min(low[above], low[node]);
        leadsToTerminal[above] |= leadsToTerminal[node];
      }
      node = above;
    }
  }

  const useful = new Uint8Array(nodeCount);
  useful[root] = 1;
  for (const node of order.slice(1)) {
    if (useful[parent[node]] && (leadsToTerminal[node] || low[node] < rank[parent[node]])) useful[node] = 1;
  }
  return useful;
}
