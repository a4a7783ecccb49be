import { plural, someOf } from '@modeshare/diagnostics';
import { grouped, quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import type { ChosenSeries } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import {
  asWhole,
  chosenHeader,
  dateReadings,
  datesOf,
  headerKey,
  matchWhereFound,
  monthAt,
  readMatched,
  type Columns,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { numberColumns, roleOfColumn, withColumns } from './number-columns.js';
import { SERIES_ROLES } from './roles.js';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
/** So that the header is found below a title, whatever the series is called. */
const HEADER_ROLES: Roles = {
  ...SERIES_ROLES,
  january: { type: 'number', aliases: ['jan'] },
  named: { type: 'number', aliases: [/dollarsper|centsper|^cpi|^cuu/] },
};

interface Values {
  values: { ms: number; value: number }[];
  offered: string[];
}

/** A price or an index, as the mean of each month's values. `wanted` are the names of series, of which a file may hold several. */
export function readSeries(
  files: InputFile[],
  options: ReadOptions,
  wanted: string[] = [],
): Promise<Reading<ChosenSeries>> {
  return readSource(files, HEADER_ROLES, options, (source, _, findings) =>
    seriesOf(rowsOf(source, 'prices', findings).table, options, wanted, findings),
  );
}

export async function seriesOf(
  table: Table,
  options: ReadOptions,
  wanted: string[],
  findings: Findings,
): Promise<ChosenSeries> {
  const matched = matchWhereFound(table.headers, SERIES_ROLES, options, findings, { isQuiet: true });
  const across = MONTHS.map((month) =>
    table.headers.findIndex(
      (header) => dateReadings(`${header} 2000`).readings[0] === dateReadings(`${month} 2000`).readings[0],
    ),
  );
  const { values, offered } =
    matched.has('year') && !across.includes(-1)
      ? await yearRows(table, matched, across, wanted, options, findings)
      : await datedRows(table, matched, wanted, options, findings);
  findings.throwFaults();
  const byDate = grouped(
    values.filter(({ ms, value }) => !Number.isNaN(ms + value)),
    ({ ms }) => ms,
  );
  const revised = byDate.filter((own) => own.some(({ value }) => value !== own[0].value)).length;
  if (revised > byDate.length / 2)
    throw findings.refusal(
      'most of its dates have several values.\nName the column that tells them apart with --column series=HEADER, and choose one with --series NAME.',
    );
  if (revised > 0)
    findings.warn(
      'revised-prices',
      `it has different values for ${plural(revised, 'date')}. The later rows were taken as revisions.`,
    );
  const latest = byDate.map((own) => own[own.length - 1]).sort((a, b) => a.ms - b.ms);
  // Among other values, a 0 stands for one that is missing.
  const months = grouped(latest, ({ ms }) => monthAt(ms)).map((own) => ({
    month: monthAt(own[0].ms),
    value: sum(own.map(({ value }) => value)) / (own.filter(({ value }) => value !== 0).length || 1),
  }));
  if (!months.some(({ value }) => value > 0))
    throw findings.refusal('it has no dated value above 0.\nCheck that it is the right file.');
  return {
    name: findings.file,
    months: months.map(({ month }) => month),
    values: months.map(({ value }) => value),
    offered,
    found: wanted.filter((name) => isAmong(offered, name)),
  };
}

/** As the Bureau of Labor Statistics lays them out. */
async function yearRows(
  table: Table,
  matched: Map<string, number>,
  across: number[],
  wanted: string[],
  options: ReadOptions,
  findings: Findings,
): Promise<Values> {
  const data = await readMatched<string>(
    table,
    ...withColumns(
      SERIES_ROLES,
      new Map([...matched].filter(([role]) => role === 'year' || role === 'series')),
      across,
    ),
    options,
    findings,
  );
  const years = data.text('year');
  const values = rowsOfSeries(data.text('series'), wanted, findings).flatMap((row) => {
    const year = years[row];
    if (!/^\d{4}$/.test(asWhole(year)))
      data.fault('year', 'year', row, `${quote(year)} is not a year`, 'Write all four digits.');
    return across.map((column, month) => ({
      ms: Date.UTC(Number(year), month),
      value: data.numbers(roleOfColumn(column))[row],
    }));
  });
  return { values, offered: idsIn(data) };
}

async function datedRows(
  table: Table,
  matched: Map<string, number>,
  wanted: string[],
  options: ReadOptions,
  findings: Findings,
): Promise<Values> {
  const { headers } = table;
  const labels = new Map([...matched].filter(([role]) => role !== 'price'));
  const numbers = await numberColumns(table, [...labels.values()], findings);
  const named = numbers.find((column) => isAmong(wanted, headers[column]));
  const column = (chosenHeader('price', options) ? undefined : named) ?? matched.get('price') ?? named ?? numbers.at(0);
  if (column === undefined)
    throw findings.wrongColumns(headers, `No column was found for the price. Name it with --column price=HEADER.`);
  if (numbers.length > 1 && named === undefined && !matched.has('price'))
    findings.warn(
      'series-chosen',
      `it has several series, and the first, ${quote(headers[column])}, was read. To choose, give --series with one of ${someOf(numbers.map((one) => headers[one]))}.`,
    );

  const data = await readMatched<string>(
    table,
    SERIES_ROLES,
    new Map([...labels, ['price', column]]),
    options,
    findings,
  );
  const [dates, prices] = [datesOf(data, headers, options, findings), data.numbers('price')];
  const rows = rowsOfSeries(data.text('series'), wanted, findings);
  const low = rows.filter((row) => prices[row] < 0);
  if (low.length > 0)
    findings.warn(
      'negative-prices',
      `it has values below 0, such as ${prices[low[0]]}. They count in their months' means.`,
    );
  return {
    values: rows.map((row) => ({ ms: dates[row], value: prices[row] })),
    offered: [...numbers.map((one) => headers[one]), ...idsIn(data)],
  };
}

const idsIn = (data: Columns<string>): string[] => [...new Set(data.text('series'))].filter(Boolean);

function isAmong(wanted: string[], name: string): boolean {
  return wanted.some((one) => headerKey(one) === headerKey(name));
}

function rowsOfSeries(ids: string[], wanted: string[], findings: Findings): number[] {
  const all = [...new Set(ids)];
  const id = all.length > 1 ? all.find((one) => isAmong(wanted, one)) : all[0];
  if (all.length > 1 && id === undefined)
    throw findings.refusal(`it holds several series: ${someOf(all.map(quote))}.\nChoose one with --series NAME.`);
  return [...ids.keys()].filter((row) => ids[row] === id);
}
