import type { Rides, TripTable, Zone } from '@modeshare/city';
import { count, note, percent, plural, warning, type Notice } from '@modeshare/diagnostics';
import { shareOutCyclists } from '@modeshare/mode-choice';
import { isInside, PointIndex, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';

/** A zone that is a point takes the rides within this distance, unless they are nearer to another. */
const POINT_REACH_M = 2000;
/** With fewer rides than this from a typical zone, chance decides where its cyclists go. */
const FEW_RIDES = 30;

/** Finds the id of a place's zone. */
function zoneFinder(zones: Zone[]): (place: LonLat) => string | undefined {
  const areas = zones
    .filter(({ rings }) => rings.length > 0)
    .map((zone) => {
      const [lons, lats] = [0, 1].map((axis) => Float64Array.from(zone.rings.flat(), (point) => point[axis]).sort());
      return { zone, west: lons[0], east: lons[lons.length - 1], south: lats[0], north: lats[lats.length - 1] };
    });
  const points = zones.filter(({ rings }) => rings.length === 0);
  const index = points.length > 0 ? new PointIndex(points.map(({ centre }) => centre)) : undefined;
  const known = new Map<string, string | undefined>();
  return (place) => {
    const [key, [lon, lat]] = [place.join(), place];
    if (!known.has(key)) {
      const area = areas.find(
        ({ zone, west, east, south, north }) =>
          lon >= west && lon <= east && lat >= south && lat <= north && isInside(place, zone.rings),
      );
      known.set(key, area?.zone.id ?? index?.near(place, POINT_REACH_M, 1).map((point) => points[point].id)[0]);
    }
    return known.get(key);
  };
}

/** The rides on each row of the table, and those that have no row. */
function ridesByRow(
  trips: TripTable,
  zones: Zone[],
  rides: Rides,
): { onRow: Float64Array; outside: number; unlisted: number } {
  const zoneOf = zoneFinder(zones);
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
    notices: [warning('rides-unused', `The bike-share rides were not used: ${why}.`)],
  });
  if (!trips.cyclists) return unused('they show where cyclists go, but the OD file does not say how many there are');
  const { onRow, outside, unlisted } = ridesByRow(trips, zones, rides);
  const leftOut = `${count(outside)} have an end outside the zones, and ${count(unlisted)} join zones with no trips in the OD file`;
  if (sum(onRow) === 0) return unused(leftOut);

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
