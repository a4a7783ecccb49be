import { count, noEffect, note, percent, plural, warning, type Notice } from '@modeshare/diagnostics';
import { ZoneFinder, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Zone } from '../zones/zone.js';
import { shareOutCyclists } from './share-out-cyclists.js';
import type { TripTable } from './trip-table.js';

/** Bike-share trips, one entry for each pair of places. */
export type Rides = {
  from: LonLat[];
  to: LonLat[];
  count: Float64Array;
};

/** With fewer rides than this from a typical zone, chance decides where its cyclists go. */
const FEW_RIDES = 30;

/** The rides on each row of the table, and those that have no row. */
function ridesByRow(
  trips: TripTable,
  zones: Zone[],
  rides: Rides,
): { onRow: Float64Array; outside: number; unlisted: number } {
  const finder = new ZoneFinder(zones);
  const zoneOf = (place: LonLat): string | undefined => zones[finder.zoneAt(...place)]?.id;
  const rowOf = new Map(trips.origin.map((origin, row) => [`${origin}\n${trips.destination[row]}`, row]));
  const result = { onRow: new Float64Array(trips.origin.length), outside: 0, unlisted: 0 };
  rides.count.forEach((amount, r) => {
    const [from, to] = [zoneOf(rides.from[r]), zoneOf(rides.to[r])];
    const row = rowOf.get(`${from}\n${to}`);
    if (from === undefined || to === undefined) result.outside += amount;
    else if (row === undefined || trips.trips[row] === 0) result.unlisted += amount;
    else result.onRow[row] += amount;
  });
  return result;
}

/**
 * Keeps each origin's cyclists, and shares them over its destinations as bike-share rides are (Liu, Siddiq and Zhang
 * 2024, §5.1.5). A pair's trips and drivers stay as they are, so its cyclists are at most those who do not drive.
 */
export function withBikeShareCyclists(
  trips: TripTable,
  zones: Zone[],
  rides: Rides,
): { trips: TripTable; notices: Notice[] } {
  const unused = (why: string): { trips: TripTable; notices: Notice[] } => ({
    trips,
    notices: [noEffect('rides', why)],
  });
  if (!trips.cyclists) return unused('rides show where cyclists go, but the OD file does not say how many there are');
  const { onRow, outside, unlisted } = ridesByRow(trips, zones, rides);
  const leftOut = `${count(outside)} have an end outside the zones, and ${count(unlisted)} join zones with no trips in the OD file`;
  if (sum(onRow) === 0) return unused(`no ride is of use: ${leftOut}`);

  const origins = new Map([...new Set(trips.origin)].map((id, position) => [id, position]));
  const origin = Int32Array.from(trips.origin, (id) => origins.get(id) ?? 0);
  const { cyclists, originsWithoutRides, overflow } = shareOutCyclists({
    origin,
    cyclists: trips.cyclists,
    room: trips.trips.map((all, row) => Math.max(0, all - (trips.drivers?.[row] ?? 0))),
    rides: onRow,
  });

  const used = `Cyclists were shared over destinations as ${plural(sum(onRow), 'bike-share ride')} are.`;
  const notices = [note('rides-used', outside + unlisted > 0 ? `${used} Of the other rides, ${leftOut}.` : used)];
  if (originsWithoutRides > 0) {
    const message = `No ride starts in ${plural(originsWithoutRides, 'zone')} with cyclists, who keep the OD file's destinations.`;
    notices.push(note('zones-without-rides', message));
  }
  if (overflow > 1e-9 * sum(cyclists)) {
    const message = `${count(overflow)} cyclists (${percent(overflow / sum(cyclists))}) go where no ride does, since the pairs with rides have too few trips to hold them.`;
    notices.push(note('rides-overflow', message));
  }
  const leaving = new Float64Array(origins.size);
  onRow.forEach((amount, row) => (leaving[origin[row]] += amount));
  const served = leaving.filter((amount) => amount > 0).sort();
  if (served[served.length >> 1] < FEW_RIDES) {
    const message = `A typical zone has only ${plural(served[served.length >> 1], 'ride')}, so chance decides much of where its cyclists go. Give more months of rides.`;
    notices.push(warning('few-rides', message));
  }
  return { trips: { ...trips, cyclists }, notices };
}
