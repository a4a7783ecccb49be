import { plural, someOf } from '@modeshare/diagnostics';
import { Findings, grouped, quote, Tally, type ReadOptions } from '@modeshare/files';
import { selectTrips, sumPairs, type TripTable } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import {
  chosenHeader,
  columnsTellingApart,
  headerKey,
  isNumber,
  keysOfRows,
  matchRoles,
  unusedColumns,
  without,
  type Table,
  type UnusedColumn,
} from '@modeshare/tables';
import { namesAmounts } from './trip-list.js';
import { modeColumnAmong, widenModes } from './trip-modes.js';
import { TRIP_CATEGORY_ROLES } from './trip-roles.js';

/** A table's trips with the columns that have no role, row by row. */
interface Listed {
  trips: TripTable;
  columns: UnusedColumn[];
}

const YEAR = /^(19|20)\d\d([-/]\d{2,4})?$/;
/** Headers of what divides one day's trips, so that the rows add up. */
const PARTS =
  /purpose|motif|period|hour|timeofday|^tod$|depart|sex|gender|^age|income|occupation|industry|class|segment|household|person|^(trip|record|row)?(id|no)$/;
const WHOLE = /^(all|total|both|persons|daily|24.?h)(\b|_)/i;
/** The census's code and label for those who travel to a workplace in the country. */
const AT_A_WORKPLACE = /^3$|but not|at a workplace/i;

export function sumRepeatedPairs(table: TripTable, findings: Findings): TripTable {
  const { pairs, repeats } = sumPairs(table);
  if (repeats.length === 0) return table;
  const examples = repeats
    .slice(0, 3)
    .map((row) => [table.origin[row], table.destination[row]].filter(Boolean).map(quote).join(' to '));
  const what = `added ${plural(repeats.length, 'row')} to an earlier row of the same ${table.destination[0] === '' ? 'zone' : 'pair'}`;
  findings.note('repeated-pairs', `${what}, such as ${someOf([...new Set(examples)])}.`);
  return pairs;
}

/** Leaves out the other rows, and counts them by their value in the column. */
function keep(
  listed: Listed,
  column: number,
  isKept: (row: number) => boolean,
  why: string,
  findings: Findings,
): Listed {
  const { header, values } = listed.columns[column];
  const rows = [...values.keys()].filter(isKept);
  if (rows.length === values.length) return listed;
  const leftOut = new Tally();
  values.forEach((value, row) => isKept(row) || leftOut.add(quote(value), listed.trips.trips[row]));
  findings.note('rows-of-category', `by ${quote(header)}, ${why}, and left out the trips of ${leftOut.list(8)}.`);
  return {
    trips: selectTrips(listed.trips, rows),
    columns: listed.columns.map((one) => ({ header: one.header, values: rows.map((row) => one.values[row]) })),
  };
}

function latestYear(listed: Listed, column: number, findings: Findings): Listed {
  const { header, values } = listed.columns[column];
  const latest = values.reduce((a, b) => (b > a ? b : a));
  const why = `kept the latest year, ${latest} (for another, give --where ${quote(`${header}=YEAR`)})`;
  return keep(listed, column, (row) => values[row] === latest, why, findings);
}

/** Where one value of a column stands for all the others, a pair's row with it is kept in place of theirs. */
function withoutParts(listed: Listed, column: number, others: number[], findings: Findings): Listed {
  const { trips, columns } = listed;
  const { values } = columns[column];
  const totals = grouped([...values.keys()], (row) => values[row]).map((rows) => ({
    label: values[rows[0]],
    trips: sum(rows.map((row) => trips.trips[row])),
  }));
  const all = sum(trips.trips);
  const isSumOfOthers = (one: { trips: number }): boolean =>
    totals.length > 2 && values.length > totals.length && Math.abs(2 * one.trips - all) <= 1e-9 * all;
  const whole = (totals.find(({ label }) => WHOLE.test(label)) ?? totals.find(isSumOfOthers))?.label;
  if (whole === undefined) return listed;
  const { keys } = keysOfRows(values.length, [
    trips.origin,
    trips.destination,
    ...others.map((k) => columns[k].values),
  ]);
  const totalled = new Set(keys.filter((_, row) => values[row] === whole));
  const isKept = (row: number): boolean => values[row] === whole || !totalled.has(keys[row]);
  return keep(listed, column, isKept, `kept ${quote(whole)} as the sum of the others`, findings);
}

