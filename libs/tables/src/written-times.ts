import type { Findings, ReadOptions } from '@modeshare/files';
import { Contents } from './column-reader.js';
import { columnReader } from './column-readers.js';
import { dateReadings, DAY_MS } from './dates.js';
import { recordTable } from './table.js';

/** Milliseconds since 1970, or NaN. Where `zoned` is 0 they are a wall clock's, as if in UTC. */
export interface Times {
  ms: Float64Array;
  zoned: Uint8Array;
}

/** To be called once every file is read, since one file may not show whether the day or the month is first. */
export type PendingTimes = () => Times;

export interface TimeColumn {
  texts: string[];
  header: string;
  unit: string;
  /** Its times are in UTC, though they may not say so. A header such as `time_utc` means the same. */
  inUtc?: boolean;
  positionOf(row: number): number;
}

const MOST_SHARED = 1_000_000;

const NAMED_DATE = /(?<!\d)((?:19|20)\d\d)[-_./]?(0[1-9]|1[0-2])[-_./]?(0[1-9]|[12]\d|3[01])/;
const NAMED_DATE_YEAR_LAST = /(?<!\d)(\d\d)[-_.](\d\d)[-_.](20\d\d)/;
const NAMED_CLOCK =
  /^[-_T /.]{0,3}([01]\d|2[0-3])(?:[-_:.h]?([0-5]\d)(?:[-_:.m]?([0-5]\d)(?:\.\d+)?)?)?(Z|[-_ ]?UTC|\+\d\d:?\d\d)?(?!\d)/i;
const NAMED_EPOCH = /(?<!\d)1\d{9}(?:\d{3})?(?!\d)/;

function timeInText(text: string): { day?: string; time?: string } {
  const iso = NAMED_DATE.exec(text);
  const date = iso ?? NAMED_DATE_YEAR_LAST.exec(text);
  const epoch = NAMED_EPOCH.exec(text)?.[0];
  if (!date) return { time: epoch };
  const day = date.slice(1).join(iso ? '-' : '/');
  const rest = text.slice(date.index + date[0].length);
  // The second date of a range is not a time of day.
  const clock = rest.search(NAMED_DATE) === 1 ? null : NAMED_CLOCK.exec(rest);
  if (!clock) return { day, time: epoch };
  const [, hour, minute = '00', second = '00', offset = ''] = clock;
  return { day, time: `${day} ${hour}:${minute}:${second}${offset.replace(/^\W?_?UTC/i, 'Z')}` };
}

/** The day in a file's name, and the whole time if it has one. Failing that, those in its folders' names. */
export function timeInName(name: string): { day?: string; time?: string } {
  const own = timeInText(name.slice(name.lastIndexOf('/') + 1));
  return own.day || own.time ? own : timeInText(name);
}

/** A day's file may run a little over midnight, at either end. Its one step back of half a day or more shows where. */
export function acrossMidnight({ ms, zoned }: Times): Times {
  const backs = [...ms.keys()].filter((row) => ms[row] < ms[row - 1] - DAY_MS / 2);
  const isLatestFirst = ms.every((time, row) => !(time > ms[row - 1]));
  if (backs.length !== 1 || isLatestFirst) return { ms, zoned };
  const [midnight] = backs;
  const shift = (row: number): number =>
    midnight * 2 >= ms.length ? Number(row >= midnight) : -Number(row < midnight);
  return { ms: ms.map((time, row) => time + shift(row) * DAY_MS), zoned };
}

/** Reads the times of many files as one column. */
export class TimeReader {
  private readonly contents = new Contents();

  constructor(private readonly options: ReadOptions) {}

  /** Each distinct text is read once, and none is kept. */
  read({ texts, header, unit, inUtc, positionOf }: TimeColumn, findings: Findings): PendingTimes {
    const options = { ...this.options, timeZone: 'UTC' };
    const context = { table: recordTable([], unit), options, findings, numberColumns: [] };
    const reader = columnReader('time', header, context, this.contents);
    const isUtc = inUtc || /(utc|gmt)(?! *[-+] *\d)/i.test(header);
    const distinct = new Map<string, number>();
    const indexes = new Int32Array(texts.length);
    const zoned = new Uint8Array(texts.length);
    const firstRows: number[] = [];
    for (let row = 0; row < texts.length; row++) {
      const text = texts[row];
      const index = distinct.get(text) ?? firstRows.length;
      if (index === firstRows.length) {
        if (distinct.size < MOST_SHARED) distinct.set(text, index);
        firstRows.push(row);
        reader.add(text, positionOf(row));
        zoned[row] = Number(isUtc || dateReadings(text).zoned);
      } else zoned[row] = zoned[firstRows[index]];
      indexes[row] = index;
    }
    return () => {
      const values = reader.finish();
      return { ms: new Float64Array(indexes.length).map((_, row) => Number(values[indexes[row]])), zoned };
    };
  }
}
