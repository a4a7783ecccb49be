import type { LinkTable, TripTable } from '@modeshare/city';
import type { LinkCosts, OdPairs, DirectedGraph } from './problem.js';

/** A table's links as the solver takes them. Nodes and links are numbered in an order that the rows' order cannot affect. */
export interface NumberedLinks {
  roads: DirectedGraph;
  costs: LinkCosts;
  /** The id of each node. */
  ids: string[];
  nodeOf: Map<string, number>;
  /** The table's row for each link. */
  rows: Int32Array;
}

export interface NumberedTrips {
  pairs: OdPairs;
  travellers: Float64Array;
  inFile: number;
  withinZone: number;
  unknownZone: number;
  /** The ids, in rows with trips, that are not nodes. */
  unknownIds: string[];
}

/** Shorter ids first, so that whole numbers fall in their usual order. */
function compareIds(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : Number(a > b));
}

/** `freeFlowCost` is by row. */
export function numberLinks(links: LinkTable, freeFlowCost: Float64Array): NumberedLinks {
  const ids = [...new Set(links.from.concat(links.to))].sort(compareIds);
  const nodeOf = new Map(ids.map((id, node) => [id, node]));
  const [from, to] = [links.from, links.to].map((column) => new Int32Array(column.map((id) => nodeOf.get(id) ?? -1)));
  const centroid = new Uint8Array(ids.length);
  to.forEach((node, row) => (centroid[node] ||= links.endsAtCentroid[row]));

  const { delayAtCapacity, capacity, power } = links;
  const rows = from
    .map((_, row) => row)
    .sort(
      (a, b) =>
        from[a] - from[b] ||
        to[a] - to[b] ||
        freeFlowCost[a] - freeFlowCost[b] ||
        delayAtCapacity[a] - delayAtCapacity[b] ||
        capacity[a] - capacity[b] ||
        power[a] - power[b],
    );
  const byLink = (column: Float64Array): Float64Array => column.map((_, link) => column[rows[link]]);
  return {
    roads: { nodeCount: ids.length, from: rows.map((row) => from[row]), to: rows.map((row) => to[row]), centroid },
    costs: {
      fixed: byLink(freeFlowCost),
      delayAtCapacity: byLink(delayAtCapacity),
      capacity: byLink(capacity),
      power: byLink(power),
    },
    ids,
    nodeOf,
    rows,
  };
}

/** The rows with trips between two different nodes, by origin and then destination. `amounts` is by row. */
export function numberTrips(trips: TripTable, amounts: Float64Array, nodeOf: Map<string, number>): NumberedTrips {
  const from = new Int32Array(amounts.length);
  const to = new Int32Array(amounts.length);
  const rows: number[] = [];
  const unknownIds = new Set<string>();
  let inFile = 0;
  let withinZone = 0;
  let unknownZone = 0;
  for (let row = 0; row < amounts.length; row++) {
    if (amounts[row] === 0) continue;
    inFile += amounts[row];
    from[row] = nodeOf.get(trips.origin[row]) ?? -1;
    to[row] = nodeOf.get(trips.destination[row]) ?? -1;
    if (from[row] < 0) unknownIds.add(trips.origin[row]);
    if (to[row] < 0) unknownIds.add(trips.destination[row]);
    if (from[row] < 0 || to[row] < 0) unknownZone += amounts[row];
    else if (from[row] === to[row]) withinZone += amounts[row];
    else rows.push(row);
  }
  rows.sort((a, b) => from[a] - from[b] || to[a] - to[b] || amounts[a] - amounts[b]);

  const pairs = { origin: new Int32Array(rows.length), destination: new Int32Array(rows.length) };
  const travellers = new Float64Array(rows.length);
  rows.forEach((row, pair) => {
    pairs.origin[pair] = from[row];
    pairs.destination[pair] = to[row];
    travellers[pair] = amounts[row];
  });
  return { pairs, travellers, inFile, withinZone, unknownZone, unknownIds: [...unknownIds].sort(compareIds) };
}