/** A measure or a record's number differs from row to row, and divides the rows into no groups. Nor does a remark on some. */
function isCategory({ header, values }: UnusedColumn): boolean {
  const levels = new Set(values);
  if (levels.has('') || namesAmounts([header], {}) || (levels.size === values.length && levels.size > 20)) return false;
  return (
    levels.size <= values.length / 2 || ![...levels].every(isNumber) || [...levels].every((value) => YEAR.test(value))
  );
}

/**
 * One row for each pair. A column with no role may still change what the rows mean, as a mode or a year does, so each
 * one that tells a pair's rows apart is used or asked about.
 */
export async function oneRowAPair(
  trips: TripTable,
  table: Table,
  options: ReadOptions,
  findings: Findings,
): Promise<TripTable> {
  if (findings.hasFaults || trips.origin.length === 0) return sumRepeatedPairs(trips, findings);
  const roles = without(TRIP_CATEGORY_ROLES, ['trip-parts']);
  const named = matchRoles(table.headers, roles, options, findings.unheeded());
  const hasRepeats = sumPairs(trips).repeats.length > 0;
  if (named.size === 0 && !hasRepeats) return trips;

  let listed: Listed = { trips, columns: await unusedColumns(table, findings) };
  const columnOf = (role: string): number => {
    const header = table.headers[named.get(role) ?? -1];
    if (header !== undefined) findings.roles.set(header, role);
    return listed.columns.findIndex((column) => column.header === header);
  };
  const [indicator, year, chosenMode] = ['workplace-indicator', 'trip-year', 'trip-mode'].map(columnOf);
  if (indicator >= 0) {
    const { values } = listed.columns[indicator];
    listed = keep(
      listed,
      indicator,
      (row) => AT_A_WORKPLACE.test(values[row]),
      'kept those who go to a workplace',
      findings,
    );
  }
  if (year >= 0 && listed.trips.origin.length > 0) listed = latestYear(listed, year, findings);
  const found = trips.cyclists || trips.drivers ? undefined : modeColumnAmong(listed.columns);
  const mode = chosenMode >= 0 ? chosenMode : listed.columns.findIndex((column) => column === found);
  const byMode = mode >= 0 ? [mode] : [];

  const key = [listed.trips.origin, listed.trips.destination, ...byMode.map((k) => listed.columns[k].values)];
  const telling = columnsTellingApart(key, listed.columns.filter(isCategory)).map((one) => listed.columns.indexOf(one));
  const parts = (chosenHeader('trip-parts', options) ?? '').split(',').map(headerKey);
  for (const column of telling) {
    const { header, values } = listed.columns[column];
    const levels = [...new Set(values)];
    const isChosen = parts.includes(headerKey(header));
    if (!isChosen && levels.every((value) => YEAR.test(value))) listed = latestYear(listed, column, findings);
    else if (isChosen || PARTS.test(headerKey(header)) || levels.some((value) => WHOLE.test(value))) {
      const before = listed;
      listed = withoutParts(listed, column, [...byMode, ...telling.filter((other) => other !== column)], findings);
      if (listed === before)
        findings.note('trip-parts', `added up the rows of each ${quote(header)}: ${someOf(levels.map(quote))}.`);
    } else if (levels.length > 1) {
      throw findings.refusal(
        `some pairs have a row for each ${quote(header)}: ${someOf(levels.map(quote))}.\n` +
          `To read one, give --where ${quote(`${header}=${levels[0]}`)}. If they add up to one day's trips, give --column trip-parts=${quote(header)}.`,
      );
    }
  }
  if (mode < 0) return telling.length > 0 ? sumPairs(listed.trips).pairs : sumRepeatedPairs(listed.trips, findings);
  findings.roles.set(listed.columns[mode].header, 'trip-mode');
  return widenModes(listed.trips, listed.columns[mode], findings);
}
