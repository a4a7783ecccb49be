import { InputError, plural } from '@modeshare/diagnostics';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import { calendarDayReadings, dateReadings, DAY_MS, FURTHEST_MS, serialSpelt } from './dates.js';
import { NumberList } from './number-list.js';
import { isMissing, numberReadings } from './numbers.js';
import type { Role } from './roles.js';
import { cellText, type Cell, type Table } from './table.js';
import { TimeZone } from './time-zone.js';
import { TwoWayColumn, withCase, type Cases, type Convention } from './two-way-column.js';

/** Takes a column's cells one by one, and then settles what they mean. */
export interface ColumnReader {
  /** False where the cell holds no value. */
  add(cell: Cell, position: number): boolean;
  finish(): string[] | Float64Array;
}

/** What the readers of one table's columns share. */
export interface TableContext {
  table: Table;
  options: ReadOptions;
  findings: Findings;
  /** Every column of numbers so far, as each is a clue to the others' decimal mark. */
  numberColumns: TwoWayColumn[];
  /** In an input of several parts: the decimal mark on which those agree whose format has no usual one. */
  otherParts?: { mark: Convention | undefined };
}

/** What has turned up in a column, in any part of the input. */
export class Contents {
  numbers = false;
  text = false;
  /** Each part's dates, as a few days' file may not show whether the day or the month is first. */
  readonly dates: TwoWayColumn[] = [];
}

type Report = (kind: string, cases: Cases | undefined, problem: string, remedy: string) => void;

const MOST_SHARED_TEXTS = 100_000;

function optionIndex(flag: string, given: string | undefined, choices: [string, string]): Convention | undefined {
  if (!given) return undefined;
  const index = choices.indexOf(given.toLowerCase());
  if (index < 0) throw new InputError(`${flag} must be "${choices[0]}" or "${choices[1]}", not ${quote(given)}.`);
  return index === 0 ? 0 : 1;
}

function textReader(): ColumnReader {
  const values: string[] = [];
  // Ids repeat, so that millions of rows need only thousands of strings.
  const shared = new Map<string, string>();
  return {
    add(cell) {
      const raw = cellText(cell);
      let text = shared.get(raw);
      if (text === undefined) {
        // ="007" is how exports keep a spreadsheet from dropping the zeros.
        text = (raw.startsWith('="') ? raw.replace(/^="(.*)"$/, '$1') : raw).normalize();
        if (shared.size < MOST_SHARED_TEXTS) shared.set(raw, text);
      }
      values.push(text);
      return text !== '';
    },
    finish: () => values,
  };
}

/** The convention that these columns show, where they show only one. */
export function shownConvention(columns: TwoWayColumn[]): Convention | undefined {
  const marks = new Set(columns.flatMap(({ evidence }) => evidence ?? []));
  return marks.size === 1 ? [...marks][0] : undefined;
}

/** The decimal mark that the rest of the file shows, where it shows only one. */
function markElsewhere({ table, numberColumns }: TableContext): Convention | undefined {
  const sample = new TwoWayColumn();
  for (const cell of table.sample.flat()) {
    if (typeof cell === 'string') sample.add(numberReadings(cell.trim()), cell, 0);
  }
  return shownConvention([sample, ...numberColumns]);
}

/** The mark for a column that its own file leaves open. Parts may differ, so one that is doubtful is remarked on. */
function markFromOutside(
  { text }: Cases,
  header: string,
  given: Convention | undefined,
  { table, otherParts, findings }: TableContext,
): Convention | undefined {
  if (!otherParts) return given;
  const mark = given ?? (table.pointIsUsual ? undefined : otherParts.mark);
  const reading = `${quote(text)} in ${quote(header)} was read with a decimal ${mark ? 'comma' : 'point'}`;
  if (given === 1 && table.pointIsUsual) {
    findings.warn('decimal-given', `${reading}, as --decimal says, though such files usually have a point.`);
  } else if (given === undefined && mark !== undefined) {
    findings.note('decimal-borrowed', `${reading}, as in the other files. To change that, give --decimal.`);
  }
  return mark;
}

function numberReader(header: string, context: TableContext, report: Report): ColumnReader {
  const given = optionIndex('--decimal', context.options.decimal, ['.', ',']);
  const column = new TwoWayColumn();
  context.numberColumns.push(column);
  return {
    add(cell, position) {
      if (typeof cell === 'number' && Number.isFinite(cell)) {
        column.addValue(cell);
        return true;
      }
      const text = cellText(cell);
      const missing = isMissing(text);
      if (missing) column.addValue(NaN);
      else column.add(numberReadings(text), text, position);
      return !missing;
    },
    finish() {
      const { ambiguous } = column;
      // --decimal serves every file of a command, so what this one shows of itself comes first.
      const mark =
        column.evidence ??
        (ambiguous ? (markElsewhere(context) ?? markFromOutside(ambiguous, header, given, context)) : given);
      report(
        'not-a-number',
        column.invalid,
        'is not a number',
        'Correct the value, or name the right column with --column.',
      );
      if (mark !== undefined) {
        const problem = `does not fit the decimal ${mark ? 'comma' : 'point'} of the other rows`;
        report('mixed-decimals', column.only[1 - mark], problem, 'Write all the numbers of a column one way.');
        if (mark === 1) context.findings.facts.set('decimal mark', 'comma');
      } else if (!context.table.pointIsUsual) {
        const remedy = 'Say which mark is the decimal one, with --decimal . or --decimal ,';
        report('decimal-mark', ambiguous, 'could have decimals or thousands', remedy);
      } else if (ambiguous?.text.includes(',')) {
        const reading = `the comma of ${quote(ambiguous.text)} in ${quote(header)} was read as marking thousands`;
        context.findings.note('decimal-mark', `${reading}. If it marks decimals, give --decimal ,`);
      }
      return column.values(mark ?? 0);
    },
  };
}

