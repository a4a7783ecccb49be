import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import type { Columns } from './columns.js';
import { dateReadings, MINUTE_MS } from './dates.js';
import { minuteOfDay } from './local-time.js';
import { asWhole } from './whole-number.js';
import { TimeReader } from './written-times.js';

const OFFSET = /(\d:\d\d(?:\.\d+)?) *(?:Z|UTC|[-+]\d\d:?\d\d)$/;

export function monthAt(ms: number): number {
  const date = new Date(ms);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

const wholeYear = (year: string): string =>
  /^\d\d?$/.test(year) ? String(Number(year) + (Number(year) < 69 ? 2000 : 1900)) : year;

/** Spellings of a month that only statistics have: 2005M03, 200503 and Mar-05. A 13th month is the year's average. */
export function monthSpelt(text: string): string {
  return text
    .replace(/^(19|20)\d\d ?M?13$/, '')
    .replace(/^((?:19|20)\d\d) ?M?(0[1-9]|1[0-2])$/, '$1-$2')
    .replace(/^([a-z]{3})-(\d\d)$/i, (_, month: string, year: string) => `${month} ${wholeYear(year)}`);
}

/** Each row's date and time as it is written, from one column or from its parts. It is NaN for a year's own average. */
export function datesOf(
  data: Columns<string>,
  headers: string[],
  options: ReadOptions,
  findings: Findings,
): Float64Array {
  const isInParts = !data.has('date') && data.has('year') && data.has('month');
  const role = isInParts ? 'month' : ['date', 'month', 'day', 'hour'].find(data.has);
  if (!role)
    throw findings.wrongColumns(headers, `No column was found for the date. Name it with --column date=HEADER.`);
  const [years, months, days] = ['year', 'month', 'day'].map((part) => data.text(part).map(asWhole));
  const spelt = new Map<string, string>();
  const spell = (text: string): string =>
    spelt.get(text) ?? spelt.set(text, monthSpelt(asWhole(text)).replace(OFFSET, '$1')).get(text) ?? '';
  const texts = isInParts
    ? months.map((month, row) =>
        /^(M13|S0\d|annual|half\d)$/i.test(month)
          ? ''
          : `${wholeYear(years[row])}-${month.replace(/^M(?=\d)/, '')}-${/^\d+$/.test(days[row]) ? days[row] : 1}`,
      )
    : data.text(role).map(spell);
  const dateOrder = options.dateOrder || monthlyOrder(texts, data.header(role), findings);
  const column = {
    texts,
    header: data.header(role),
    unit: data.parts[0].table.unit,
    positionOf: (row: number) => data.place(row).position,
  };
  const dates = new TimeReader({ ...options, dateOrder }).read(column, findings)().ms;
  if (role === 'hour' || !data.has('hour')) return dates;
  const hours = data.text('hour');
  return dates.map((date, row) => {
    const minute = minuteOfDay(asWhole(hours[row]));
    if (Number.isNaN(minute))
      data.fault('hour', 'hour', row, `${quote(hours[row])} is not a time of day`, 'Write it as 7 or 07:15.');
    return date + minute * MINUTE_MS;
  });
}

/** 01/01/2001, 02/01/2001, … over more than a year are the firsts of months, and not the first days of Januaries. */
function monthlyOrder(texts: string[], header: string, findings: Findings): string | undefined {
  const readings = [...new Set(texts)].filter(Boolean).map((text) => dateReadings(text).readings);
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
