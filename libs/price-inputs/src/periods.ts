import { periodOf, type Period, type PeriodUnit } from '@modeshare/calendar';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import {
  asWhole,
  DAY_MS,
  inYear,
  isMissing,
  keysOfRows,
  spansIn,
  type Columns,
  type TimeColumn,
} from '@modeshare/tables';
import { FINANCIAL_YEARS, groupedPeriod, spellingOf, type Spelling } from './period-spellings.js';

/** February has this share of January's weeks. */
const WHOLE_SHARE = 0.8;

export interface Periods {
  isDated: boolean;
  periods: Period[];
  /** By row; −1 where it is at fault. */
  codes: Int32Array;
  /** By row: a number for its period as written, before any grouping. */
  written: Int32Array;
}

/** Each row's period. With a `unit`, dates are grouped by it, and weeks go by their Thursdays. */
export function periodsOf(data: Columns<string>, options: ReadOptions, findings: Findings, unit?: PeriodUnit): Periods {
  const role = ['period', 'week', 'month', 'quarter', 'day', 'year'].find(data.has) ?? 'period';
  const header = data.header(role);
  const kind = /week/i.test(header) ? 'week' : role;
  const columns = [role, role === 'year' ? '' : 'year', role === 'month' ? 'day' : ''].map((part) =>
    data.has(part) ? data.text(part) : [],
  );
  const { keys } = keysOfRows(
    data.rows,
    columns.filter((column) => column.length > 0),
  );
  const firstRows: number[] = [];
  keys.forEach((key, row) => (firstRows[key] ??= row));
  const [parts, years, days] = columns.map((column) => firstRows.map((row) => asWhole(column[row] ?? '')));
  const isFinancial = /fiscal|financial|^fy/i.test(data.header('year'));
  const marked = (year: string): string => (isFinancial && /^\d{4}$/.test(year) ? `FY${year}` : year);
  const texts = role === 'year' ? parts.map(marked) : withYears(parts, years.map(marked), days, kind, findings);

  const positionOf = (i: number): number => data.place(firstRows[i]).position;
  const { example, ungrouped, read } =
    spellingOf(
      texts.filter((text) => !isMissing(text)),
      kind,
      header,
    ) ?? datesIn({ texts, header, unit: data.parts[0].table.unit, positionOf }, options, findings);
  if (unit && ungrouped && (ungrouped === 'numbers' || (unit !== 'year' && unit !== 'quarter')))
    throw findings.refusal(
      `its periods are ${ungrouped}, which --period cannot group.\nGive dates, or leave --period out.`,
    );
  const hadFaults = findings.hasFaults;
  const found = texts.map((text, i) => {
    const fault = (problem: string, remedy: string): void => data.fault('period', role, firstRows[i], problem, remedy);
    const period = read(text, unit);
    const [, year] = /^(\d{4})\W?W?53$/.exec(text) ?? [];
    if (isMissing(text)) fault('it is empty', 'Fill it in, or remove the row.');
    else if (!period && year) fault(`${year} has no week 53`, 'Number weeks as ISO 8601 does, or give their dates.');
    else if (!period && !hadFaults)
      fault(`${quote(text)} is not like the other periods`, `Write them all one way, such as ${example}.`);
    return period;
  });

  const periods = [...new Map(found.flatMap((period) => (period ? [[period.at, period]] : []))).values()];
  const codeAt = new Map(periods.map(({ at }, code) => [at, code]));
  const codes = found.map((period) => codeAt.get(period?.at ?? NaN) ?? -1);
  if (unit) checkLastPeriod(periods, found, findings);
  return { isDated: ungrouped !== 'numbers', periods, codes: keys.map((key) => codes[key]), written: keys };
}

/** Dates that all lie on the first or on the last days of months are months. */
function datesIn(column: TimeColumn, options: ReadOptions, findings: Findings): Spelling {
  const dates = spansIn(column, options, findings).map(({ ms, days, months }) =>
    days || months ? NaN : Math.floor(ms / DAY_MS),
  );
  const known = dates.filter(Number.isFinite);
  const areMonths = [0, 1].some((after) => known.every((day) => periodOf(day + after, 'month').at === day + after));
  const byText = new Map(column.texts.map((text, i) => [text, dates[i]]));
  return {
    example: '2020-03',
    read: (text, unit) => groupedPeriod(byText.get(text) ?? NaN, areMonths ? 'month' : 'day', unit),
  };
}

function checkLastPeriod(periods: Period[], dates: (Period | undefined)[], findings: Findings): void {
  const [last, before] = periods.toSorted((a, b) => b.at - a.at);
  const [own, usual] = [last, before].map((period) => dates.filter((date) => date?.at === period?.at).length);
  if (before && own < WHOLE_SHARE * usual)
    findings.warn(
      'unfinished-period',
      `${last.label} has ${own} dates, and the period before ${usual}. If it is not over, leave it out before publishing.`,
    );
}

/** Joins a column of years to periods that are only a part of one. A count that runs on through the years is left alone. */
function withYears(texts: string[], years: string[], days: string[], kind: string, findings: Findings): string[] {
  if (!years.some(Boolean) || !texts.every((text) => /^([WQM]? ?\d\d?|[a-z]{3,9}|)$/i.test(text))) return texts;
  const numbers = texts.map((text) => text.replace(/^[WQM] ?(?=\d)/i, ''));
  const order = [...texts.keys()].sort((a, b) => +numbers[a] - +numbers[b] || +years[b] - +years[a]);
  const runsOn = order.every((i, k) => k === 0 || +years[i] >= +years[order[k - 1]]);
  const mark = /^[WQM](?= ?\d)/i.exec(texts[0])?.[0].toUpperCase() ?? { week: 'W', quarter: 'Q', month: 'M' }[kind];
  if (runsOn && (!mark || numbers.some((number) => +number > (mark === 'W' ? 53 : mark === 'Q' ? 4 : 12))))
    return texts;
  if (years.some((year) => FINANCIAL_YEARS.read(year)) && mark !== 'Q')
    throw findings.refusal('its financial years do not say in which month they start.\nGive the dates of the periods.');
  if (!mark)
    throw findings.refusal(
      'its periods start again each year.\nSay what they are, with --column month=HEADER, week=HEADER or quarter=HEADER.',
    );
  return numbers.map((number, i) => number && inYear(years[i], mark === 'M' ? number : mark + number, '', days[i]));
}
