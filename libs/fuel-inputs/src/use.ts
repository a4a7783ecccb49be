import { plural } from '@modeshare/diagnostics';
import { withCompanions } from '@modeshare/figures';
import { Findings, grouped, quote, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { openSource, rowsOf } from '@modeshare/formats';
import type { CountPanel } from '@modeshare/network';
import {
  asWhole,
  chosenHeader,
  datesOf,
  headerKey,
  matchWhereFound,
  MINUTE_MS,
  readMatched,
  type Table,
} from '@modeshare/tables';
import { classOf, countColumns, dayTypeOf } from './layout.js';
import { monthlyMeans, type Count } from './monthly-means.js';
import { roleOfColumn, withColumns } from './number-columns.js';
import { USE_ROLES } from './roles.js';
import { isMonthlyFile } from './spacing.js';

/** Ridership or traffic counts. Files with the same columns are one panel, and others are panels of their own. */
export async function readUse(files: InputFile[], options: ReadOptions): Promise<Reading<CountPanel[]>> {
  const findings = new Findings(files[0].name);
  const parts: { name: string; layout: string; counts: Count[]; rows: number }[] = [];
  for (const own of withCompanions(files)) {
    const [{ name }] = own;
    const found = findings.about(name);
    const { table } = rowsOf(await openSource(own, USE_ROLES, options, found), 'counts', found);
    parts.push({ name, ...(await countsIn(table, options, found)) });
  }
  findings.throwFaults();
  const value = grouped(parts, ({ layout }) => layout).map((alike, k, all) => {
    const stemOf = ([{ name }]: typeof alike): string => name.replace(/(\.\w{2,7}){1,2}$/, '');
    const isShared = all.some((other) => other !== alike && stemOf(other) === stemOf(alike));
    const panel = monthlyMeans(
      alike.flatMap(({ counts }) => counts),
      findings.about(alike[0].name),
    );
    if (panel.series.length === 0)
      throw findings.about(alike[0].name).refusal('no month has a whole day of counts.\nCheck its dates and hours.');
    return {
      name: stemOf(alike) + (isShared ? ` ${k + 1}` : ''),
      rows: alike.reduce((total, { rows }) => total + rows, 0),
      ...panel,
    };
  });
  return { value, notices: findings.notices };
}

/** `layout` is the same for files that differ only in their period. */
export async function countsIn(
  table: Table,
  options: ReadOptions,
  findings: Findings,
): Promise<{ layout: string; counts: Count[]; rows: number }> {
  const { headers } = table;
  const matched = matchWhereFound(headers, USE_ROLES, options, findings, { isQuiet: true });
  const columns = await countColumns(
    table,
    matched,
    headerKey(chosenHeader('count', options) ?? '\n') === headerKey(headers[matched.get('count') ?? -1] ?? ''),
    findings,
  );
  const labels = new Map([...matched].filter(([role]) => role !== 'count'));
  const data = await readMatched<string>(
    table,
    ...withColumns(
      USE_ROLES,
      labels,
      columns.map(({ column }) => column),
    ),
    options,
    findings,
  );
  const dates = columns[0].ms === undefined ? datesOf(data, headers, options, findings) : undefined;

  const names = ['unit', 'direction', 'lane'].filter(data.has).map(data.text);
  const coded = (role: string, codeOf: (text: string) => number, otherwise: number, known: string): number[] => {
    const codes = new Map(
      [...new Set(data.text(role))].map((text) => [text, data.has(role) ? codeOf(asWhole(text)) : otherwise]),
    );
    return data.text(role).map((text, row) => {
      const code = codes.get(text) ?? NaN;
      if (data.has(role) && !(code >= 0)) data.fault(role, role, row, `${quote(text)} is not known`, `Give ${known}.`);
      return code;
    });
  };
  const [dayTypes, classes] = [
    coded('day-type', dayTypeOf, -1, 'weekday, Saturday or Sunday'),
    coded('class', classOf, 0, "the Federal Highway Administration's class, from 1 to 13"),
  ];
  const units = dayTypes.map((_, row) => names.map((part) => asWhole(part[row])).join(' '));

  const counts: Count[] = [];
  let undated = 0;
  for (const { column, unit, dayType, vehicleClass, ms, minute = 0, isMean, isTotal } of columns) {
    data.numbers(roleOfColumn(column)).forEach((value, row) => {
      const at = (ms ?? dates?.[row] ?? NaN) + minute * MINUTE_MS;
      if (value < 0)
        data.fault(
          'negative',
          roleOfColumn(column),
          row,
          `${value} is below 0`,
          'Correct it, or leave it empty if it is not known.',
        );
      else if (value >= 0 && Number.isNaN(at)) undated++;
      else if (value >= 0)
        counts.push({
          unit: unit ?? units[row],
          ms: at,
          dayType: dayType ?? dayTypes[row],
          vehicleClass: vehicleClass ?? classes[row],
          value,
          isMonthly: undefined,
          isMean: isMean || (!isTotal && (dayType ?? dayTypes[row]) >= 0),
        });
    });
  }
  findings.throwFaults();
  if (undated > 0) findings.warn('undated-counts', `left out ${plural(undated, 'count')} with no date.`);
  if (counts.length === 0) throw findings.refusal('it has no counts.\nCheck that it is the right file.');
  const parts = counts.filter(({ unit }) => !/^((grand|system) )?totals?$/i.test(unit));
  const kept = parts.length > 0 ? parts : counts;
  if (kept.length < counts.length) findings.note('total-rows', 'its rows of totals were left out.');
  const isMonthly = isMonthlyFile(kept, findings);
  for (const one of kept) one.isMonthly = isMonthly;
  const kinds = columns.map(({ column, unit, ms }) =>
    unit === undefined && ms === undefined ? headerKey(headers[column]) : '',
  );
  return {
    layout: [...[...labels.values()].map((column) => headerKey(headers[column])), ...new Set(kinds)].sort().join(),
    counts: kept,
    rows: data.rows,
  };
}
