import { plural } from '@modeshare/diagnostics';
import { POSITIONS_KEPT, quote } from '@modeshare/files';
import { reportCases, type ColumnReader, type TableContext } from './column-reader.js';
import {
  durationMs,
  HIGHEST_CODE,
  isFlagged,
  isMissing,
  isMissingCode,
  numberReadings,
  plainNumber,
} from './numbers.js';
import { statedUnit } from './part-roles.js';
import type { Role } from './roles.js';
import { cellText, type Cell, type Table } from './table.js';
import {
  givenConvention,
  shownConvention,
  TwoWayColumn,
  withCase,
  type Cases,
  type Convention,
} from './two-way-column.js';

const UNIT_MS: Partial<Record<string, number>> = { seconds: 1000, minutes: 60_000, hours: 3_600_000 };

/** A table's first rows as one column, for the decimal mark that they show. */
export function sampleNumbers(sample: Table['sample']): TwoWayColumn {
  const column = new TwoWayColumn();
  for (const cell of sample.flat()) if (typeof cell === 'string') column.add(...numberReadings(cell.trim()), cell, 0);
  return column;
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

/** The column's decimal mark, with the faults and notes that come of it. */
function settleMark(
  column: TwoWayColumn,
  header: string,
  given: Convention | undefined,
  context: TableContext,
): Convention {
  const { table, findings, numberColumns } = context;
  const { ambiguous } = column;
  // --decimal serves every file of a command, so what this one shows of itself comes first.
  const mark =
    column.evidence ??
    (ambiguous
      ? (shownConvention([sampleNumbers(table.sample), ...numberColumns]) ??
        markFromOutside(ambiguous, header, given, context))
      : given);
  if (mark !== undefined) {
    const problem = `does not fit the decimal ${mark ? 'comma' : 'point'} of the other rows`;
    reportCases(
      context,
      header,
      'mixed-decimals',
      column.only[1 - mark],
      problem,
      'Write all the numbers of a column one way.',
    );
    if (mark === 1) findings.facts.set('decimal mark', 'comma');
  } else if (!table.pointIsUsual) {
    const remedy = 'Say which mark is the decimal one, with --decimal . or --decimal ,';
    reportCases(context, header, 'decimal-mark', ambiguous, 'could have decimals or thousands', remedy);
  } else if (ambiguous?.text.includes(',')) {
    const reading = `the comma of ${quote(ambiguous.text)} in ${quote(header)} was read as marking thousands`;
    findings.note('decimal-mark', `${reading}. If it marks decimals, give --decimal ,`);
  }
  return mark ?? 0;
}

/** `unit` is that of a column of durations. */
export function numberReader(header: string, context: TableContext, unit?: Role['unit']): ColumnReader {
  const { options, table, findings } = context;
  const given = givenConvention('--decimal', options.decimal, ['.', ',']);
  options.used?.add('decimal');
  const column = new TwoWayColumn(context.rangeOnly);
  context.numberColumns.push(column);
  const timeUnit = [unit, statedUnit(header)].find((name) => name && name in UNIT_MS) ?? 'minutes';
  let [codes, flagged, durations]: (Cases | undefined)[] = [];

  const addNumber = (first: number, second: number, text: string, position: number): boolean => {
    if (!isMissingCode(first)) {
      column.add(first, second, text, position);
      return true;
    }
    codes = withCase(codes, position, String(first));
    column.addValue(NaN);
    return false;
  };
  const addSpelt = (cell: Cell, position: number): boolean => {
    const text = cellText(cell);
    if (isMissing(text)) {
      column.addValue(NaN);
      return false;
    }
    const ms = typeof cell === 'object' && cell.elapsed ? cell.ms : unit ? durationMs(text) : NaN;
    if (!Number.isNaN(ms)) {
      durations = withCase(durations, position, text);
      column.addValue(ms / (UNIT_MS[timeUnit] ?? NaN));
      return true;
    }
    if (isFlagged(text)) flagged = withCase(flagged, position, text);
    return addNumber(...numberReadings(text), text, position);
  };
  const described = ({ times, text, position }: Cases, what: string): string =>
    `${quote(header)} has ${plural(times, what)}, such as ${quote(text)} in ${table.unit} ${position}`;

  return {
    add(cell, position) {
      return typeof cell === 'number' && Number.isFinite(cell)
        ? addNumber(cell, cell, '', position)
        : addSpelt(cell, position);
    },
    addUsual(cells, from, to) {
      // The first fractions are kept as the evidence for a decimal point, and the rest only counted.
      const points = (column.only[0]?.times ?? 0) > POSITIONS_KEPT ? column.only[0] : undefined;
      for (let row = from; row < to; row++) {
        const cell = cells[row];
        const value = typeof cell === 'string' ? plainNumber(cell) : typeof cell === 'number' ? cell : NaN;
        if (!(value > HIGHEST_CODE && value < Infinity)) return row;
        if (typeof cell === 'string') {
          if (points) points.times += Number(!Number.isInteger(value));
          else if (cell.includes('.')) return row;
        }
        column.addValue(value);
      }
      return to;
    },
    misfits: () => column.invalid?.times ?? 0,
    finish() {
      const remedy = 'Correct the value, or name the right column with --column.';
      reportCases(context, header, 'not-a-number', column.invalid, 'is not a number', remedy);
      if (codes) findings.warn('missing-codes', `${described(codes, 'missing-value code')}. Each was read as missing.`);
      if (flagged) findings.note('flagged-values', `${described(flagged, 'flagged value')}. The flags were ignored.`);
      if (durations && !unit) findings.note('durations', `${described(durations, 'duration')}, read in ${timeUnit}.`);
      return column.values(settleMark(column, header, given, context));
    },
  };
}
