import type { TripTable } from '@modeshare/city';
import { count, plural } from '@modeshare/diagnostics';
import { Findings, quote, type ReadOptions } from '@modeshare/files';
import { sum } from '@modeshare/numerics';
import {
  cellText,
  chosenHeader,
  isMissing,
  numberReadings,
  readColumns,
  rolesPresent,
  statedUnit,
  unusedColumns,
  type Columns,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { NOT_TRIPS_ROLES, OTHER_MODE_ROLES, PEOPLE_IN_A_CAR, SHARED_RIDE_ROLES, TRIP_ROLES } from './trip-roles.js';

const MODES = ['cyclists', 'drivers'] as const;

/** A survey rounds each mode and the total apart, so that they can differ by a trip or two. */
const ROUNDING_TRIPS = 2;
const ROUNDING_SHARE = 0.05;

/** Words that head numbers which are no count of people. */
const MEASURE =
  /^(dist.*|len(gth)?|time|dur(ation)?|cost|fare|speed|year|date|lon.*|lng|lat.*|income|k?m|miles?|mins?|minutes|x|y|.?id|code|no)$/;
/** A column that comes to more than this many times the known modes is in some other unit. */
const MOST_UNKNOWN = 20;

export function namesMeasure(header: string): boolean {
  const words = header
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .split(/[^\p{L}]+/u);
  return (
    words.some((word) => MEASURE.test(word)) && !words.some((word) => /^(all|total)$/.test(word) && words.length > 2)
  );
}

/** A mode's column, in trips, where an empty cell is taken for none. */
function modeColumn(data: Columns<string>, role: string, findings: Findings): Float64Array {
  const values = data.numbers(role);
  const empty = values.filter(Number.isNaN).length;
  if (empty > 0 && !findings.hasFaults) {
    findings.warn('empty-modes', `${quote(data.header(role))} is empty in ${plural(empty, 'row')}, and counts as 0.`);
  }
  const header = data.header(role);
  const isPercent = /%|percent|pct/i.test(header);
  const hasSigns = data.parts.some(({ table }) =>
    table.sample.some((cells) => cellText(cells[table.headers.indexOf(header)]).endsWith('%')),
  );
  if (!isPercent && !hasSigns) return values.map((value) => value || 0);
  if (!data.has('trips'))
    throw findings.refusal(
      `${quote(header)} is a share of trips, but no column is their total.\nName it with --column trips=HEADER.`,
    );
  // "5%" is read as 0.05 already, and so is a workbook's cell that shows it.
  const scale = hasSigns || !values.some((value) => value > 1) ? 1 : 100;
  findings.note(
    'mode-shares',
    `${quote(header)} was read as a ${scale === 1 ? 'share' : 'percentage'} of ${quote(data.header('trips'))}.`,
  );
  const totals = data.numbers('trips');
  return values.map((value, row) => ((value || 0) * totals[row]) / scale);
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

/** With no total, a column of counts that has no role is either that total or a mode that would be lost. */
async function checkUnusedCounts(table: Table, summed: Float64Array, findings: Findings): Promise<void> {
  for (const { header, values } of await unusedColumns(table, findings)) {
    if (header === '' || namesMeasure(header) || statedUnit(header)) continue;
    const counts = values.map((value) => (isMissing(value) ? 0 : (numberReadings(value).find(Number.isFinite) ?? NaN)));
    const excess = counts.map((value, row) => value - summed[row]);
    if (!counts.every((value) => value >= 0) || sum(counts) === 0 || excess.every((value) => Math.abs(value) < 1e-6))
      continue;
    const asMode = `If it is another mode, give --column other-modes=${quote(header)}.`;
    if (
      excess.every((value) => value >= -ROUNDING_TRIPS) &&
      sum(excess) > 0 &&
      sum(counts) < MOST_UNKNOWN * sum(summed)
    ) {
      throw findings.refusal(
        `no column is known as the total, but ${quote(header)} comes to ${count(sum(counts))}, where the known modes come to ${count(sum(summed))}.\n` +
          `If it is the total, give --column trips=${quote(header)}. ${asMode} If it is neither, give --column not-trips=${quote(header)}.`,
      );
    }
    findings.warn(
      'unused-counts',
      `${quote(header)}, which comes to ${count(sum(counts))}, is not in the trips. ${asMode}`,
    );
  }
}

export function namesAmounts(headers: string[], options: ReadOptions): boolean {
  const { trips, cyclists, drivers } = TRIP_ROLES;
  return rolesPresent(headers, { trips, cyclists, drivers, ...OTHER_MODE_ROLES }, options).length > 0;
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
    ...NOT_TRIPS_ROLES,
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
    if (!findings.hasFaults && table.unit !== 'cell') await checkUnusedCounts(table, trips.trips, findings);
  }
  return { trips, data };
}
