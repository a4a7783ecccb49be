import { note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { LinkTable } from '../streets/link-table.js';
import type { TripTable } from '../trips/trip-table.js';
import { tripsOfZones } from './zone-ids.js';

/** Where a zone's trips enter a traffic model whose zones have ids of their own. */
export interface ZoneNode {
  zone: string;
  node: string;
  /** The zone has several nodes and no centroid, and this is the most central. */
  isStandIn: boolean;
}

/** Whether a trip table's ids are those of the zones. They are nodes' only if more of them are found that way. */
export function namesZones(ids: string[], zoneNodes: ZoneNode[], nodeIds: Set<string>): boolean {
  const zones = new Set(zoneNodes.map(({ zone }) => zone));
  const found = (known: Set<string>): number => ids.filter((id) => known.has(id)).length;
  // A few zones that the network lacks may share their numbers with nodes, where the rest plainly do not.
  const areApart = zoneNodes.filter(({ zone, node }) => zone !== node).length > zoneNodes.length / 2;
  return found(zones) >= (areApart ? 0.9 : 1) * found(nodeIds) && zones.size > 0;
}

/** The trips between the nodes of their zones. */
export function tripsAtNodes(
  trips: TripTable,
  links: LinkTable,
  zoneNodes: ZoneNode[],
): { trips: TripTable; notices: Notice[] } {
  if (zoneNodes.length === 0) return tripsOfZones(trips, [...new Set([...links.from, ...links.to])]);
  const ids = new Set([...trips.origin, ...trips.destination]);
  if (!namesZones([...ids], zoneNodes, new Set([...links.from, ...links.to]))) {
    const message = "The trips' ids were taken as those of nodes, which they fit better than the network's zone ids.";
    return { trips, notices: [note('ids-of-nodes', message)] };
  }
  const nodeOf = new Map(zoneNodes.map(({ zone, node }) => [zone, node]));
  // A zone that the network lacks must not pass for the node of its number.
  const moved = (id: string): string => nodeOf.get(id) ?? `zone ${id}`;
  const standIns = zoneNodes.filter(({ zone, isStandIn }) => isStandIn && ids.has(zone)).map(({ zone }) => zone);
  const message =
    `There is no centroid for ${plural(standIns.length, 'zone')} (${someOf(standIns)}), so the most central node of ` +
    'each takes its trips. Give the right nodes the node_type "centroid".';
  return {
    trips: { ...trips, origin: trips.origin.map(moved), destination: trips.destination.map(moved) },
    notices: standIns.length > 0 ? [warning('no-centroids', message)] : [],
  };
}
