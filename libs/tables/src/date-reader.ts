import { plural } from '@modeshare/diagnostics';
import { Findings, quote } from '@modeshare/files';
import { Contents, remembering, reportCases, type ColumnReader, type TableContext } from './column-reader.js';
import {
  calendarDayReadings,
  dateReadings,
  DAY_MS,
  FURTHEST_MS,
  isoTime,
  serialSpelt,
  type DateReadings,
} from './dates.js';
import { NumberList } from './number-list.js';
import { isMissing } from './numbers.js';
import { cellText, type Cell } from './table.js';
import { givenZone, TimeZone } from './time-zone.js';
import { givenConvention, shownConvention, TwoWayColumn, withCase, type Cases } from './two-way-column.js';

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

/** Calendar days, or else `instants`, which need a time zone. */
export function dateReader(header: string, instants: boolean, context: TableContext, contents: Contents): ColumnReader {
  const { options, findings } = context;
  const given = givenConvention('--date-order', options.dateOrder, ['dmy', 'mdy']);
  options.used?.add('dateOrder');
  const zone = instants ? givenZone(options) : undefined;
  const column = new TwoWayColumn(context.rangeOnly);
  contents.dates.push(column);
  const wallRows = new NumberList();
  let unzoned: Cases | undefined;
  let firstSerial: string | undefined;
  let row = -1;

  const onWallClock = (cell: Cell, position: number): void => {
    if (!zone) unzoned = withCase(unzoned, position, unzoned ? '' : cellText(cell));
    else if (options.timeZone !== 'UTC') wallRows.push(row);
  };
  const readingsOf = remembering((text): DateReadings => {
    const serial = serialSpelt(text);
    if (serial) firstSerial ??= `${quote(text)} is ${serial}`;
    return instants ? dateReadings(serial ?? text) : { readings: calendarDayReadings(serial ?? text), zoned: true };
  });
  const usualDay = remembering((text) => {
    const [first, second] = calendarDayReadings(text);
    return first === second ? first : NaN;
  });
  const usualTime = (text: string): number => {
    if (!instants) return text.length > 18 ? Math.floor(isoTime(text) / DAY_MS) * DAY_MS : usualDay(text);
    return options.timeZone === 'UTC' || text.endsWith('Z') ? isoTime(text) : NaN;
  };
  const report = (kind: string, cases: Cases | undefined, what: string, remedy: string): void =>
    reportCases(context, header, kind, cases, what, remedy);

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
      const { readings, zoned } = readingsOf(text);
      column.add(readings[0], readings[1], text, position);
      if (!zoned && !readings.every(Number.isNaN)) onWallClock(cell, position);
      return true;
    },
    addUsual(cells, from, to) {
      for (let at = from; at < to; at++, row++) {
        const cell = cells[at];
        const ms = typeof cell === 'string' ? usualTime(cell) : NaN;
        if (Number.isNaN(ms)) return at;
        column.addValue(ms);
      }
      return to;
    },
    misfits: () => column.invalid?.times ?? 0,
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
