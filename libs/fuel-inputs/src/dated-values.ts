import { plural } from '@modeshare/diagnostics';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import {
  asWhole,
  cellText,
  dateReadings,
  inYear,
  isDate,
  isMissing,
  isPartOfYear,
  matchWhereFound,
  monthSpelt,
  numberReadings,
  readMatched,
  rolesPresent,
  without,
  spanNamed,
  spansIn,
  spansOf,
  trimmedTable,
  type Cell,
  type Columns,
  type Roles,
  type Span,
  type Table,
} from '@modeshare/tables';
import { DATE_ROLES } from './roles.js';

const YEAR = /^(19|20)\d\d$/;

/** Where a table has its dates: down a column, across the top, or the years one way and the months the other. */
export interface DatedTable {
  table: Table;
  roles: Roles;
  matched: Map<string, number>;
  /** The columns that are headed by periods. */
  across: number[];
  /** Rows between the header and the first date, such as those of the series' codes and units. */
  head: string[][];
}

export interface DatedValue extends Span {
  row: number;
  column: number;
  value: number;
}

const isPeriod = (text: string): boolean => isDate(text) || spanNamed(text) !== undefined;

export function periodColumns({ headers, sample }: Table, matched: Map<string, number>): number[] {
  const headed = (fits: (header: string) => boolean): number[] => {
    const columns = [...headers.keys()].filter((column) => fits(asWhole(headers[column])));
    return columns.length > 1 ? columns : [];
  };
  const part = matched.get('month') ?? matched.get('quarter');
  if (matched.has('date') || (matched.has('year') && part !== undefined)) return [];
  if (matched.has('year')) return headed((header) => /^\D/.test(header) && isPartOfYear(header));
  if (part !== undefined)
    return sample.some((cells) => isPartOfYear(cellText(cells[part]))) ? headed((header) => YEAR.test(header)) : [];
  // Stations may have numbers that look like years.
  const mayBeYears = !matched.has('hour') && !matched.has('day') && !startsWithDates(sample);
  return headed((header) => isPeriod(header) && (!/^\d{4}$/.test(header) || (mayBeYears && YEAR.test(header))));
}

function startsWithDates(sample: Table['sample']): boolean {
  const texts = sample.map((cells) => cellText(cells[0])).filter(isPeriod);
  return texts.length > sample.length / 2 && texts.some((text) => /\D/.test(text));
}

export async function datedTable(
  table: Table,
  roles: Roles,
  options: ReadOptions,
  findings: Findings,
): Promise<DatedTable> {
  const isFiner = rolesPresent(table.headers, roles, options).some((role) => role === 'date' || role === 'month');
  const matched = matchWhereFound(table.headers, without(roles, isFiner ? ['quarter'] : []), options, findings, {
    isQuiet: true,
  });
  const across = periodColumns(table, matched);
  const dated = { table, roles, matched, across, head: [] };
  if (across.length > 0) return { ...dated, table: await withoutSummary(table, across, findings) };
  if (Object.keys(DATE_ROLES).some((role) => matched.has(role)) || !startsWithDates(table.sample)) return dated;

  for (const [role, column] of matched) if (column === 0) matched.delete(role);
  matched.set('date', 0);
  findings.roles.set(table.headers[0], 'date');
  const { body, head, foot } = await trimmedTable(table, (cells) => isPeriod(cellText(cells[0])), findings);
  const others = head.length + foot.length;
  findings.note(
    'first-column',
    `its first column was read as the date${others > 0 ? `, and ${plural(others, 'row')} above or below the dates left out` : ''}.`,
  );
  return { ...dated, table: body, head };
}

/** Rows at the foot that lack most of the others' labels are totals, estimates or changes. */
async function withoutSummary(table: Table, across: number[], findings: Findings): Promise<Table> {
  const isFilled = (cells: readonly Cell[], column: number): boolean => cellText(cells[column]) !== '';
  const labels = [...table.headers.keys()].filter(
    (column) =>
      column < across[0] && table.sample.filter((cells) => isFilled(cells, column)).length > table.sample.length / 3,
  );
  const isLabelled = (cells: readonly Cell[]): boolean =>
    labels.filter((column) => isFilled(cells, column)).length >= labels.length / 2;
  const { body, head, foot } = await trimmedTable(table, isLabelled, findings);
  const others = [...head, ...foot];
  if (others.length > 0)
    findings.note(
      'summary-rows',
      `left out ${plural(others.length, 'summary row')}, such as ${quote(others[0].find(Boolean))}.`,
    );
  return body;
}

