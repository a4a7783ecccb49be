import { mondayOf } from '@modeshare/calendar';
import { noColumnFor, quote, type Findings, type ReadOptions } from '@modeshare/files';
import type { Columns } from './columns.js';
import { dateReadings, DAY_MS, MINUTE_MS } from './dates.js';
import { minuteOfDay } from './local-time.js';
import { asWhole } from './whole-number.js';
import { TimeReader, type TimeColumn } from './written-times.js';

/** The time that a value is for. A date or a month has no length of its own, since it may stand for any period. */
export interface Span {
  /** Its start as written, or NaN. */
  ms: number;
  days?: number;
  months?: number;
}

const OFFSET = /(\d:\d\d(?:\.\d+)?) *(?:Z|UTC|[-+]\d\d:?\d\d)$/;
const YEAR_AND_PART = /^(?<year>[12]\d{3})[-_ /]*(?<part>[a-z].*)?$/i;
const PART_AND_YEAR = /^(?<part>[a-z1-4].*?)[-_ /]+(?<year>[12]\d{3})$/i;
const MONTH = /^(?:M ?)?(\d\d?)$|^[a-z]{3,9}\.?$/i;
const WEEK = /^W(?:k|eek)?[-_ ]?(\d\d?)$/i;
/** By their lengths in months. A 13th month is the year's average, and so is the BLS's third half. */
const PARTS_OF_YEAR: [number, RegExp][] = [
  [3, /^(?:[QKT]|Qtr|Quarter) ?0?([1-4])$|^([1-4])[QT]$/i],
  [6, /^(?:[SH]|Half) ?0?([12])$/i],
  [12, /^(?:|M?13|S03|Q05|A01|annual|annual average)$/i],
];
const QUARTER_BY_MONTHS = /^(jan\w*\W+(?:to )?mar|apr\w*\W+(?:to )?jun|jul\w*\W+(?:to )?sep|oct\w*\W+(?:to )?dec)/i;

/** As 2020-01-31. */
export const dayText = (ms: number): string => (new Date(ms).toJSON() ?? '').slice(0, 10);

