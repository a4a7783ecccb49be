// When each unit's scheme opened: from a column of times, from a flag on each row, or from a table of its own.
import { plural, someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import { groupByKey } from '@modeshare/numerics';
import {
  dateReadings,
  DAY_MS,
  isMissing,
  monthAt,
  readColumns,
  serialSpelt,
  spanNamed,
  type Columns,
  type Span,
} from '@modeshare/tables';
import { monthStart, type Clock } from './clock.js';
import { OPENED_ROLE, UNIT_ROLE } from './roles.js';
import { timesIn } from './times.js';

const ON = /^(1(\.0+)?|true|yes|y|t)$/i;
const OFF = /^(0(\.0+)?|false|no|n|f)$/i;
/** Statistics packages write 0 or infinity for a unit that never opens. */
const NEVER = /^(0(\.0+)?|\+?inf(inity)?|never|none|no|false|9999(-12-31)?)$/i;

/** Times of opening by unit, as they were written. A unit that never opens has NaN. */
export interface Openings {
  isDated: boolean;
  byUnit: [unit: string, opened: Span][];
  /** Those of them for which 0 was written. */
  zeros: string[];
}

/** A unit is unopened up to `from`, and opened from `to` until it `closes`. */
export interface Opening {
  from: number;
  to: number;
  closes: number;
}

export const NO_OPENING: Opening = { from: Infinity, to: Infinity, closes: Infinity };

export function readOpenings(files: InputFile[], options: ReadOptions): Promise<Reading<Openings>> {
  const aliases = [...OPENED_ROLE.aliases, 'date', 'period', 'month', 'year'];
  const roles = { unit: UNIT_ROLE, opened: { ...OPENED_ROLE, aliases, inEveryPart: true } };
  return readSource(files, roles, options, async (source, _, findings) => {
    const { table } = rowsOf(source, 'openings', findings);
    const data = await readColumns(table, roles, options, findings);
    if (!data.has('opened')) throw findings.wrongColumns(table.headers, 'Name the dates with --column opened=HEADER.');
    const units = data.text('unit');
    return openingsIn(
      data,
      groupByKey(units.keys(), (row) => units[row]),
      options,
      findings,
    );
  });
}

/** A unit's time may be on all its rows, or on some. */
export function openingsIn(
  data: Columns<string>,
  rowsByUnit: Map<string, number[]>,
  options: ReadOptions,
  findings: Findings,
): Openings {
  const written = data.text('opened');
  const texts = written.map((text) => (NEVER.test(text) ? '' : text));
  const { isDated, spans } = timesIn({ data, role: 'opened', texts }, options, findings);
  const openings: Openings = { isDated, byUnit: [], zeros: [] };
  for (const [unit, rows] of rowsByUnit) {
    const timed = rows.filter((row) => !Number.isNaN(spans[row].ms));
    const [first = rows[0]] = timed;
    for (const row of timed.filter((other) => spans[other].ms !== spans[first].ms)) {
      const problem = `${quote(unit)} opens at ${quote(texts[row])}, but also at ${quote(texts[first])}`;
      data.fault('two-openings', 'opened', row, problem, 'Give each unit one opening: its first.');
    }
    openings.byUnit.push([unit, spans[first]]);
    if (timed.length === 0 && rows.some((row) => /^0(\.0+)?$/.test(written[row]))) openings.zeros.push(unit);
  }
  return openings;
}

export const hasNegativePeriods = ({ isDated, starts }: Clock): boolean =>
  !isDated && starts.some((start) => start < 0);

/** 0 means never, unless it is a period with others before it and some unit's never is written in another way. */
export function withZerosRead(openings: Openings, units: string[], clock: Clock, findings: Findings): Openings {
  const zeros = new Set(openings.zeros);
  if (zeros.size === 0) return openings;
  if (!hasNegativePeriods(clock)) {
    findings.note('never-opened', 'an opening of 0 was read as never opening.');
    return openings;
  }
  const timed = new Set(openings.byUnit.filter(([, { ms }]) => !Number.isNaN(ms)).map(([unit]) => unit));
  const isPeriod = units.some((unit) => !zeros.has(unit) && !timed.has(unit));
  const message = isPeriod
    ? 'an opening of 0 was read as period 0, since other units have no opening. If it means never, empty those cells.'
    : 'an opening of 0 was read as never opening. If it means period 0, give a flag that is 1 from each opening on.';
  findings.warn('opened-at-0', message);
  if (!isPeriod) return openings;
  return {
    ...openings,
    isDated: openings.isDated && timed.size > 0,
    byUnit: openings.byUnit.map(([unit, span]) => [unit, zeros.has(unit) ? { ms: 0 } : span]),
  };
}

/** On the clock of the counts. A year or a quarter says only that the scheme opened at some time in it. */
export function placedOpenings({ isDated, byUnit }: Openings, clock: Clock, findings: Findings): Map<string, Opening> {
  const known = byUnit.filter(([, { ms }]) => !Number.isNaN(ms));
  const spans = known.map(([, span]) => (clock.isDated && !isDated ? asDate(span.ms) : span));
  if ((known.length > 0 && isDated && !clock.isDated) || spans.some(({ ms }) => Number.isNaN(ms))) {
    const [periods, openings] = clock.isDated ? ['dates', 'numbers'] : ['numbers', 'dates'];
    throw findings.refusal(
      `its periods are ${periods}, but the openings are ${openings}.\nWrite both in the same way.`,
    );
  }
  return new Map(
    known.map(([unit], k) => {
      const { ms, months, days = 0 } = spans[k];
      const end = months ? monthStart(monthAt(ms) + months) : ms + days * DAY_MS;
      return [unit, { from: ms, to: end > clock.endOf(ms) ? end : ms, closes: Infinity }];
    }),
  );
}

/** Beside dated periods, a number is a year or a spreadsheet's date. */
function asDate(value: number): Span {
  const text = String(value);
  return spanNamed(text) ?? { ms: dateReadings(serialSpelt(text) ?? '').readings[0] };
}

/** Each row's flag, if that is what the column holds. Where no row says off, an empty one does. */
export function flagsIn(data: Columns<string>): (boolean | undefined)[] | undefined {
  const texts = data.text('opened');
  const distinct = [...new Set(texts)].filter((text) => !isMissing(text));
  if (!distinct.every((text) => ON.test(text) || OFF.test(text))) return undefined;
  const empty = distinct.some((text) => OFF.test(text)) ? undefined : false;
  return texts.map((text) => (isMissing(text) ? empty : ON.test(text)));
}

/** A unit opens between its last row that is off and its first that is on, and closes with any later one that is off. */
export function flaggedOpenings(
  flags: (boolean | undefined)[],
  rowsByUnit: Map<string, number[]>,
  { starts }: Clock,
): Map<string, Opening> {
  const openings = Array.from(rowsByUnit, ([unit, rows]): [string, Opening] => {
    const firstOf = (isIt: (row: number) => boolean): number =>
      rows.reduce((first, row) => (starts[row] < first && isIt(row) ? starts[row] : first), Infinity);
    const to = firstOf((row) => flags[row] === true);
    if (to === Infinity) return [unit, NO_OPENING];
    const lastOff = rows.reduce(
      (last, row) => (flags[row] === false && starts[row] < to ? Math.max(last, starts[row]) : last),
      -Infinity,
    );
    const closes = firstOf((row) => flags[row] === false && starts[row] > to);
    return [unit, { from: firstOf((row) => starts[row] > lastOff), to, closes }];
  });
  return new Map(openings);
}

/** A table of openings may leave out the units that have none, but a unit that it names should have counts. */
export function checkNamed({ byUnit }: Openings, units: Set<string>, findings: Findings): void {
  const unknown = byUnit.map(([unit]) => unit).filter((unit) => !units.has(unit));
  if (unknown.length === 0) return;
  const listed = someOf(unknown.map(quote));
  if (unknown.length === byUnit.length) {
    throw findings.refusal(
      `its units are ${someOf([...units].map(quote))}, but the openings name ${listed}.\nUse the same ids in both.`,
    );
  }
  findings.warn(
    'unknown-units',
    `it has no rows for ${plural(unknown.length, 'unit')} that the openings name: ${listed}.`,
  );
}
