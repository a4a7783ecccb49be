// The time that each row is for, and the period of the panel that it falls in.
import { firstDayOf, periodOf, type PeriodUnit } from '@modeshare/calendar';
import { count, plural } from '@modeshare/diagnostics';
import { noColumnFor, quote, type Findings, type ReadOptions } from '@modeshare/files';
import type { PanelPeriod } from '@modeshare/impact';
import {
  asWhole,
  dateReadings,
  DAY_MS,
  dayText,
  inYear,
  isPartOfYear,
  MINUTE_MS,
  minuteOfDay,
  monthAt,
  serialSpelt,
  type Columns,
} from '@modeshare/tables';
import { spacingOf, timesIn, type Spacing, type Times } from './times.js';

/** A header that says what part of a year its numbers are. */
const NAMES_PART = /month|^mo|week|^wk|quarter|^qtr/i;
/** A spreadsheet's days from 1982 to 2036. Lower numbers may be a year and its quarter, as 20191 is. */
const SERIAL = /^[34]\d{4}$/;
const MONTHS_IN: Partial<Record<PeriodUnit, number>> = { month: 1, quarter: 3, year: 12 };
const DAYS_IN: Record<PeriodUnit, number> = { day: 1, week: 7, month: 31, quarter: 92, year: 366 };

export interface Clock {
  isDated: boolean;
  /** As the rows' dates were read, if it matters to them. */
  dateOrder?: string;
  /** Each row's start, or NaN: milliseconds since 1970, or its number. */
  starts: Float64Array;
  /** The end of a row that starts then. */
  endOf(start: number): number;
  /** Rows are shorter than a day. */
  isHourly: boolean;
  /** The length of a period, in words. */
  length: string;
  /** Any time falls in a period, whether or not the table has it. */
  periodAt(time: number): PanelPeriod;
}

export const monthStart = (month: number): number => firstDayOf(month) * DAY_MS;

/** Rows that are shorter than a day are grouped by day, unless a longer `unit` is asked for. */
export function clockOf(
  data: Columns<string>,
  unit: PeriodUnit | undefined,
  options: ReadOptions,
  findings: Findings,
): Clock {
  const { isDated, spans } = timesOfRows(data, options, findings);
  const written = Float64Array.from(spans, ({ ms }) => ms);
  findings.throwFaults();
  const spacing = spacingOf(written, isDated);
  const areWeekEnds =
    isDated && !spacing.months && spacing.length >= 7 * DAY_MS && /week.?end/i.test(data.header('period'));
  const starts = areWeekEnds ? written.map((last) => last - 6 * DAY_MS) : written;
  const first = starts.reduce((least, start) => (start < least ? start : least), Infinity);
  if (first === Infinity) throw findings.refusal('it has no row with a period.\nCheck that it is the right file.');
  if (!isDated) {
    if (unit)
      throw findings.refusal(
        'its periods are numbers, which --period cannot group.\nGive dates, or leave --period out.',
      );
    return numberedClock(starts, first, spacing);
  }

  const { months, length } = spacing;
  const isHourly = !months && length < DAY_MS;
  if (unit && (months ? 28 * months : length / DAY_MS) > DAYS_IN[unit]) {
    throw findings.refusal(
      `its rows are ${spacing.step} apart, which is more than a ${unit}.\nGive a longer --period, or none.`,
    );
  }
  if (isHourly && !unit) findings.note('grouped', 'its rows were grouped by day. For longer periods, give --period.');
  const grouping = unit ?? (isHourly ? 'day' : undefined);
  const own = grouping
    ? calendarPeriods(grouping, first)
    : months
      ? monthlyPeriods(months, monthAt(first))
      : dailyPeriods(length, first);
  return {
    isDated,
    dateOrder: dateOrderOf(data.text('period'), written),
    // A month may be dated by any of its days.
    starts: months ? starts.map((start) => monthStart(monthAt(start))) : starts,
    endOf: (start) => (months ? monthStart(monthAt(start) + months) : start + length),
    isHourly,
    length: grouping ? plural(1, grouping) : spacing.step,
    periodAt: own,
  };
}

