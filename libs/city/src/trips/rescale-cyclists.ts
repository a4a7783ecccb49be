import { count, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { distanceM } from '@modeshare/network';
import { groupByKey, sum } from '@modeshare/numerics';
import { rowsOfZoneIds } from '../zones/zone-ids.js';
import type { Zone } from '../zones/zone.js';
import { shareOutCyclists } from './share-out-cyclists.js';
import type { TripTable } from './trip-table.js';

/** Where the table has no cyclist from a zone, the share who cycle is taken to fall by a factor of e over this distance. */
const CYCLING_DECAY_M = 4000;

/** The cyclists who live in each zone. */
export interface ZoneCyclists {
  id: string[];
  cyclists: number[];
}

/**
 * Gives each origin its observed cyclists, who go where the table's do. The other modes keep their proportions, and an
 * origin that was not observed keeps its share.
 */
export function withZoneCyclists(
  table: TripTable,
  zones: Zone[],
  observed: ZoneCyclists | undefined,
): { trips: TripTable; notices: Notice[] } {
  if (!observed) return { trips: table, notices: [] };
  const { trips, drivers, cyclists: listed = new Float64Array(trips.length) } = table;
  const centres = new Map(zones.map(({ id, centre }) => [id, centre]));
  const rowOf = rowsOfZoneIds(observed.id, [...centres.keys()]);
  const tripsNearby = (row: number): number => {
    const [from, to] = [centres.get(table.origin[row]), centres.get(table.destination[row])];
    return from && to ? trips[row] * Math.exp(-distanceM(from, to) / CYCLING_DECAY_M) : 0;
  };

  const [origin, wanted, pattern] = [new Int32Array(trips.length), listed.slice(), new Float64Array(trips.length)];
  const overfull: string[] = [];
  [...groupByKey(trips.keys(), (row) => table.origin[row])].forEach(([id, rows], position) => {
    for (const row of rows) origin[row] = position;
    const cyclists: number | undefined = observed.cyclists[rowOf.get(id) ?? -1];
    const all = sum(rows.map((row) => trips[row]));
    if (cyclists === undefined || all === 0) return;
    if (cyclists > all) overfull.push(id);
    const hasCyclists = rows.some((row) => listed[row] > 0);
    for (const row of rows) {
      wanted[row] = trips[row] * Math.min(1, cyclists / all);
      pattern[row] = hasCyclists ? listed[row] : tripsNearby(row);
    }
  });
  const { cyclists } = shareOutCyclists({ origin, cyclists: wanted, room: trips, rides: pattern });

  const rescaled = `The trips' cyclists are rescaled by home zone to those of the earlier year: from ${count(Math.round(sum(listed)))} to ${count(Math.round(sum(cyclists)))}.`;
  const tooMany =
    `More cyclists were observed than there are trips from ${plural(overfull.length, 'zone')}: ${someOf(overfull)}. ` +
    'No more can be forecast to cycle there. Are the trips a sample, or in another unit?';
  return {
    trips: {
      ...table,
      cyclists,
      drivers: drivers?.map((own, row) => own && (own * (trips[row] - cyclists[row])) / (trips[row] - listed[row])),
    },
    notices: [note('rescaled-cyclists', rescaled), ...(overfull.length > 0 ? [warning('few-trips', tooMany)] : [])],
  };
}
