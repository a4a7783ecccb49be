import { selectTrips, type TripTable } from '@modeshare/city';
import { count, plural, someOf } from '@modeshare/diagnostics';
import { Findings, quote, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, type Source } from '@modeshare/formats';
import { sum } from '@modeshare/numerics';
import { isMargin, isNumber, labelOf, rolesPresent, type Table } from '@modeshare/tables';
import { oneRowAPair, sumRepeatedPairs } from './trip-categories.js';
import { listedTrips } from './trip-list.js';
import { findMatrix, matrixTrips, shapeOf } from './trip-matrix.js';
import { omxTrips } from './trip-omx.js';
import { PAIR_ROLES, TRIP_ROLES } from './trip-roles.js';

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

/** Models write a list of origin, destination and trips with no header, whose first row was then taken for one. */
function withHeaderless(table: Table, findings: Findings): Table | undefined {
  const [origin, destination, trips, ...others] = table.headers;
  const isId = (text: string, column: number): boolean =>
    table.sample.some((cells) => shapeOf(labelOf(cells[column])) === shapeOf(text));
  if (others.length > 0 || !isNumber(trips) || !isId(origin, 0) || !isId(destination, 1)) return undefined;
  findings.note('no-header', 'it has no header, so its columns were read as origin, destination and trips.');
  return table.underHeaders?.(['origin', 'destination', 'trips']);
}

/** A pivot table that is melted into a list keeps its totals as zones. */
function withoutMargins(trips: TripTable, findings: Findings): TripTable {
  const margins = new Set([...new Set([...trips.origin, ...trips.destination])].filter(isMargin));
  const rows = [...trips.origin.keys()].filter(
    (row) => !margins.has(trips.origin[row]) && !margins.has(trips.destination[row]),
  );
  if (margins.size === 0 || rows.length === 0) return trips;
  const leftOut = plural(trips.origin.length - rows.length, 'row');
  findings.note('total-rows', `left out ${leftOut} of totals, from or to ${someOf([...margins].map(quote))}.`);
  return selectTrips(trips, rows);
}

async function tableTrips(given: Table, options: ReadOptions, findings: Findings): Promise<TripTable> {
  const isList = given.parts || namesPairs(given, options);
  const matrix = isList ? undefined : await findMatrix(given, findings);
  const headerless = isList || matrix?.isSquare ? undefined : withHeaderless(given, findings);
  if (matrix && !headerless) return sumRepeatedPairs(await matrixTrips(given, matrix, options, findings), findings);
  const table = headerless ?? given;
  const { trips } = await listedTrips(table, PAIR_ROLES, options, findings);
  return withoutMargins(await oneRowAPair(trips, table, options, findings), findings);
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
  const trips = await tableTrips(table, source.kind === 'tntp' ? {} : options, findings);
  if (trips.origin.length === 0 && source.kind !== 'tntp' && !findings.hasFaults) {
    throw findings.refusal('it has a header but no rows.\nGive a row for each pair of zones.');
  }
  const stated = source.kind === 'tntp' ? (source.metadata.get('TOTAL OD FLOW') ?? NaN) : NaN;
  const total = sum(trips.trips.filter(Number.isFinite));
  if (Math.abs(total - stated) > Math.max(0.5, 1e-4 * stated)) {
    const problem = `its trips add up to ${count(total)}, but TOTAL OD FLOW is ${count(stated)}`;
    findings.warn('tntp-total', `${problem}. It may be cut short.`);
  }
  return trips;
}

export function describeTrips(table: TripTable, facts: Map<string, string>): void {
  const { origin, destination, trips } = table;
  facts.set('zones', count(new Set([...origin, ...destination]).size));
  facts.set('pairs', count(origin.length));
  facts.set('trips', count(sum(trips.filter(Number.isFinite))));
  facts.set(
    'trips within a zone',
    count(sum(trips.filter((_, row) => origin[row] === destination[row] && trips[row] > 0))),
  );
  for (const mode of ['cyclists', 'drivers'] as const) {
    const values = table[mode];
    if (values) facts.set(mode, count(sum(values)));
  }
}

/** Trips between zones, from TNTP, OMX, GMNS, a table with a row for each pair, or a matrix. */
export function readTrips(files: InputFile[], options: ReadOptions): Promise<Reading<TripTable>> {
  return readSource(files, TRIP_ROLES, options, tripsOf);
}