function dateOrderOf(texts: string[], times: Float64Array): string | undefined {
  for (const [text, time] of new Map(texts.map((own, row) => [own, times[row]]))) {
    const [isDayFirst, isMonthFirst] = dateReadings(text).readings.map((reading) => reading === time);
    if (isDayFirst !== isMonthFirst) return isDayFirst ? 'dmy' : 'mdy';
  }
  return undefined;
}

/** From one column; or with columns of years, days or hours, where it lacks those. Numbers that are all years are dates. */
function timesOfRows(data: Columns<string>, options: ReadOptions, findings: Findings): Times {
  const role = ['period', 'year', 'hour'].find(data.has);
  if (!role) throw findings.wrongColumns(data.parts[0].table.headers, noColumnFor('period'));
  const [written, years, days] = [role, 'year', 'day'].map(data.text);
  const header = data.header(role);
  const isInParts =
    role === 'period' &&
    data.has('year') &&
    [...new Set(written)].every((text) => !text || isPartOfYear(asWhole(text), header));
  const distinct = [...new Set(written)].filter(Boolean).map(asWhole);
  if (isInParts && !NAMES_PART.test(header) && !data.has('day') && distinct.every((text) => Number(text) < 12)) {
    throw findings.refusal(
      `${quote(header)} does not say which parts of a year its numbers are.\nCall that column month, quarter or week.`,
    );
  }
  const areSerials = !/date/i.test(header) && distinct.length > 0 && distinct.every((text) => SERIAL.test(text));
  if (areSerials) findings.note('serial-dates', `the numbers in ${quote(header)} were read as a spreadsheet’s dates.`);
  const texts = isInParts
    ? written.map((text, row) => text && inYear(asWhole(years[row]), asWhole(text), header, asWhole(days[row])))
    : areSerials
      ? written.map((text) => serialSpelt(asWhole(text)) ?? '')
      : written;
  const { isDated, spans } = timesIn({ data, role, texts }, options, findings);
  if (!isDated) {
    const areYears = spans.every(({ ms }) => Number.isNaN(ms) || (Number.isInteger(ms) && ms >= 1900 && ms <= 2100));
    return { isDated: areYears, spans: areYears ? spans.map(({ ms }) => ({ ms: monthStart(12 * ms) })) : spans };
  }
  if (!data.has('hour') || spans.some(({ ms }) => ms % DAY_MS > 0)) return { isDated, spans };
  const withHours = data.text('hour').map((hour, row) => {
    const minute = minuteOfDay(asWhole(hour));
    if (Number.isNaN(minute))
      data.fault('hour', 'hour', row, `${quote(hour)} is not a time of day`, 'Write it as 7 or 07:15.');
    return { ms: spans[row].ms + minute * MINUTE_MS };
  });
  return { isDated, spans: withHours };
}

function numberedClock(starts: Float64Array, first: number, { length }: Spacing): Clock {
  return {
    isDated: false,
    starts,
    endOf: (start) => start,
    isHourly: false,
    length: `a step of ${count(length)}`,
    periodAt(time) {
      const step = Math.round((time - first) / length);
      return { label: String(time), step, start: NaN, end: NaN };
    },
  };
}

function calendarPeriods(unit: PeriodUnit, first: number): Clock['periodAt'] {
  const start = periodOf(Math.floor(first / DAY_MS), unit).at * DAY_MS;
  const months = MONTHS_IN[unit];
  return months ? monthlyPeriods(months, monthAt(start)) : dailyPeriods(DAYS_IN[unit] * DAY_MS, start);
}

function monthlyPeriods(months: number, first: number): Clock['periodAt'] {
  const unit = months % 12 === 0 && first % 12 === 0 ? 'year' : months === 3 && first % 3 === 0 ? 'quarter' : 'month';
  return (time) => {
    const step = Math.floor((monthAt(time) - first) / months);
    const [start, end] = [step, step + 1].map((passed) => monthStart(first + passed * months));
    return { label: periodOf(start / DAY_MS, unit).label, step, start, end };
  };
}

function dailyPeriods(length: number, first: number): Clock['periodAt'] {
  return (time) => {
    const step = Math.floor((time - first) / length);
    const start = first + step * length;
    return { label: dayText(start), step, start, end: start + length };
  };
}