/** The named columns, other than those `taken`, whose first values are mostly numbers. */
export async function numberColumns(table: Table, taken: number[], findings: Findings): Promise<number[]> {
  const free = [...table.headers.keys()].filter((column) => !taken.includes(column) && table.headers[column] !== '');
  const balance = table.headers.map(() => 0);
  const look = (cells: readonly Cell[]): void => {
    for (const column of free) {
      const text = cellText(cells[column]);
      if (!isMissing(text)) balance[column] += numberReadings(text).some(Number.isFinite) ? 1 : -1;
    }
  };
  table.sample.forEach(look);
  // A station that opened late has an empty column at first.
  if (free.some((column) => balance[column] === 0)) await table.scan(free, look, findings.unheeded());
  return free.filter((column) => balance[column] > 0);
}

export const roleOfColumn = (column: number): string => `column ${column + 1}`;

/** The numbers in these columns, each with its date, and the table's other roles. `role` is what the numbers are. */
export async function datedValues(
  { table, roles, matched, across }: DatedTable,
  role: string,
  columns: number[],
  options: ReadOptions,
  findings: Findings,
): Promise<{ data: Columns<string>; values: DatedValue[] }> {
  const [ownRoles, ownMatched] = [{ ...roles }, new Map([...matched].filter(([name]) => name !== role))];
  for (const column of columns) {
    ownRoles[roleOfColumn(column)] = { type: 'number', aliases: [], mayHaveCodes: true };
    ownMatched.set(roleOfColumn(column), column);
    findings.roles.set(table.headers[column], role);
  }
  const data = await readMatched<string>(table, ownRoles, ownMatched, options, findings);
  const headers = columns.map((column) => asWhole(table.headers[column]));
  const spanAt = across.includes(columns[0]) ? spansAcross(data, headers, options, findings) : undefined;
  const spans = spanAt ? [] : spansOf(data, options, findings);
  const values: DatedValue[] = [];
  let undated = 0;
  columns.forEach((column, k) =>
    data.numbers(roleOfColumn(column)).forEach((value, row) => {
      if (Number.isNaN(value)) return;
      const { ms, days, months } = spanAt?.(k, row) ?? spans[row];
      if (Number.isNaN(ms)) undated++;
      else values.push({ ms, days, months, row, column, value });
    }),
  );
  const empty = columns.length * data.rows - values.length - undated;
  if (empty > 0) findings.note(`empty-${role}s`, `it has no ${role} in ${plural(empty, 'cell')}.`);
  if (undated > 0) findings.warn(`undated-${role}s`, `left out ${plural(undated, role)} with no date.`);
  return { data, values };
}

function spansAcross(
  data: Columns<string>,
  headers: string[],
  options: ReadOptions,
  findings: Findings,
): (header: number, row: number) => Span {
  const role = ['year', 'month', 'quarter'].find(data.has);
  if (!role) {
    const spans = headerSpans(headers, options, findings);
    return (header) => spans[header];
  }
  const own = data.text(role).map(asWhole);
  const texts = own.flatMap((text) =>
    headers.map((header) => text && (role === 'year' ? inYear(text, header) : inYear(header, text, role))),
  );
  const positionOf = (i: number): number => data.place(Math.floor(i / headers.length)).position;
  const spans = spansIn({ texts, header: data.header(role), unit: 'row', positionOf }, options, findings);
  return (header, row) => spans[row * headers.length + header];
}

/** Of the two orders of day and month: the one given, or that which makes them all firsts, or puts them closest together. */
function headerSpans(headers: string[], { dateOrder, used }: ReadOptions, findings: Findings): Span[] {
  used?.add('dateOrder');
  const orders = [0, 1]
    .filter((order) => dateOrder !== ['mdy', 'dmy'][order])
    .map((order) =>
      headers.map((header) => spanNamed(header) ?? { ms: dateReadings(monthSpelt(header)).readings[order] }),
    )
    .filter((spans) => spans.every(({ ms }) => Number.isFinite(ms)));
  if (orders.length === 0)
    throw findings.refusal(
      'its headers have dates with the day first, and others with the month first.\nWrite them as 2020-01-31, and check --date-order.',
    );
  const length = (spans: Span[]): number =>
    Math.max(...spans.map(({ ms }) => ms)) - Math.min(...spans.map(({ ms }) => ms));
  return (
    orders.find((spans) => spans.every(({ ms }) => new Date(ms).getUTCDate() === 1)) ??
    orders.sort((a, b) => length(a) - length(b))[0]
  );
}

/** Statistics offices list years and quarters along with the months that they are made of. */
export function ofShortestPeriods<T extends Span>(values: T[], findings: Findings): T[] {
  const shortest = values.reduce((least, { months = 1 }) => Math.min(least, months), Infinity);
  const kept = values.filter(({ months = 1 }) => months === shortest);
  if (kept.length < values.length)
    findings.note(
      'longer-periods',
      `left out ${plural(values.length - kept.length, 'value')} for longer periods than the rest, such as years.`,
    );
  return kept;
}
