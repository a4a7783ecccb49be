import type { Readings } from './numbers.js';

/** Milliseconds since 1970, day first and month first. Unless `zoned`, they are a wall clock's, as if in UTC. */
export interface DateReadings {
  readings: Readings;
  zoned: boolean;
}

export const MINUTE_MS = 60_000;
export const DAY_MS = 86_400_000;
/** From 1970. A binary file's time beyond this is damage, and may be more than a `Date` holds. */
export const FURTHEST_MS = 1e15;
/** Spreadsheets count days from here, unless a workbook says otherwise. */
export const SERIAL_EPOCH_MS = Date.UTC(1899, 11, 30);

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const CLOCK =
  /(?:T|,? +(?:at )?)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? *(?:([ap])\.?m\.?)? *(Z|UTC|GMT)? *(?:([-+])(\d\d?):?(\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const SERIAL = /^([2-7]\d{4})(?:[.,](\d+))?( \d\d?:.*)?$/;
const NOT_A_DATE: DateReadings = { readings: [NaN, NaN], zoned: false };

function dayMs(year: number, month: number, day: number): number {
  if (!(year >= 1000 && year <= 9999 && month >= 1 && month <= 12 && day >= 1)) return NaN;
  const ms = Date.UTC(year, month - 1, day);
  return day <= 28 || ms < Date.UTC(year, month, 1) ? ms : NaN;
}

/** Two digits are 1969 to 2068, as in POSIX. */
function yearOf(digits: string): number {
  return digits.length === 2 ? Number(digits) + (Number(digits) < 69 ? 2000 : 1900) : Number(digits);
}

function monthOf(word: string): number {
  return word.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(word.toLowerCase())) + 1;
}

function dayReadings(text: string): Readings {
  const both = (ms: number): Readings => [ms, ms];
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  const parts = compact?.slice(1) ?? text.replace(/(?<=\d)(st|nd|rd|th)\b/i, '').split(/[-/., ]+/);
  if (parts.length < 2 || parts.length > 3) return both(NaN);

  const named = parts.findIndex((part) => !/^\d+$/.test(part));
  if (named >= 0) {
    const month = monthOf(parts[named]);
    const [first, second] = parts.filter((_, i) => i !== named);
    if (second === undefined) return both(first.length === 4 ? dayMs(+first, month, 1) : NaN);
    return both(first.length === 4 ? dayMs(+first, month, +second) : dayMs(yearOf(second), month, +first));
  }
  const [a, b, c] = parts;
  // A year and a month with a point between them are more likely a decimal number.
  if (c === undefined && text.includes('.')) return both(NaN);
  if (a.length === 4) return both(dayMs(+a, +b, c === undefined ? 1 : +c));
  if (c === undefined) return both(dayMs(+b, +a, 1));
  return [dayMs(yearOf(c), +b, +a), dayMs(yearOf(c), +a, +b)];
}

function clockMs(hour: number, minute: number, second: number): number {
  const ms = Math.round(((hour * 60 + minute) * 60 + second) * 1000);
  return minute < 60 && second < 61 && ms <= DAY_MS ? ms : NaN;
}

const ISO = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?Z?$/;
const isoDays = new Map<number, number>();

/** A time such as 2020-04-03 17:30:00, as if in UTC, and anything else as NaN. Large files have little else. */
export function isoTime(text: string): number {
  if (!ISO.test(text)) return NaN;
  const pair = (at: number): number => 10 * (text.charCodeAt(at) - 48) + text.charCodeAt(at + 1) - 48;
  const [year, month, day] = [100 * pair(0) + pair(2), pair(5), pair(8)];
  const key = (year * 100 + month) * 100 + day;
  let ms = isoDays.get(key);
  if (ms === undefined && !Number.isNaN((ms = dayMs(year, month, day)))) isoDays.set(key, ms);
  return ms + clockMs(pair(11), pair(14), text.length > 20 ? parseFloat(text.slice(17)) : pair(17));
}

/** Trimmed text as a date, with a time and an offset if it has them. A month alone is its first day. */
export function dateReadings(text: string): DateReadings {
  const iso = isoTime(text);
  if (!Number.isNaN(iso)) return { readings: [iso, iso], zoned: text.endsWith('Z') };
  if (text.length > 60) return NOT_A_DATE;
  if (/^(\d{9,10}(\.\d+)?|\d{12,13})$/.test(text)) {
    const ms = Number(text) < 1e10 ? Math.round(Number(text) * 1000) : Number(text);
    return { readings: [ms, ms], zoned: true };
  }

  const clock = CLOCK.exec(text);
  const [dayFirst, monthFirst] = dayReadings(text.slice(0, clock?.index).replace(WEEKDAY, ''));
  if (!clock) return { readings: [dayFirst, monthFirst], zoned: false };
  const [, hour, minute, second = '0', half, utc, sign, offsetHours = '0', offsetMinutes = '0'] = clock;
  if ((half && +hour > 12) || +offsetHours > 14 || +offsetMinutes > 59) return NOT_A_DATE;
  const hours = half ? (+hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hour;
  const offset = (sign === '-' ? -1 : 1) * (+offsetHours * 60 + +offsetMinutes) * MINUTE_MS;
  const time = clockMs(hours, +minute, Number(second.replace(',', '.'))) - offset;
  return { readings: [dayFirst + time, monthFirst + time], zoned: Boolean(utc || sign) };
}

/** Whether the text gives its zone, or counts from 1970. */
export function isInstant(text: string): boolean {
  return ISO.test(text) ? text.endsWith('Z') : dateReadings(text).zoned;
}

/**
 * A spreadsheet's day number, from 1954 to 2119, written out to the second. Only for a column that is known to hold
 * dates, since elsewhere it is just a number.
 */
export function serialSpelt(text: string): string | undefined {
  const [, days, fraction = '0', clock] = SERIAL.exec(text) ?? [];
  if (days === undefined) return undefined;
  const seconds = Math.round((Number(`${days}.${fraction}`) * DAY_MS) / 1000);
  const iso = new Date(SERIAL_EPOCH_MS + 1000 * seconds).toISOString();
  return clock ? iso.slice(0, 10) + clock : iso.slice(0, 19);
}

/** The day that is written, whatever the time and offset after it. */
export function calendarDayReadings(text: string): Readings {
  const clock = text.length > 60 ? null : CLOCK.exec(text);
  const [dayFirst, monthFirst] = dateReadings(text.slice(0, clock?.index)).readings;
  return [Math.floor(dayFirst / DAY_MS) * DAY_MS, Math.floor(monthFirst / DAY_MS) * DAY_MS];
}
