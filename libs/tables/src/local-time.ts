import { InputError } from '@modeshare/diagnostics';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import { joined } from '@modeshare/numerics';
import { Contents } from './column-reader.js';
import { columnReader } from './column-readers.js';
import type { Columns } from './columns.js';
import { dateReadings, DAY_MS, MINUTE_MS } from './dates.js';
import { isMissing } from './numbers.js';
import type { Table } from './table.js';
import { givenZone, TimeZone } from './time-zone.js';
import { asWhole } from './whole-number.js';

/** The morning peak on the local clock: from the start of one hour up to, and not including, the other. */
export interface Peak {
  fromHour: number;
  toHour: number;
}

/** When each row was observed, on the local clock. What is not known is NaN. */
export interface LocalTimes {
  /** Days since 1970. */
  day: Float64Array;
  /** Since midnight. */
  minute: Float64Array;
  /** The times of day are in UTC, and no time zone was given to make them local. */
  needsZone: boolean;
}

const OFFSET = /(\d:\d\d(?:[.,]\d+)?) *(?:(?:UTC|GMT) *)?[-+]\d\d?(?::?\d\d)?$/i;
const ZERO_OFFSET = /[-+]00?(?::?00)?$/;
const CLOCK = /^(\d{1,2})(?:[:.h]?(\d\d))?(?::\d\d(?:\.\d+)?)? *(?:([ap])\.?m\.?|h)?$/i;

export const peakLabel = ({ fromHour, toHour }: Peak): string => `${fromHour}:00 to ${toHour}:00`;
export const isInPeak = (minute: number, peak: Peak): boolean =>
  minute >= peak.fromHour * 60 && minute < peak.toHour * 60;

/** 1 January 1970 was a Thursday. */
export const isWeekend = (day: number): boolean => (((day + 3) % 7) + 7) % 7 >= 5;

export function checkPeak(peak: Peak): void {
  if (peak.fromHour >= 0 && peak.fromHour < peak.toHour && peak.toHour <= 24) return;
  throw new InputError(`The peak cannot run from ${peakLabel(peak)}. Give two hours from 0 to 24, the earlier first.`);
}

/** Minutes since midnight at the start of `7`, `0715`, `7:15 am` or `7:00-8:00AM`, or NaN. */
export function minuteOfDay(text: string): number {
  if (text.length > 60) return NaN;
  // A spreadsheet's time of day is a time on its first day.
  const [start, end] = text
    .replace(/^\d{4}-\d\d-\d\d(?:T|$)/, (day) => (day.endsWith('T') ? '' : '0'))
    .split(/ *(?:-|–|to) */);
  const [, hour, minute = '0', ownHalf] = CLOCK.exec(start.replace(/Z$/, '')) ?? [];
  const [, endHour, , endHalf] = CLOCK.exec(end ?? '') ?? [];
  if (end !== undefined && endHour === undefined) return NaN;
  const half = (ownHalf ?? endHalf)?.toLowerCase();
  // In 11:00-12:00PM, only the end is after noon.
  const crossesTwelve = ownHalf === undefined && +hour % 12 > +endHour % 12;
  const hours = half ? (+hour % 12) + ((half === 'p') !== crossesTwelve ? 12 : 0) : +hour;
  return hours <= 24 && +minute < 60 ? (hours % 24) * 60 + +minute : NaN;
}

/** An instant as the clocks of a zone show it, in milliseconds as if they were in UTC. */
export function onLocalClock(instantMs: number, zone: TimeZone): number {
  return instantMs + zone.offsetAt(instantMs);
}

/** A column of times as instants, for their differences. With no zone given, the clocks are taken never to change. */
export function instants<Name extends string>(
  data: Columns<Name>,
  role: Name,
  options: ReadOptions,
  findings: Findings,
  texts = data.text(role),
): Float64Array {
  const zoned = { ...options, timeZone: options.timeZone || 'UTC' };
  const contents = new Contents();
  const readers = data.parts.map(({ file, table, start, end }) => {
    const context = { table, options: zoned, findings: findings.about(file), numberColumns: [] };
    const reader = columnReader('time', data.header(role, start), context, contents);
    for (let row = start; row < end; row++) reader.add(texts[row], data.place(row).position);
    return reader;
  });
  return joined(readers.map((reader) => Float64Array.from(reader.finish(), Number)));
}

