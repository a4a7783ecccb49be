import { groupBy, membersOf, packGroups, type Groups } from './groups.js';
import { headOf, streetOf, tailOf, type Arcs, type Edge } from './arcs.js';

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
export function simplify(streets: readonly Edge[], open: Arcs, terminals: ReadonlySet<number>): Simplified {
  const isOpen = new Set(open.arc);
  const openStreets = [...new Set(open.arc.map(streetOf))].filter((s) => streets[s].from !== streets[s].to);
  const useful = betweenTerminals(streets, arcsLeaving(streets, openStreets, open.nodeCount), terminals);
  const usefulStreets = openStreets.filter((s) => useful[streets[s].from] && useful[streets[s].to]);
  const leaving = arcsLeaving(streets, usefulStreets, open.nodeCount);

  let nodeCount = 0;
  const nodeNumber = Int32Array.from(useful, (isUseful, node) =>
    isUseful && (terminals.has(node) || membersOf(leaving, node).length !== 2) ? nodeCount++ : -1,
  );

  const from: number[] = [];
  const to: number[] = [];
  const chains: number[][] = [];
  for (let start = 0; start < open.nodeCount; start++) {
    if (nodeNumber[start] < 0) continue;
    for (let arc of membersOf(leaving, start)) {
      const chain = [arc];
      while (nodeNumber[headOf(streets, arc)] < 0) {
        const [one, other] = membersOf(leaving, headOf(streets, arc));
        arc = streetOf(one) === streetOf(arc) ? other : one;
        chain.push(arc);
      }
      if (!chain.every((step) => isOpen.has(step))) continue;
      from.push(nodeNumber[start]);
      to.push(nodeNumber[headOf(streets, arc)]);
      chains.push(chain);
    }
  }
  const arcsOfLink = packGroups(chains);
  return { nodeCount, from: Int32Array.from(from), to: Int32Array.from(to), arcsOfLink, nodeNumber };
}

/** Both arcs of each of the given streets, by the node that they leave. */
function arcsLeaving(streets: readonly Edge[], given: number[], nodeCount: number): Groups {
  const arcs = Int32Array.from(given.flatMap((s) => [2 * s, 2 * s + 1]));
  const tails = arcs.map((arc) => tailOf(streets, arc));
  const { first, members } = groupBy(tails, nodeCount);
  return { first, members: members.map((position) => arcs[position]) };
}

/**
 * 0 for the nodes of a part that holds no terminal and hangs on the rest by one node, such as a cul-de-sac or an estate
 * with one way in. Found by Hopcroft and Tarjan's low points, from a terminal.
 */
function betweenTerminals(streets: readonly Edge[], leaving: Groups, terminals: ReadonlySet<number>): Uint8Array {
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
      const next = headOf(streets, leaving.members[cursor[node]++]);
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
