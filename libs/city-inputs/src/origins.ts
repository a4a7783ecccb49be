import { selectTrips, type TripTable } from '@modeshare/city';
import { count, plural, someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf, type Source } from '@modeshare/formats';
import {
  chosenHeader,
  isMargin,
  readColumns,
  rolesPresent,
  type Columns,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { amountsOf, destinationsOf, JOB_ROLES, RESIDENT_ROLES, SCHOOL_ROLES } from './activity-columns.js';
import { oneRowAPair } from './trip-categories.js';
import { listedTrips, namesAmounts } from './trip-list.js';
import { TRIP_ROLES } from './trip-roles.js';
import { namesPairs } from './trips.js';
import { IDENTITY_ROLES } from './zones.js';

const AMOUNTS = ['trips', 'cyclists', 'drivers', 'jobs', 'residents'] as const;

export const ORIGIN_ROLES: Roles<'origin' | 'jobs'> = {
  origin: { ...TRIP_ROLES.origin, aliases: [...TRIP_ROLES.origin.aliases, 'zone', ...IDENTITY_ROLES.zone.aliases] },
  ...JOB_ROLES,
};

/** The rows that are not a table's totals. With only one column of ids, the table's own reader cannot tell them. */
export function rowsOfZones(ids: string[], findings: Findings): number[] {
  const rows = [...ids.keys()].filter((row) => !isMargin(ids[row]));
  if (rows.length < ids.length)
    findings.note('total-rows', `left out ${plural(ids.length - rows.length, 'row')} of totals.`);
  return rows;
}

interface Listed {
  trips: TripTable;
  data: Columns<string>;
}

function namesResidents({ headers }: Table, options: ReadOptions): boolean {
  return Boolean(chosenHeader('population', options)) || rolesPresent(headers, RESIDENT_ROLES, options).length > 0;
}

async function listedResidents(table: Table, roles: Roles, options: ReadOptions, findings: Findings): Promise<Listed> {
  const data = await readColumns<string>(table, { ...roles, ...RESIDENT_ROLES }, options, findings);
  const residents = amountsOf(data, 'population', findings) ?? new Float64Array(data.rows);
  return { trips: { origin: data.text('origin'), destination: [], trips: residents, residents }, data };
}

/** One row for each zone, with its jobs and school places. */
async function byZone(
  { trips, data }: Listed,
  table: Table,
  options: ReadOptions,
  findings: Findings,
): Promise<TripTable> {
  if (data.rows === 0 && !findings.hasFaults) {
    throw findings.refusal('it has a header but no rows.\nGive a row for each zone.');
  }
  const listed = { ...trips, destination: trips.origin.map(() => ''), ...destinationsOf(data, findings) };
  const all = await oneRowAPair(listed, table, options, findings);
  const origins = selectTrips(all, rowsOfZones(all.origin, findings));
  findings.facts.set('zones', count(origins.origin.length));
  for (const column of AMOUNTS) {
    const total = origins[column]?.reduce((sum, value) => sum + (value || 0), 0);
    if (total !== undefined && !(column === 'trips' && origins.residents)) findings.facts.set(column, count(total));
  }
  return origins;
}

/** Each zone's trips, or else its residents. */
export async function originsOf(source: Source, options: ReadOptions, findings: Findings): Promise<TripTable> {
  const { table } = rowsOf(source, 'trips by zone', findings);
  if (namesPairs(table, options)) throw findings.refusal('it has destinations as well as origins.\nGive it as --od.');
  const prefersTrips =
    chosenHeader('trips', options) || (namesAmounts(table.headers, options) && !chosenHeader('population', options));
  const list = prefersTrips || !namesResidents(table, options) ? listedTrips : listedResidents;
  return byZone(await list(table, { ...ORIGIN_ROLES, ...SCHOOL_ROLES }, options, findings), table, options, findings);
}

/** A file of zones has many columns, so residents come before those that look like trips. */
async function zoneOriginsOf(source: Source, given: ReadOptions, findings: Findings): Promise<TripTable> {
  const { table } = rowsOf(source, 'trips by zone', findings);
  const zone = chosenHeader('zone', given);
  const options = zone ? { ...given, columns: { ...given.columns, origin: zone } } : given;
  const origin = { ...IDENTITY_ROLES.zone, aliases: ['zone', ...IDENTITY_ROLES.zone.aliases] };
  const roles = { ...ORIGIN_ROLES, ...SCHOOL_ROLES, origin };
  const hasResidents = namesResidents(table, options);
  if (!hasResidents && !namesAmounts(table.headers, options)) {
    throw findings.refusal(
      `with no --od, trips are assumed from the zones' residents, but its columns are ${someOf(table.headers.map(quote), 20)}.\n` +
        'Give --od, or name the residents with --column population=HEADER, or give them as --population or --origins.',
    );
  }
  if (hasResidents && !chosenHeader('trips', options))
    return byZone(await listedResidents(table, roles, options, findings), table, options, findings);
  const listed = await listedTrips(table, roles, options, findings);
  findings.note('trips-of-zones', 'with no --od, its own columns were read as trips from each zone.');
  return byZone(listed, table, options, findings);
}

const ALL_ROLES = { ...TRIP_ROLES, ...ORIGIN_ROLES, ...RESIDENT_ROLES };

/** Trips by the zone where they start, or residents, from a table or a layer with no destinations. Every destination is ''. */
export function readOrigins(files: InputFile[], options: ReadOptions): Promise<Reading<TripTable>> {
  return readSource(files, ALL_ROLES, options, (source, _, findings) => originsOf(source, options, findings));
}

/** As `readOrigins`, from the study's file of zones. */
export function readZoneOrigins(files: InputFile[], options: ReadOptions): Promise<Reading<TripTable>> {
  return readSource(files, ALL_ROLES, options, (source, _, findings) => zoneOriginsOf(source, options, findings), [
    'area',
    'point',
  ]);
}