/** One number makes it a column of numbers, so that a slip in such a column is a fault and never a category. */
function numberOrTextReader(numbers: ColumnReader, contents: Contents): ColumnReader {
  let texts = contents.numbers ? undefined : textReader();
  return {
    add(cell, position) {
      const hasValue = numbers.add(cell, position);
      if (!texts) return hasValue;
      texts.add(cell, position);
      if (!hasValue) return false;
      if (numberReadings(cellText(cell)).every(Number.isNaN)) contents.text = true;
      else [contents.numbers, texts] = [true, undefined];
      return true;
    },
    finish: () => (texts && contents.text && !contents.numbers ? texts : numbers).finish(),
  };
}

/** Moves the wall-clock readings among `values` to instants, in place. */
function applyZone(values: Float64Array, rows: Float64Array, zone: TimeZone, header: string, found: Findings): void {
  const changing: number[] = [];
  for (const row of rows) {
    if (Number.isNaN(values[row])) continue;
    const { offsetMs, occurs } = zone.at(values[row]);
    if (occurs !== 1) changing.push(values[row]);
    values[row] -= offsetMs;
  }
  if (changing.length === 0) return;
  found.warn(
    'clock-change',
    `${quote(header)} has ${plural(changing.length, 'time')} in an hour that the clocks repeated or skipped, such as ` +
      `${cellText({ ms: changing[0], zoned: false })}. Each was read as before the change, and may be an hour out.`,
  );
}

function dateReader(
  header: string,
  instants: boolean,
  context: TableContext,
  contents: Contents,
  report: Report,
): ColumnReader {
  const { options, findings } = context;
  const given = optionIndex('--date-order', options.dateOrder, ['dmy', 'mdy']);
  const zone = options.timeZone ? new TimeZone(options.timeZone) : undefined;
  const column = new TwoWayColumn();
  contents.dates.push(column);
  const wallRows = new NumberList();
  let unzoned: Cases | undefined;
  let firstSerial: string | undefined;
  let row = -1;
  const onWallClock = (cell: Cell, position: number): void => {
    if (zone) wallRows.push(row);
    else unzoned = withCase(unzoned, position, unzoned ? '' : cellText(cell));
  };
  return {
    add(cell, position) {
      row++;
      if (typeof cell === 'object' && Math.abs(cell.ms) < FURTHEST_MS) {
        column.addValue(instants ? cell.ms : Math.floor(cell.ms / DAY_MS) * DAY_MS);
        if (instants && !cell.zoned) onWallClock(cell, position);
        return true;
      }
      const text = cellText(cell);
      if (isMissing(text)) {
        column.addValue(NaN);
        return false;
      }
      const serial = serialSpelt(text);
      if (serial) firstSerial ??= `${quote(text)} is ${serial}`;
      const spelt = serial ?? text;
      const { readings, zoned } = instants
        ? dateReadings(spelt)
        : { readings: calendarDayReadings(spelt), zoned: true };
      column.add(readings, text, position);
      if (!zoned && !readings.every(Number.isNaN)) onWallClock(cell, position);
      return true;
    },
    finish() {
      const order = given ?? column.evidence ?? (column.ambiguous && shownConvention(contents.dates));
      if (firstSerial) {
        const reading = `the numbers in ${quote(header)} were read as a spreadsheet's dates, so that ${firstSerial}`;
        findings.note('serial-dates', `${reading}. If that is wrong, format them as dates and export them again.`);
      }
      report('not-a-date', column.invalid, 'is not a date', 'Write it as 2020-04-03 or 2020-04-03T17:30:00+01:00.');
      report('time-zone', unzoned, 'has no time zone', 'Give the zone, such as --time-zone Europe/London or UTC.');
      if (order === undefined) {
        const remedy = 'Say which with --date-order dmy or --date-order mdy.';
        report('date-order', column.ambiguous, 'could have the day or the month first', remedy);
      } else {
        const problem = `is not a date with the ${order ? 'month' : 'day'} first`;
        report('mixed-dates', column.only[1 - order], problem, 'Write all dates one way, and check --date-order.');
      }
      const values = column.values(order ?? 0);
      if (order === undefined && column.ambiguous) values.fill(NaN);
      if (zone) applyZone(values, wallRows.toArray(), zone, header, findings);
      return values;
    },
  };
}

export function columnReader(
  type: Role['type'],
  header: string,
  context: TableContext,
  contents = new Contents(),
): ColumnReader {
  const report: Report = (kind, cases, what, remedy) => {
    if (!cases) return;
    const { position, text, times, later } = cases;
    const problem = `${quote(text)} ${what}`;
    context.findings.fault({ kind, unit: context.table.unit, position, column: header, problem, remedy }, times, later);
  };
  if (type === 'text') return textReader();
  if (type === 'number') return numberReader(header, context, report);
  if (type === 'number or text') return numberOrTextReader(numberReader(header, context, report), contents);
  return dateReader(header, type === 'time', context, contents, report);
}
