import { count, plural } from '@modeshare/diagnostics';
import type { Periods } from '@modeshare/econometrics';
import type { Findings, ReadOptions } from '@modeshare/files';
import {
  asWhole,
  DAY_MS,
  isMissing,
  MINUTE_MS,
  monthAt,
  serialSpelt,
  spansIn,
  type Columns,
  type Span,
} from '@modeshare/tables';

const NUMBER = /^[-+]?\d+([.,]\d+)?$/;
/** 202003, 20200331, or seconds since 1970. */
const DATE_IN_DIGITS = /^((19|20)\d\d(0[1-9]|1[0-2])([0-3]\d)?|1\d{9}(\d{3})?)$/;
/** The first working days of two months may be so near. */
const SHORTEST_MONTH_MS = 25 * DAY_MS;
const MOST_PERIODS = 2 ** 31 - 1;
const LENGTHS: [name: string, ms: number][] = [
  ['week', 7 * DAY_MS],
  ['day', DAY_MS],
  ['hour', 60 * MINUTE_MS],
  ['minute', MINUTE_MS],
  ['second', 1000],
];

/** A column of times. Each `ms` is on the clock that is written, or else is the period's own number. NaN is missing. */
export interface Times {
  isDated: boolean;
  spans: Span[];
}

export interface Written {
  data: Columns<string>;
  role: string;
  texts: string[];
}

const numberIn = (text: string): number => (NUMBER.test(text) ? Number(text.replace(',', '.')) : NaN);

/** Numbers, or else dates, times of day, and names of periods such as 2020-Q3. */
export function timesIn(written: Written, options: ReadOptions, findings: Findings): Times {
  const distinct = [...new Set(written.texts)].filter((text) => !isMissing(text)).map(asWhole);
  const areSerials = /date/i.test(written.data.header(written.role)) && distinct.every((text) => serialSpelt(text));
  const numbers = distinct.filter((text) => NUMBER.test(text) && !DATE_IN_DIGITS.test(text));
  const isDated = areSerials || numbers.length <= distinct.length / 2;
  return { isDated, spans: isDated ? datesIn(written, options, findings) : numbersIn(written) };
}

function datesIn({ data, role, texts }: Written, options: ReadOptions, findings: Findings): Span[] {
  const header = data.header(role);
  const spelt = new Map([...new Set(texts)].map((text) => [text, isMissing(text) ? '' : asWhole(text)]));
  if (/week/i.test(header))
    for (const [text, own] of spelt) spelt.set(text, own.replace(/^(\d{4})-?(\d\d)$/, '$1-W$2'));
  const column = { texts: texts.map((text) => spelt.get(text) ?? ''), header, unit: data.parts[0].table.unit };
  return spansIn({ ...column, positionOf: (row) => data.place(row).position }, options, findings);
}

function numbersIn({ data, role, texts }: Written): Span[] {
  return texts.map((text, row) => {
    const ms = numberIn(text);
    if (Number.isNaN(ms) && !isMissing(text)) {
      data.fault('period', role, row, `"${text}" is not a number, as the periods are`, 'Write all times one way.');
    }
    return { ms };
  });
}

/** The longest period that separates all the times by whole numbers of itself: so many months, or else a fixed `length`. */
export interface Spacing extends Periods {
  months?: number;
  length: number;
}

export function spacingOf(times: Float64Array, isDated: boolean): Spacing {
  const distinct = Float64Array.from(new Set(times.filter(Number.isFinite))).sort();
  const gapsOf = (values: Float64Array): number[] => Array.from(values.subarray(1), (value, k) => value - values[k]);
  const isMonthly = isDated && areMonths(distinct, gapsOf(distinct));
  const gaps = gapsOf(isMonthly ? distinct.map(monthAt) : distinct);
  const length = (gaps.every(Number.isInteger) ? gaps.reduce(divisor, 0) : gaps.reduce((a, b) => Math.min(a, b))) || 1;
  let passed = 0;
  const stepAt = new Map(
    Array.from(distinct, (time, k) => [time, (passed += Math.round((gaps[k - 1] ?? 0) / length))]),
  );
  const steps = times.map((time) => stepAt.get(time) ?? NaN);
  if (isMonthly) {
    const step = length % 12 === 0 ? plural(length / 12, 'year') : plural(length, 'month');
    return { steps, step, months: length, length };
  }
  const [name, ms] = LENGTHS.find(([, ms]) => length % ms === 0) ?? ['millisecond', 1];
  return { steps, step: isDated ? plural(length / ms, name) : `a step of ${count(length)}`, length };
}

const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));

/** Dates that are four weeks apart are not months, though each may lie in its own. */
function areMonths(dates: Float64Array, gaps: number[]): boolean {
  if (gaps.some((gap) => gap < SHORTEST_MONTH_MS) || new Set(dates.map(monthAt)).size < dates.length) return false;
  return (
    gaps.some((gap) => gap % (7 * DAY_MS) !== 0) || new Set(dates.map((ms) => new Date(ms).getUTCDate())).size === 1
  );
}

/** A panel's column of times, counted in periods. */
export function periodsIn(written: Written, options: ReadOptions, findings: Findings): Periods {
  const { isDated, spans } = timesIn(written, options, findings);
  const { steps, step } = spacingOf(
    Float64Array.from(spans, ({ ms }) => ms),
    isDated,
  );
  if (steps.some((passed) => passed > MOST_PERIODS)) {
    const header = written.data.header(written.role);
    throw findings.refusal(`the times in "${header}" are not evenly spaced.\nRound them to their periods.`);
  }
  return { steps, step };
}
