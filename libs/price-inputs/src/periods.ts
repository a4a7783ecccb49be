import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import { firstDayOf, mondayOf, periodOf, type Period, type PeriodUnit } from '@modeshare/network';
import { asWhole, datesOf, DAY_MS, isMissing, serialSpelt, type Columns } from '@modeshare/tables';

const WEEK = /^(\d{4})[-_ /]?W[-_ ]?(\d\d?)$/i;
const QUARTER = /^(?:(\d{4})[-_ /]?Q([1-4])|Q([1-4])[-_ /]?(\d{4}))$/i;
const NUMBER = /^-?\d{1,7}(\.\d+)?$/;
const YEAR = /^([12]\d{3})$/;
const YEAR_DOT_MONTH = /^((?:19|20)\d\d)\.(0?[1-9]|1[0-2])$/;
/** 201503 or 2015-03, which may be a month or a week. */
const YEAR_AND_PART = /^((?:19|20)\d\d)-?(0[1-9]|[1-4]\d|5[0-3])$/;

/** February has this share of January's weeks. */
const WHOLE_SHARE = 0.8;

export interface Periods {
  isDated: boolean;
  periods: Period[];
  /** By row; −1 where it is at fault. */
  codes: Int32Array;
}

/** Each row's period. With a `unit`, dates are grouped by it, and weeks go by their Thursdays. */
export function periodsOf(data: Columns<string>, options: ReadOptions, findings: Findings, unit?: PeriodUnit): Periods {
  const role = ['period', 'week', 'month', 'quarter', 'day', 'year'].find(data.has) ?? 'period';
  const [texts, years] = [data.text(role), role === 'year' ? [] : data.text('year')];
  const days = role === 'month' && data.has('day') ? data.text('day') : [];
  const known = new Map<string, number>();
  const firstRows: number[] = [];
  const distinct = Int32Array.from(texts, (text, row) => {
    const key = years[row] ? `${years[row]} ${text} ${days[row]}` : text;
    return known.get(key) ?? known.set(key, firstRows.push(row) - 1).size - 1;
  });
  const fault = (i: number, problem: string, remedy: string): undefined =>
    void data.fault('period', role, firstRows[i], problem, remedy);
  const kind = /week/i.test(data.header(role)) ? 'week' : role;
  const written = withYears(
    firstRows.map((row) => asWhole(texts[row])),
    firstRows.map((row) => asWhole(years[row] ?? '')),
    kind,
    findings,
  ).map((text, i) => (days.length > 0 ? text.replace(/(?<=^\d{4}-\w+-)1$/, asWhole(days[firstRows[i]])) : text));
  written.forEach((text, i) => isMissing(text) && fault(i, 'it is empty', 'Fill it in, or remove the row.'));
  const all = (pattern: RegExp): boolean => written.every((text) => isMissing(text) || pattern.test(text));
  const most = (pattern: RegExp): boolean => 2 * written.filter((text) => pattern.test(text)).length > written.length;
  const each = (
    pattern: RegExp,
    example: string,
    periodFrom: (parts: string[], i: number) => Period | undefined,
  ): (Period | undefined)[] =>
    written.map((text, i) => {
      const parts = pattern.exec(text);
      if (parts) return periodFrom(parts.slice(1), i);
      return isMissing(text)
        ? undefined
        : fault(i, `${quote(text)} is not like the other periods`, `Write them all one way, such as ${example}.`);
    });
  const week = ([year, number]: string[], i: number): Period | undefined => {
    const period = periodOf(mondayOf(+year, +number), 'week');
    return period.label.startsWith(year)
      ? period
      : fault(i, `${year} has no week ${number}`, 'Number weeks as ISO 8601 does, or give their dates.');
  };

  const areSerials = /date/i.test(data.header(role)) && written.every((text) => isMissing(text) || serialSpelt(text));
  let found: (Period | undefined)[];
  let isDated = true;
  if (most(WEEK)) found = each(WEEK, '2020-W53', week);
  else if (most(QUARTER))
    found = each(QUARTER, '2020-Q3', ([y, q, q2, y2]) =>
      periodOf(firstDayOf(12 * +(y ?? y2) + 3 * +(q ?? q2) - 3), 'quarter'),
    );
  else if (all(YEAR_AND_PART) && (kind === 'week' || written.some((text) => +text.slice(-2) > 12)))
    found = each(YEAR_AND_PART, '2020-W53', week);
  else if (all(YEAR_DOT_MONTH) && written.some((text) => /\.\d\d$/.test(text)))
    found = each(YEAR_DOT_MONTH, '2020-03', ([year, month]) => periodOf(firstDayOf(12 * +year + +month - 1), 'month'));
  else if (role === 'year' && all(YEAR))
    found = each(YEAR, '2020', ([year]) => periodOf(firstDayOf(12 * +year), 'year'));
  else if (most(NUMBER) && !all(YEAR_AND_PART) && !areSerials) {
    isDated = false;
    found = each(NUMBER, '7', (_, i) => ({ at: Number(written[i]), label: String(Number(written[i])) }));
  } else found = datedPeriods(data, role, firstRows, written, options, findings);

  if (unit && !isDated)
    throw findings.refusal(`its periods are numbers, which --period cannot group.\nGive dates, or leave --period out.`);
  const codeAt = new Map<number, number>();
  const periods: Period[] = [];
  const codes = found
    .map((period) => (period && unit ? periodOf(period.at + (WEEK.test(period.label) ? 3 : 0), unit) : period))
    .map((period) =>
      period ? (codeAt.get(period.at) ?? codeAt.set(period.at, periods.push(period) - 1).size - 1) : -1,
    );
  const parts = periods
    .map(({ at }, code) => ({ code, at, dates: codes.filter((own) => own === code).length }))
    .sort((a, b) => b.at - a.at);
  if (unit && parts.length > 1 && parts[0].dates < WHOLE_SHARE * parts[1].dates)
    findings.warn(
      'unfinished-period',
      `${periods[parts[0].code].label} has ${parts[0].dates} dates, and the period before ${parts[1].dates}. If it is not over, leave it out before publishing.`,
    );
  return { isDated, periods, codes: distinct.map((i) => codes[i]) };
}

