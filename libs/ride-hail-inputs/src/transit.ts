import { formatOf, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { asParts, FEED_TABLES, findingsFor, timetableIn } from '@modeshare/formats';
import { transitSkims } from '@modeshare/network';
import type { RideZone, ZoneTable } from '@modeshare/ride-hail';
import { readZoneTable } from './zone-table.js';

/** Minutes past each hour, spaced so as not to keep step with a regular headway. */
const DEPARTURES = [4, 21, 47];

/** Minutes by transit between zones: as a table gives them, or for each hour from a GTFS feed. */
export async function readTransit(
  files: InputFile[],
  options: ReadOptions,
  zones: RideZone[],
): Promise<Reading<ZoneTable>> {
  const findings = findingsFor(files);
  const timetable = await timetableIn(files, findings);
  if (!timetable) return readZoneTable(asParts(files), options, 'transit-minutes');
  if (files.some(({ name, bytes }) => formatOf(bytes) !== 'zip' && !FEED_TABLES.includes(name.replace(/\.txt$/, ''))))
    throw findings.refusal('the transit times are both feeds and tables.\nGive one kind.');
  const placed = zones.flatMap(({ id, centre }) => (centre ? [{ id, centre }] : []));
  if (placed.length === 0)
    throw findings.refusal('it is a GTFS feed, and the zones have no places.\nGive --zones with shapes or centres.');

  const hours = Array.from({ length: 24 }, (_, hour) => DEPARTURES.map((minute) => 60 * hour + minute));
  const minutes = transitSkims(
    timetable,
    placed.map(({ centre }) => centre),
    hours,
  );
  const rows = minutes.flatMap((byOrigin, hour) =>
    // A zone's centre is no time from itself, which says nothing of trips within it.
    byOrigin.flatMap((row, from) => [...row.keys()].filter((to) => to !== from).map((to) => ({ from, to, hour }))),
  );
  const value = {
    origin: rows.map(({ from }) => placed[from].id),
    destination: rows.map(({ to }) => placed[to].id),
    hour: Float64Array.from(rows, ({ hour }) => hour),
    value: Float64Array.from(rows, ({ from, to, hour }) => minutes[hour][from][to]),
  };
  return { value, notices: findings.notices };
}
