import { groupBy, type Groups } from '../groups.js';
import { minimumVertexCut, SINK, SOURCE } from './vertex-cut.js';

/** A part with no more nodes than this is left whole. */
const SMALLEST_PART = 100;
/** A cut leaves about this share of the nodes on each side, at the least. */
const BALANCE = 0.3;
const [UNSEEN, CUT] = [-1, -2];

/** A connected part of a graph, with its nodes numbered afresh. `nodes` gives their numbers in the whole. */
interface Part {
  graph: Groups;
  nodes: Int32Array;
}

export interface Dissection {
  /** What is left between the cuts. */
  parts: Int32Array[];
  /** Their nodes, each cut after all those within the parts that it makes. */
  cuts: number[];
}

/** Cuts an undirected graph by a few nodes, and each part likewise (George 1973). */
export function dissect(graph: Groups): Dissection {
  const dissection: Dissection = { parts: [], cuts: [] };
  const split = (whole: Part, cut: number[]): void => {
    for (const part of partsWithout(whole, cut)) {
      if (part.nodes.length <= SMALLEST_PART) dissection.parts.push(part.nodes);
      else split(part, separator(part.graph));
    }
    for (const node of cut) dissection.cuts.push(whole.nodes[node]);
  };
  split({ graph, nodes: graph.first.subarray(1).map((_, node) => node) }, []);
  return dissection;
}

/** The least of the minimum cuts across four axes, as in inertial flow (Schild and Sommer 2015), with hops for coordinates. */
function separator(graph: Groups): number[] {
  const farthest = (hops: Int32Array): number => {
    let best = 0;
    for (let node = 1; node < hops.length; node++) if (hops[node] > hops[best]) best = node;
    return best;
  };
  // Parts are numbered breadth first, so the last node lies at an edge.
  const west = hopsFrom(graph, graph.first.length - 2);
  const east = hopsFrom(graph, farthest(west));
  const north = hopsFrom(graph, farthest(west.map((hops, node) => Math.min(hops, east[node]))));
  const south = hopsFrom(graph, farthest(north));
  const [x, y] = [west.map((hops, node) => hops - east[node]), north.map((hops, node) => hops - south[node])];
  const axes = [x, y, x.map((own, node) => own + y[node]), x.map((own, node) => own - y[node])];
  return axes
    .map((axis) => minimumVertexCut(graph, endsOf(axis)))
    .reduce((best, cut) => (cut.length < best.length ? cut : best));
}

/** By node: whether it is among the first or the last along an axis. */
function endsOf(axis: Int32Array): Uint8Array {
  let reach = 0;
  for (let node = 0; node < axis.length; node++) reach = Math.max(reach, Math.abs(axis[node]));
  const { members } = groupBy(
    axis.map((own) => own + reach),
    2 * reach + 1,
  );
  const role = new Uint8Array(axis.length);
  for (let k = 0; k < BALANCE * role.length; k++) {
    role[members[k]] = SOURCE;
    role[members[role.length - 1 - k]] = SINK;
  }
  return role;
}

function hopsFrom({ first, members }: Groups, start: number): Int32Array {
  const hops = new Int32Array(first.length - 1).fill(UNSEEN);
  const queue = new Int32Array(hops.length);
  hops[(queue[0] = start)] = 0;
  for (let next = 0, size = 1; next < size; next++) {
    const node = queue[next];
    for (let i = first[node]; i < first[node + 1]; i++)
      if (hops[members[i]] === UNSEEN) hops[(queue[size++] = members[i])] = hops[node] + 1;
  }
  return hops;
}

function partsWithout({ graph: { first, members }, nodes }: Part, cut: number[]): Part[] {
  const numberOf = new Int32Array(nodes.length).fill(UNSEEN);
  for (const node of cut) numberOf[node] = CUT;
  const [queue, ownFirst, ownMembers] = [nodes.length, first.length, members.length].map((n) => new Int32Array(n));
  const parts: Part[] = [];
  for (let start = 0; start < nodes.length; start++) {
    if (numberOf[start] !== UNSEEN) continue;
    numberOf[(queue[0] = start)] = 0;
    let [size, edges] = [1, 0];
    for (let next = 0; next < size; next++) {
      for (let i = first[queue[next]]; i < first[queue[next] + 1]; i++) {
        const other = members[i];
        if (numberOf[other] === UNSEEN) queue[(numberOf[other] = size++)] = other;
        if (numberOf[other] !== CUT) ownMembers[edges++] = numberOf[other];
      }
      ownFirst[next + 1] = edges;
    }
    parts.push({
      graph: { first: ownFirst.slice(0, size + 1), members: ownMembers.slice(0, edges) },
      nodes: queue.subarray(0, size).map((node) => nodes[node]),
    });
  }
  return parts;
}
