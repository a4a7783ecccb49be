import { count, plural, someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, type Source } from '@modeshare/formats';
import type { TripTable } from '@modeshare/network';
import {
  chosenHeader,
  headerKey,
  readColumns,
  rolesPresent,
  type Columns,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { findMatrix, matrixTrips } from './trip-matrix.js';
import { OTHER_MODE_ROLES, PEOPLE_IN_A_CAR, SHARED_RIDE_ROLES, TRANSIT_ROLES, TRIP_ROLES } from './trip-roles.js';

const MODES = ['cyclists', 'drivers'] as const;
const PAIR_ROLES: Roles = { origin: TRIP_ROLES.origin, destination: TRIP_ROLES.destination, ...TRANSIT_ROLES };

/** A survey rounds each mode and the total apart, so that they can differ by a trip or two. */
const ROUNDING_TRIPS = 2;
const ROUNDING_SHARE = 0.05;

const sum = (values: Float64Array): number => values.reduce((total, value) => total + (value || 0), 0);

/** A mode's column, where an empty cell is taken for no trips. */
function modeColumn(data: Columns<string>, role: string, findings: Findings): Float64Array {
  const values = data.numbers(role);
  const empty = values.filter(Number.isNaN).length;
  if (empty > 0 && !findings.hasFaults) {
    findings.warn('empty-modes', `${quote(data.header(role))} is empty in ${plural(empty, 'row')}, and counts as 0.`);
  }
  return values.map((value) => value || 0);
}

/** Refuses modes that exceed the total, but trims those that do so only by rounding. */
function checkModes(table: TripTable, data: Columns<string>, findings: Findings): void {
  const { cyclists, drivers } = table;
  let trimmed = 0;
  table.trips.forEach((trips, row) => {
    const amounts = MODES.map((mode) => table[mode]?.[row] ?? 0);
    const both = amounts[0] + amounts[1];
    if (!(both > trips)) return;
    if (both - trips <= Math.min(ROUNDING_TRIPS, ROUNDING_SHARE * trips)) {
      if (both - trips > 1e-9 * trips) trimmed++;
      if (cyclists) cyclists[row] = Math.min(trips, (amounts[0] * trips) / both);
      if (drivers) drivers[row] = trips - (cyclists?.[row] ?? 0);
      return;
    }
    const total = quote(data.header('trips', row));
    const alone = MODES.findIndex((_, i) => amounts[i] > trips);
    const blamed = alone < 0 ? [0, 1] : [alone];
    data.fault(
      'modes-above-total',
      MODES[blamed[0]],
      row,
      `${blamed.map((i) => `${amounts[i]} ${MODES[i]}`).join(' and ')}, but only ${trips} trips in ${total}`,
      `The modes must not add up to more than the total. If ${total} is not the total, name the right column ` +
        'with --column trips=HEADER.',
    );
  });
  if (trimmed > 0) {
    const what = `in ${plural(trimmed, 'row')} cyclists and drivers exceed ${quote(data.header('trips'))} by no more than rounding`;
    findings.note('rounded-modes', `${what}, and were scaled down to it.`);
  }
}

/** Minutes by transit, where 0 is how a skim says that there is no service. */
function transitColumn(data: Columns<string>, findings: Findings): Float64Array {
  const header = data.header('transit-minutes');
  if (/[([] *(s|secs?|seconds|h|hrs?|hours) *[)\]]/i.test(header)) {
    throw findings.refusal(`${quote(header)} is not in minutes.\nConvert it, or remove the column.`);
  }
  if (!/min/i.test(header)) findings.note('transit-unit', `${quote(header)} has no unit, and was read as minutes.`);
  const minutes = data.numbers('transit-minutes').map((value) => value || NaN);
  const unknown = minutes.filter(Number.isNaN).length;
  if (unknown > 0) {
    findings.note(
      'no-transit-time',
      `${quote(header)} is empty or 0 in ${plural(unknown, 'row')}, taken as not known.`,
    );
  }
  return minutes;
}

/** Adds a driver for each shared car, and gives the people in such cars by their roles. */
function addSharedRides(trips: TripTable, data: Columns<string>, findings: Findings): [string, Float64Array][] {
  const roles = Object.keys(SHARED_RIDE_ROLES).filter((role) => data.has(role));
  return roles.map((role) => {
    const [people, inACar] = [data.numbers(role), PEOPLE_IN_A_CAR[role]];
    trips.drivers = trips.drivers?.map((drivers, row) => drivers + people[row] / inACar);
    findings.note(
      'shared-rides',
      `${quote(data.header(role))} was read as people, not cars, of whom 1 in ${inACar} drives.`,
    );
    return [role, people];
  });
}

/** A table's rows as they stand. `columns` has the roles to read beside those of the amounts. */
export async function listedTrips(
  table: Table,
  columns: Roles,
  options: ReadOptions,
  findings: Findings,
): Promise<{ trips: TripTable; data: Columns<string> }> {
  const allModes = { cyclists: TRIP_ROLES.cyclists, drivers: TRIP_ROLES.drivers, ...OTHER_MODE_ROLES };
  const hasTotal =
    chosenHeader('trips', options) !== undefined || rolesPresent(table.headers, TRIP_ROLES, options).includes('trips');
  const summed = hasTotal ? [] : rolesPresent(table.headers, allModes, options);
  const roles: Roles = {
    ...columns,
    trips: { ...TRIP_ROLES.trips, required: summed.length === 0 },
    ...(summed.length > 0 ? allModes : { cyclists: TRIP_ROLES.cyclists, drivers: TRIP_ROLES.drivers }),
  };
  const data = await readColumns(table, roles, options, findings);

  const modes = new Map(
    Object.keys(allModes).flatMap((role) => (data.has(role) ? [[role, modeColumn(data, role, findings)]] : [])),
  );
  const trips: TripTable = {
    origin: data.text('origin'),
    destination: data.text('destination'),
    trips: data.numbers('trips'),
  };
  for (const mode of MODES) if (modes.has(mode)) trips[mode] = modes.get(mode);
  for (const [role, people] of addSharedRides(trips, data, findings)) modes.set(role, people);
  if (data.has('transit-minutes')) trips.transitMinutes = transitColumn(data, findings);
  if (hasTotal) checkModes(trips, data, findings);
  else {
    trips.trips.fill(0);
    for (const values of modes.values()) values.forEach((value, row) => (trips.trips[row] += value));
    const headers = [...modes.keys()].map((role) => quote(data.header(role))).join(', ');
    findings.note('summed-modes', `it has no total, so trips are the sum of ${headers}.`);
  }
  return { trips, data };
}

export function sumRepeatedPairs(table: TripTable, findings: Findings): TripTable {
  const pairs = new Map<string, Map<string, number>>();
  const [origin, destination]: string[][] = [[], []];
  const repeats: number[] = [];
  const pairOfRow = table.origin.map((from, row) => {
    const to = table.destination[row];
    let known = pairs.get(from);
    if (!known) pairs.set(from, (known = new Map<string, number>()));
    const pair = known.get(to) ?? origin.length;
    if (pair < origin.length) repeats.push(row);
    else {
      known.set(to, pair);
      origin.push(from);
      destination.push(to);
    }
    return pair;
  });
  if (repeats.length === 0) return table;

  const examples = repeats
    .slice(0, 3)
    .map((row) => [table.origin[row], table.destination[row]].filter(Boolean).map(quote).join(' to '));
  const what = `added ${plural(repeats.length, 'row')} to an earlier row of the same ${destination[0] === '' ? 'zone' : 'pair'}`;
  findings.note('repeated-pairs', `${what}, such as ${someOf([...new Set(examples)])}.`);
  const summed = (values: Float64Array): Float64Array => {
    const totals = new Float64Array(origin.length);
    values.forEach((value, row) => (totals[pairOfRow[row]] += value));
    return totals;
  };
  const averaged = (values: Float64Array): Float64Array => {
    // A row with no trips still says how long the journey takes.
    const weights = values.map((value, row) => (Number.isNaN(value) ? 0 : table.trips[row] || Number.EPSILON));
    const totals = summed(weights);
    return summed(values.map((value, row) => (value || 0) * weights[row])).map((total, pair) => total / totals[pair]);
  };
  const { cyclists, drivers, jobs, residents, transitMinutes } = table;
  return {
    origin,
    destination,
    trips: summed(table.trips),
    ...(cyclists && { cyclists: summed(cyclists) }),
    ...(drivers && { drivers: summed(drivers) }),
    ...(jobs && { jobs: summed(jobs) }),
    ...(residents && { residents: summed(residents) }),
    ...(transitMinutes && { transitMinutes: averaged(transitMinutes) }),
  };
}

export function namesPairs(table: Table, options: ReadOptions): boolean {
  const present = rolesPresent(table.headers, TRIP_ROLES, options);
  return present.includes('origin') && present.includes('destination');
}

async function refuseAppendedMatrix({ parts = [] }: Table, options: ReadOptions, findings: Findings): Promise<void> {
  for (const { file, table } of parts) {
    const found = findings.about(file);
    if (namesPairs(table, options) || !(await findMatrix(table, found))) continue;
    throw found.refusal(
      'it is a matrix, which cannot be appended or appended to.\nGive a row for each pair of zones, or one whole matrix.',
    );
  }
}

/** The only matrix of an OMX file is its trips, whatever its name. */
function withLoneMatrix({ headers }: Table, options: ReadOptions, findings: Findings): ReadOptions {
  const [, , name, ...others] = headers;
  if (others.length > 0 || namesAmounts([name], options)) return options;
  findings.note('omx-matrix', `the matrix ${quote(name)} was read as trips by all modes.`);
  return { ...options, columns: { trips: name, ...options.columns } };
}

const isDrivingAlone = (name: string): boolean => /^(sov|da|dr[io]vealone)$/.test(headerKey(name));

/** A matrix of those who drive alone is the drivers, unless another is. */
function withLoneDrivers({ headers }: Table, options: ReadOptions): ReadOptions {
  const chosen = Object.values(options.columns ?? {}).map(headerKey);
  const drivers = headers.find((name) => isDrivingAlone(name) && !chosen.includes(headerKey(name)));
  if (!drivers || rolesPresent(headers, TRIP_ROLES, options).includes('drivers')) return options;
  return { ...options, columns: { drivers, ...options.columns } };
}

async function omxTrips(table: Table, given: ReadOptions, findings: Findings): Promise<TripTable> {
  const options = withLoneMatrix(table, withLoneDrivers(table, given), findings);
  const names = table.headers.slice(2);
  // A matrix such as "auto" may hold the shared rides already.
  const drivers =
    chosenHeader('drivers', options) ?? names.find((name) => rolesPresent([name], TRIP_ROLES, {}).includes('drivers'));
  const roles = drivers && isDrivingAlone(drivers) ? { ...PAIR_ROLES, ...SHARED_RIDE_ROLES } : PAIR_ROLES;
  const { trips, data } = await listedTrips(table, roles, options, findings);
  const isInTotal = (name: string): boolean =>
    data.has('trips') && rolesPresent([name], OTHER_MODE_ROLES, {}).length > 0;
  const unused = names.filter((name) => !findings.roles.has(name) && !isInTotal(name));
  if (unused.length > 0 && !chosenHeader('trips', given)) {
    findings.warn(
      'omx-unused',
      `of its matrices, ${someOf(unused.map(quote), 12)} went unused. If trips are missing, name the matrices with ` +
        '--column trips=NAME, cyclists=NAME or drivers=NAME.',
    );
  }
  return trips;
}

export function namesAmounts(headers: string[], options: ReadOptions): boolean {
  return rolesPresent(headers, { ...TRIP_ROLES, ...OTHER_MODE_ROLES }, options).some((role) => !(role in PAIR_ROLES));
}

export async function tripsOf(source: Source, options: ReadOptions, findings: Findings): Promise<TripTable> {
  if (source.kind === 'osm' || (source.kind === 'tntp' && source.holds === 'links')) {
    throw findings.refusal('it is a network, not a table of trips.\nGive it as --network, and the trips as --od.');
  }
  if (source.kind === 'table' && source.gmns) {
    const demand = await source.gmns.open('demand', TRIP_ROLES);
    if (!demand) throw findings.refusal('it is a GMNS network with no demand.csv.\nGive the trips as another file.');
    return tripsOf({ kind: 'table', format: 'CSV', table: demand.table }, options, demand.findings);
  }
  const { table } = source;
  await refuseAppendedMatrix(table, options, findings);
  if (source.format === 'OMX') return sumRepeatedPairs(await omxTrips(table, options, findings), findings);
  const matrix = table.parts || namesPairs(table, options) ? undefined : await findMatrix(table, findings);
  const trips = matrix
    ? await matrixTrips(table, matrix, options, findings)
    : (await listedTrips(table, PAIR_ROLES, source.kind === 'tntp' ? {} : options, findings)).trips;
  if (trips.origin.length === 0 && source.kind !== 'tntp' && !findings.hasFaults) {
    throw findings.refusal('it has a header but no rows.\nGive a row for each pair of zones.');
  }
  const stated = source.kind === 'tntp' ? (source.metadata.get('TOTAL OD FLOW') ?? NaN) : NaN;
  const total = sum(trips.trips);
  if (Math.abs(total - stated) > Math.max(0.5, 1e-4 * stated)) {
    const problem = `its trips add up to ${count(total)}, but TOTAL OD FLOW is ${count(stated)}`;
    findings.warn('tntp-total', `${problem}. It may be cut short.`);
  }
  return sumRepeatedPairs(trips, findings);
}

export function describeTrips(table: TripTable, facts: Map<string, string>): void {
  const { origin, destination, trips } = table;
  facts.set('zones', count(new Set([...origin, ...destination]).size));
  facts.set('pairs', count(origin.length));
  facts.set('trips', count(sum(trips)));
  facts.set('trips within a zone', count(sum(trips.filter((_, row) => origin[row] === destination[row]))));
  for (const mode of MODES) {
    const values = table[mode];
    if (values) facts.set(mode, count(sum(values)));
  }
}

/** Trips between zones, from TNTP, OMX, GMNS, a table with a row for each pair, or a matrix. */
export function readTrips(files: InputFile[], options: ReadOptions): Promise<Reading<TripTable>> {
  return readSource(files, TRIP_ROLES, options, tripsOf);
}