/** Joins a column of years to periods that are only a part of one. A count that runs on through the years is left alone. */
function withYears(texts: string[], years: string[], kind: string, findings: Findings): string[] {
  if (!years.some(Boolean) || !texts.every((text) => /^([WQM]? ?\d\d?|[a-z]{3,9}|)$/i.test(text))) return texts;
  const numbers = texts.map((text) => text.replace(/^[WQM] ?(?=\d)/i, ''));
  const order = [...texts.keys()].sort((a, b) => +numbers[a] - +numbers[b] || +years[b] - +years[a]);
  const runsOn = order.every((i, k) => k === 0 || +years[i] >= +years[order[k - 1]]);
  const mark = /^[WQM](?= ?\d)/i.exec(texts[0])?.[0].toUpperCase() ?? { week: 'W', quarter: 'Q', month: 'M' }[kind];
  if (runsOn && (!mark || numbers.some((number) => +number > (mark === 'W' ? 53 : mark === 'Q' ? 4 : 12))))
    return texts;
  if (!mark)
    throw findings.refusal(
      'its periods start again each year.\nSay what they are, with --column month=HEADER, week=HEADER or quarter=HEADER.',
    );
  return numbers.map(
    (number, i) => number && (mark === 'M' ? `${years[i]}-${number}-1` : `${years[i]}-${mark}${number}`),
  );
}

/** Dates that all lie in different months, on their first or last days, are months. */
function datedPeriods(
  data: Columns<string>,
  role: string,
  firstRows: number[],
  written: string[],
  options: ReadOptions,
  findings: Findings,
): (Period | undefined)[] {
  const distinct: Columns<string> = {
    ...data,
    has: (name) => name === 'date',
    text: (name) => (name === 'date' ? written : []),
    header: () => data.header(role),
    place: (i) => data.place(firstRows[i]),
  };
  const days = Array.from(datesOf(distinct, [], options, findings), (ms) => Math.floor(ms / DAY_MS));
  const known = days.filter(Number.isFinite);
  const areMonths = [0, 1].some((after) => known.every((day) => periodOf(day + after, 'month').at === day + after));
  return days.map((day, i) => {
    if (Number.isFinite(day)) return periodOf(day, areMonths ? 'month' : 'day');
    if (!findings.hasFaults)
      data.fault(
        'period',
        role,
        firstRows[i],
        `${quote(written[i])} is not a period`,
        'Correct it, or remove the row.',
      );
    return undefined;
  });
}