export function monthAt(ms: number): number {
  const date = new Date(ms);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

const wholeYear = (year: string): string =>
  /^\d\d?$/.test(year) ? String(Number(year) + (Number(year) < 69 ? 2000 : 1900)) : year;

/** Spellings of a month that only statistics have: 2005M03, 200503 and Mar-05. */
export function monthSpelt(text: string): string {
  return text
    .replace(/^((?:19|20)\d\d)[- ]?M?(0[1-9]|1[0-2])$/, '$1-$2')
    .replace(/^([a-z]{3})-(\d\d)$/i, (_, month: string, year: string) => `${month} ${wholeYear(year)}`);
}

/** A week, quarter, half or year by its name, such as 2020-W53, Q3 2020 or 2020. Nothing for any other text. */
export function spanNamed(text: string): Span | undefined {
  const spelt = text.replace(/^((?:19|20)\d\d)13$/, '$1');
  const { year, part = '' } = (YEAR_AND_PART.exec(spelt) ?? PART_AND_YEAR.exec(spelt))?.groups ?? {};
  if (year === undefined) return undefined;
  const week = WEEK.exec(part)?.[1];
  if (week) {
    const monday = mondayOf(+year, +week);
    return +week > 0 && monday < mondayOf(+year + 1, 1) ? { ms: monday * DAY_MS, days: 7 } : undefined;
  }
  if (QUARTER_BY_MONTHS.test(part)) return { ms: dateReadings(`${part.slice(0, 3)} ${year}`).readings[0], months: 3 };
  for (const [months, pattern] of PARTS_OF_YEAR) {
    const found = pattern.exec(part);
    if (found) return { ms: Date.UTC(+year, months * (Number(found[1] ?? found[2] ?? 1) - 1)), months };
  }
  return undefined;
}

/** A year and a part of it as one text. `header` says what a bare number is, if not a month. */
export function inYear(year: string, part: string, header = '', day = ''): string {
  const mark = /^\d+$/.test(part) ? (/week|^wk/i.test(header) ? 'W' : /quarter|^qtr/i.test(header) ? 'Q' : '') : '';
  const named = `${wholeYear(year)} ${mark}${part}`.replace(/ 13$/, '');
  const month = MONTH.exec(part);
  if (mark || !month || spanNamed(named)) return named;
  return `${wholeYear(year)}-${month[1] ?? part}-${/^\d+$/.test(day) ? day : 1}`;
}

/** Whether text is a month, week, quarter or half that lacks its year. */
export function isPartOfYear(text: string, header = ''): boolean {
  const whole = inYear('2004', text, header);
  return text !== '' && (spanNamed(whole) !== undefined || (MONTH.test(text) && isDate(whole)));
}

export const isDate = (text: string): boolean => dateReadings(monthSpelt(text)).readings.some(Number.isFinite);

/** Such as 2019-20. */
export function isFinancialYear(text: string): boolean {
  const [, year, next] = /^(?:FY ?)?([12]\d{3})[-/–](?:[12]\d)?(\d\d)$/i.exec(text) ?? [];
  return (Number(year) + 1) % 100 === Number(next);
}

/** Dates and names of periods, in the local time that is written. */
export function spansIn(column: TimeColumn, options: ReadOptions, findings: Findings): Span[] {
  const named = new Map([...new Set(column.texts)].map((text) => [text, spanNamed(text)]));
  const written = [...named.keys()].filter(Boolean);
  // 2008-09 is a month beside 2008-10, and a financial year beside 2009-10.
  if (written.length > 1 && written.every(isFinancialYear)) {
    throw findings.refusal(
      `${quote(column.header)} has financial years, which do not say which months they cover.\nGive the dates of the periods.`,
    );
  }
  const spelt = new Map([...named].map(([text, span]) => [text, span ? '' : monthSpelt(text).replace(OFFSET, '$1')]));
  options.used?.add('dateOrder');
  const dateOrder = options.dateOrder || monthlyOrder([...spelt.values()], column.header, findings);
  const texts = column.texts.map((text) => spelt.get(text) ?? '');
  const { ms } = new TimeReader({ ...options, dateOrder }).read({ ...column, texts }, findings)();
  return column.texts.map((text, row) => named.get(text) ?? { ms: ms[row] });
}

/** Each row's date or period, from one column or from its parts. */
export function spansOf(data: Columns<string>, options: ReadOptions, findings: Findings): Span[] {
  const { table } = data.parts[0];
  const role = ['date', 'month', 'quarter', 'day', 'hour', 'year'].find(data.has);
  if (!role) throw findings.wrongColumns(table.headers, noColumnFor('date'));
  const header = data.header(role);
  const [written, years, days] = [role, 'year', 'day'].map((part) => data.text(part).map(asWhole));
  const isInParts =
    (role === 'month' || role === 'quarter' || /week/i.test(header)) &&
    data.has('year') &&
    written.some((text) => text.length < 10 && isPartOfYear(text, header));
  const texts = written.map((text, row) => {
    if (isInParts) return inYear(years[row], text, header, days[row]);
    return /week/i.test(header) ? text.replace(/^(\d{4})-?(\d\d)$/, '$1-W$2') : text;
  });
  const positionOf = (row: number): number => data.place(row).position;
  const spans = spansIn({ texts, header, unit: table.unit, positionOf }, options, findings);
  if (role === 'hour' || !data.has('hour')) return spans;
  return data.text('hour').map((hour, row) => {
    const minute = minuteOfDay(asWhole(hour));
    if (Number.isNaN(minute))
      data.fault('hour', 'hour', row, `${quote(hour)} is not a time of day`, 'Write it as 7 or 07:15.');
    return { ms: spans[row].ms + minute * MINUTE_MS };
  });
}

/** 01/01/2001, 02/01/2001, … over more than a year are the firsts of months, and not the first days of Januaries. */
function monthlyOrder(texts: string[], header: string, findings: Findings): string | undefined {
  const readings = texts.filter(Boolean).map((text) => dateReadings(text).readings);
  const [dayFirst, monthFirst] = [0, 1].map((order) =>
    readings.every((both) => new Date(both[order]).getUTCDate() === 1),
  );
  const years = new Set(readings.map(([ms]) => new Date(ms).getUTCFullYear()));
  if (dayFirst === monthFirst || (years.size < 2 && !/month/i.test(header))) return undefined;
  findings.note(
    'date-order',
    `its dates were read with the ${dayFirst ? 'day' : 'month'} first, which makes each the first of a month.`,
  );
  return dayFirst ? 'dmy' : 'mdy';
}
