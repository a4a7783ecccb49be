import { count, plural } from '@modeshare/diagnostics';
import type { TripTable } from '@modeshare/network';
import { quote, type Findings } from '../findings.js';
import type { InputFile, Reading, ReadOptions } from '../input.js';
import { rowsOf } from '../observed/places.js';
import { numberRole } from '../observed/roles.js';
import { readSource, type Source } from '../source.js';
import type { Roles } from '../table/roles.js';
import { TRIP_ROLES } from './trip-roles.js';
import { listedTrips, namesPairs, sumRepeatedPairs } from './trips.js';
import { IDENTITY_ROLES } from './zones.js';

const AMOUNTS = ['trips', 'cyclists', 'drivers', 'jobs'] as const;

export const ORIGIN_ROLES: Roles<'origin' | 'jobs'> = {
  origin: { ...TRIP_ROLES.origin, aliases: [...TRIP_ROLES.origin.aliases, 'zone', ...IDENTITY_ROLES.zone.aliases] },
  jobs: {
    ...numberRole('total_jobs employment workplaces workplace_population attractions C000'),
    least: 0,
    inEveryPart: true,
  },
};

/** The rows that are not a table's totals. With only one column of ids, the table's own reader cannot tell them. */
export function rowsOfZones(ids: string[], findings: Findings): number[] {
  const rows = [...ids.keys()].filter((row) => !/^(grand )?(totals?|sum):?$/i.test(ids[row]));
  if (rows.length < ids.length)
    findings.note('total-rows', `left out ${plural(ids.length - rows.length, 'row')} of totals.`);
  return rows;
}

export async function originsOf(source: Source, options: ReadOptions, findings: Findings): Promise<TripTable> {
  const { table } = rowsOf(source, 'trips by zone', findings);
  if (namesPairs(table, options)) {
    throw findings.refusal('it has destinations as well as origins.\nGive it as --od.');
  }
  const { trips, data } = await listedTrips(table, ORIGIN_ROLES, options, findings);
  if (data.rows === 0 && !findings.hasFaults) {
    throw findings.refusal('it has a header but no rows.\nGive a row for each zone.');
  }
  if (data.has('jobs')) {
    const empty = data.numbers('jobs').filter(Number.isNaN).length;
    if (empty > 0 && !findings.hasFaults) {
      findings.warn(
        'empty-jobs',
        `${quote(data.header('jobs'))} is empty in ${plural(empty, 'row')}, and counts as 0.`,
      );
    }
    if (empty < data.rows) trips.jobs = data.numbers('jobs').map((jobs) => jobs || 0);
  }
  const rows = rowsOfZones(trips.origin, findings);
  const kept = (values: Float64Array): Float64Array => Float64Array.from(rows, (row) => values[row]);
  const zones: TripTable = {
    origin: rows.map((row) => trips.origin[row]),
    destination: rows.map(() => ''),
    trips: trips.trips,
  };
  for (const column of AMOUNTS) if (trips[column]) zones[column] = kept(trips[column]);
  const origins = sumRepeatedPairs(zones, findings);
  findings.facts.set('zones', count(origins.origin.length));
  for (const column of AMOUNTS) {
    const total = origins[column]?.reduce((sum, value) => sum + (value || 0), 0);
    if (total !== undefined) findings.facts.set(column, count(total));
  }
  return origins;
}

/** Trips by the zone where they start, from a table or a layer with no destinations. Every destination is ''. */
export function readOrigins(files: InputFile[], options: ReadOptions): Promise<Reading<TripTable>> {
  return readSource(files, { ...TRIP_ROLES, ...ORIGIN_ROLES }, options, originsOf);
}
