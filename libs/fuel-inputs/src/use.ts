import { plural, someOf } from '@modeshare/diagnostics';
import { withCompanions } from '@modeshare/figures';
import { Findings, grouped, quote, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { openSource, rowsOf } from '@modeshare/formats';
import type { CountPanel } from '@modeshare/fuel-price';
import { sum } from '@modeshare/numerics';
import { asWhole, chosenHeader, headerKey, MINUTE_MS, type Columns, type Table } from '@modeshare/tables';
import { datedTable, datedValues, ofShortestPeriods, roleOfColumn } from './dated-values.js';
import { classOf, countColumns, dayTypeOf } from './layout.js';
import { monthlyMeans, type Count } from './monthly-means.js';
import { USE_ROLES } from './roles.js';
import { setLengths } from './spacing.js';
import { countsByUnit, type CountFile } from './units.js';

/** Measures that count riders or vehicles, and others that only mention them. */
const COUNTED = /\b(upt|ride(r?s|rship)|boardings|entries|passengers?|trips|journeys|volume|count|number|vehicles)\b/i;
const NOT_COUNTED = /\b(vrm|vrh|voms|miles|km|kilomet(re|er)s|hours|revenue|fares|costs?|dollars|percent(age)?)\b/i;

/** `layout` is the same for files that differ only in their period. */
type CountsRead = CountFile & { layout: string; rows: number };

/** Ridership or traffic counts. Files with the same columns are one panel, and others are panels of their own. */
export async function readUse(files: InputFile[], options: ReadOptions): Promise<Reading<CountPanel[]>> {
  const findings = new Findings(files[0].name);
  const parts: CountsRead[] = [];
  for (const own of withCompanions(files)) {
    const found = findings.about(own[0].name);
    const { table } = rowsOf(await openSource(own, USE_ROLES, options, found), 'counts', found);
    parts.push(await countsIn(table, options, found, parts.length));
  }
  const layouts = grouped(parts, ({ layout }) => layout);
  const stems = layouts.map(([first]) => first.findings.file.replace(/(\.\w{2,7}){1,2}$/, ''));
  const value: CountPanel[] = [];
  for (const [k, alike] of layouts.entries()) {
    const found = alike[0].findings;
    const panel = monthlyMeans(await countsByUnit(alike, found), found);
    if (panel.series.length === 0)
      throw found.refusal('no month has a whole day of counts.\nCheck its dates and hours.');
    const isShared = stems.filter((stem) => stem === stems[k]).length > 1;
    value.push({ name: stems[k] + (isShared ? ` ${k + 1}` : ''), rows: sum(alike.map(({ rows }) => rows)), ...panel });
  }
  return { value, notices: findings.notices };
}

export async function countsIn(given: Table, options: ReadOptions, findings: Findings, file = 0): Promise<CountsRead> {
  const dated = await datedTable(given, USE_ROLES, options, findings);
  const { table, matched, across } = dated;
  const keyOf = (column: number | undefined): string => headerKey(table.headers[column ?? -1] ?? '');
  const isChosen = headerKey(chosenHeader('count', options) ?? '\n') === keyOf(matched.get('count'));
  const columns = new Map((await countColumns(dated, isChosen, findings)).map((one) => [one.column, one]));
  const { data, values } = await datedValues(dated, 'count', [...columns.keys()], options, findings);

  const names = ['unit', 'direction', 'lane'].filter(data.has).map(data.text);
  const units = Array.from({ length: data.rows }, (_, row) => names.map((part) => asWhole(part[row])).join(' '));
  const dayTypes = coded(data, 'day-type', dayTypeOf, 'weekday, Saturday or Sunday');
  const classes = coded(data, 'class', classOf, "the Federal Highway Administration's class, from 1 to 13");
  const isCounted = countedRows(data, findings);
  const all = values
    .filter(({ row }) => isCounted(row))
    .map(({ ms, days, months, row, column, value }): Count => {
      if (value < 0)
        data.fault(
          'negative',
          roleOfColumn(column),
          row,
          `${value} is below 0`,
          'Correct it, or leave it empty if it is not known.',
        );
      const {
        unit,
        dayType = dayTypes?.[row] ?? -1,
        vehicleClass = classes?.[row] ?? 0,
        minute = 0,
        isMean,
        isTotal,
      } = columns.get(column) ?? {};
      return {
        unit: unit === undefined ? units[row] : `${unit} ${units[row]}`.trim(),
        ms: ms + minute * MINUTE_MS,
        days,
        months,
        dayType,
        vehicleClass,
        value,
        isMean: isMean || (!isTotal && dayType >= 0),
        file,
        row,
      };
    });
  findings.throwFaults();
  if (all.length === 0) throw findings.refusal('it has no counts.\nCheck that it is the right file.');
  const counts = ofShortestPeriods(all, findings);
  setLengths(
    counts,
    ['date', 'quarter']
      .filter(data.has)
      .map((role) => data.header(role))
      .at(0) ?? '',
    findings,
  );

  const labels = [...matched].flatMap(([role, column]) => (role === 'count' ? [] : keyOf(column)));
  const kinds = [...columns.values()].map(({ column, unit }) =>
    unit !== undefined || across.includes(column) ? '' : keyOf(column),
  );
  const layout = [...labels, ...new Set(kinds), counts[0].months ?? 1].sort().join();
  return { table, findings, counts, layout, rows: data.rows };
}

function coded(
  data: Columns<string>,
  role: string,
  codeOf: (text: string) => number,
  known: string,
): number[] | undefined {
  if (!data.has(role)) return undefined;
  const codes = new Map([...new Set(data.text(role))].map((text) => [text, codeOf(asWhole(text))]));
  return data.text(role).map((text, row) => {
    const code = codes.get(text) ?? NaN;
    if (!(code >= 0)) data.fault(role, role, row, `${quote(text)} is not known`, `Give ${known}.`);
    return code;
  });
}

/** A long table may list vehicle miles or revenue among its riders. */
function countedRows(data: Columns<string>, findings: Findings): (row: number) => boolean {
  const measures = data.text('measure');
  // Several measures that are all counts, such as each mode's riders, are kept apart as any category is.
  findings.roles.delete(data.header('measure'));
  const levels = [...new Set(measures)];
  const says = (pattern: RegExp, level: string): boolean => pattern.test(level.replaceAll('_', ' '));
  if (levels.length < 2 || !levels.some((level) => says(NOT_COUNTED, level))) return () => true;
  const counted = levels.filter((level) => says(COUNTED, level) && !says(NOT_COUNTED, level));
  const listed = `${quote(data.header('measure'))} has ${someOf(levels.map(quote))}`;
  if (counted.length === 0)
    throw findings.refusal(
      `${listed}.\nChoose one with --where HEADER=VALUE, or if all are counts, give --column direction=HEADER to keep them apart.`,
    );
  const others = measures.filter((measure) => !counted.includes(measure)).length;
  findings.note(
    'other-measures',
    `${listed}. It was read for ${someOf(counted.map(quote))}, and ${plural(others, 'row')} left out.`,
  );
  return (row) => counted.includes(measures[row]);
}
