import { plural, someOf } from '@modeshare/diagnostics';
import { grouped, quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import type { ChosenSeries } from '@modeshare/fuel-price';
import { sum } from '@modeshare/numerics';
import {
  categoriesTellingApart,
  chosenHeader,
  headerKey,
  monthAt,
  unusedInAll,
  type Roles,
  type Table,
  type UnusedColumn,
} from '@modeshare/tables';
import {
  datedTable,
  datedValues,
  numberColumns,
  ofShortestPeriods,
  type DatedTable,
  type DatedValue,
} from './dated-values.js';
import { SERIES_ROLES } from './roles.js';

/** So that the header is found below a title, whatever the series is called. */
const HEADER_ROLES: Roles = {
  ...SERIES_ROLES,
  january: { type: 'number', aliases: ['jan'] },
  named: { type: 'number', aliases: [/dollarsper|centsper|^cpi|^cuu/] },
};
/** Columns that must not change along a series, even where no date repeats. */
const DEFINING = /^(uom|units?(ofmeasure)?|currency|base(period|year)|geo(graphy)?|region|area|product)$/;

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

async function seriesOf(
  given: Table,
  options: ReadOptions,
  wanted: string[],
  findings: Findings,
): Promise<ChosenSeries> {
  const dated = await datedTable(given, SERIES_ROLES, options, findings);
  const { table, across } = dated;
  const { columns, names } =
    across.length > 0 ? { columns: across, names: [] } : await priceColumn(dated, options, wanted, findings);
  const { data, values: all } = await datedValues(dated, 'price', columns, options, findings);
  findings.throwFaults();

  const ids = { header: data.header('series'), values: data.text('series') };
  const unused = await unusedInAll([{ table, findings, rows: [...ids.values.keys()] }]);
  const labels = [ids, ...unused.filter(({ values }) => !values.some((text) => /^-?\d*[.,]\d+$/.test(text)))];
  const values = ofShortestPeriods(
    labels.reduce((kept, label) => ofBestNamed(kept, label, wanted), all),
    findings,
  );

  const [dates, prices, rows] = [
    values.map(({ ms }) => ms),
    values.map(({ value }) => value),
    values.map(({ row }) => row),
  ];
  const levelsOf = (label: UnusedColumn): string[] => [...new Set(rows.map((row) => label.values[row]))];
  const listed = ({ header }: UnusedColumn, levels: string[]): string =>
    `${quote(header)} has ${someOf(levels.map(quote), 8)}`;
  const open =
    levelsOf(ids).length > 1
      ? [listed(ids, levelsOf(ids))]
      : (await categoriesTellingApart([dates], [prices], [{ table, findings, rows }])).map((one) =>
          listed(one, [...new Set(one.values)]),
        );
  if (open.length > 0)
    throw findings.refusal(
      `it holds several series: ${open.join('; ')}.\nChoose one with --series NAME, once for each of these columns, or with --where HEADER=VALUE.`,
    );
  for (const label of labels.filter((one) => DEFINING.test(headerKey(one.header)) && levelsOf(one).length > 1))
    findings.warn(
      'series-changes',
      `${listed(label, levelsOf(label))}, and all were read as one series. To choose, give --series NAME.`,
    );

  const levels = labels.flatMap((label) => [...new Set(label.values)]);
  const found = wanted.filter((name) => [...names, ...levels].some((label) => fitOf(label, [name]) > 0));
  const offered = [...new Set([...names, ...ids.values, ...levels.filter((level) => /\p{L}/u.test(level))])].filter(
    Boolean,
  );
  return { name: findings.file, ...byMonth(values, findings), offered, found };
}

/** The column that `wanted` or --column names, or else the usual one, or else the first; and the names of all. */
async function priceColumn(
  { table, matched, head }: DatedTable,
  options: ReadOptions,
  wanted: string[],
  findings: Findings,
): Promise<{ columns: number[]; names: string[] }> {
  const { headers } = table;
  const labels = [...matched].flatMap(([role, column]) => (role === 'price' ? [] : column));
  const numbers = await numberColumns(table, labels, findings);
  const namesOf = (column: number): string[] => [headers[column], ...head.slice(0, 1).map((cells) => cells[column])];
  const named = numbers.find((column) => namesOf(column).some((name) => isAmong(wanted, name)));
  const column = (chosenHeader('price', options) ? undefined : named) ?? matched.get('price') ?? named ?? numbers.at(0);
  if (column === undefined)
    throw findings.wrongColumns(headers, `No column was found for the price. Name it with --column price=HEADER.`);
  if (numbers.length > 1 && named === undefined && !matched.has('price'))
    findings.warn(
      'series-chosen',
      `it has several series, and the first, ${quote(headers[column])}, was read. To choose, give --series with one of ${someOf(numbers.map((one) => headers[one]))}.`,
    );
  return { columns: [column], names: numbers.flatMap(namesOf) };
}

const isAmong = (wanted: string[], name: string): boolean => wanted.some((one) => headerKey(one) === headerKey(name));

/** A label may be a list, as "Toronto, Ontario" and Eurostat's "M,I15,CP0722,DE" are. More of it named is a better fit. */
function fitOf(label: string, wanted: string[]): number {
  if (isAmong(wanted, label)) return Infinity;
  return label.split(',').filter((part) => isAmong(wanted, part)).length;
}

function ofBestNamed(values: DatedValue[], label: UnusedColumn, wanted: string[]): DatedValue[] {
  const fits = new Map(
    [...new Set(values.map(({ row }) => label.values[row]))].map((level) => [level, fitOf(level, wanted)]),
  );
  const best = [...fits.values()].reduce((most, fit) => Math.max(most, fit), 0);
  return values.filter(({ row }) => fits.get(label.values[row]) === best);
}

function byMonth(values: DatedValue[], findings: Findings): Pick<ChosenSeries, 'months' | 'values'> {
  const byDate = grouped(
    values.toSorted((a, b) => a.ms - b.ms || a.row - b.row),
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
  const low = values.find(({ value }) => value < 0);
  if (low)
    findings.warn('negative-prices', `it has values below 0, such as ${low.value}. They count in their months' means.`);
  if (values[0]?.months)
    findings.warn(
      'long-periods',
      `each of its values is for ${values[0].months} months, and was taken for every one of them.`,
    );

  const latest = byDate.flatMap((own) => {
    const { ms, value, months = 1 } = own[own.length - 1];
    return Array.from({ length: months }, (_, later) => ({ month: monthAt(ms) + later, value }));
  });
  const months = grouped(latest, ({ month }) => month);
  // Among other values, a 0 stands for one that is missing.
  const means = months.map(
    (own) => sum(own.map(({ value }) => value)) / (own.filter(({ value }) => value !== 0).length || 1),
  );
  if (!means.some((value) => value > 0))
    throw findings.refusal('it has no dated value above 0.\nCheck that it is the right file.');
  return { months: months.map(([{ month }]) => month), values: means };
}