/** A column of dates or times on the local clock, in milliseconds as if in UTC. A written offset is taken as local. */
function wallClock<Name extends string>(
  data: Columns<Name>,
  role: Name,
  options: ReadOptions,
  findings: Findings,
): { ms: Float64Array; inUtc: boolean } {
  if (!data.has(role)) return { ms: new Float64Array(data.rows).fill(NaN), inUtc: false };
  const zone = givenZone(options);
  const written = data.text(role);
  // Where other rows have another offset, +00:00 is Britain's or Portugal's winter, and not a server's UTC.
  const offsetsAreLocal = !zone && written.some((text) => OFFSET.test(text) && !ZERO_OFFSET.test(text));
  const texts = offsetsAreLocal ? written.map((text) => text.replace(OFFSET, '$1')) : written;
  const isInstant = texts.map((text) => text !== '' && dateReadings(text).zoned);
  const ms = instants(data, role, { ...options, timeZone: 'UTC' }, findings, texts);
  // Databases write a plain date as midnight in UTC, which no zone should move to the day before.
  if (ms.every((value) => !(Math.abs(value % DAY_MS) > 0))) return { ms, inUtc: false };
  if (!zone) return { ms, inUtc: isInstant.includes(true) };
  return {
    ms: ms.map((value, row) => (isInstant[row] && !isNaN(value) ? onLocalClock(value, zone) : value)),
    inUtc: false,
  };
}

export function splitClock(ms: Float64Array): Pick<LocalTimes, 'day' | 'minute'> {
  const day = ms.map((value) => Math.floor(value / DAY_MS));
  return { day, minute: ms.map((value, row) => Math.floor((value - day[row] * DAY_MS) / MINUTE_MS)) };
}

/** From a column of dates or timestamps, and one of hours, which comes first where both give the time of day. */
export function localTimes<Name extends string>(
  data: Columns<Name>,
  roles: { date: Name; hour: Name },
  options: ReadOptions,
  findings: Findings,
): LocalTimes {
  const { ms, inUtc } = wallClock(data, roles.date, options, findings);
  const { day, minute } = splitClock(ms);
  if (!data.has(roles.hour)) {
    return { day, minute: minute.some((value) => value > 0) ? minute : minute.fill(NaN), needsZone: inUtc };
  }
  const hours = data.text(roles.hour).map(asWhole);
  hours.forEach((text, row) => {
    minute[row] = minuteOfDay(text);
    if (!Number.isNaN(minute[row]) || isMissing(text)) return;
    const remedy = `Write it as 7 or 07:15, or name the right column with --column ${roles.hour}=HEADER.`;
    data.fault('not-an-hour', roles.hour, row, `${quote(text)} is not a time of day`, remedy);
  });

  // Hours numbered from 1 to 24 are named by their end.
  if (hours.includes('24') && !hours.includes('0') && !hours.includes('00')) {
    const header = quote(data.header(roles.hour));
    findings.note('hour-ending', `${header} runs up to 24, so each hour was read as ending then: 8 is 7:00 to 8:00.`);
    return { day, minute: minute.map((end) => (end + 23 * 60) % (24 * 60)), needsZone: false };
  }
  return { day, minute, needsZone: false };
}

/** A column called `time` may hold timestamps, times of day or durations. Its first values tell which. */
export function sampleKind(table: Table, column: number): 'date' | 'clock' | 'other' {
  const cells = table.sample.map((row) => row[column]).filter((cell) => cell !== undefined && cell !== '');
  const [first] = cells;
  if (typeof first === 'object') return first.ms < DAY_MS ? 'clock' : 'date';
  const text = String(first ?? '').trim();
  if (/^\d\d?:\d\d/.test(text) && !Number.isNaN(minuteOfDay(text))) return 'clock';
  return dateReadings(text).readings.some(Number.isFinite) ? 'date' : 'other';
}
