import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings } from '@modeshare/files';
import { numberReadings } from './numbers.js';
import { columnsTellingApart, keysOfRows, unusedColumns, type UnusedColumn } from './repeats.js';
import { headerKey } from './roles.js';
import { soundsLikeTotal } from './sums.js';
import type { Table } from './table.js';

type Values = ArrayLike<string | number>;

/** Some rows of a table, in any order. A row that has several values, as in a wide table, comes once for each. */
export interface TableRows {
  table: Table;
  findings: Findings;
  rows: number[];
}

/** Columns that remark on a value or number the rows, and do not say what the value is of. */
const REMARKS =
  /^(|unnamed\d+|(obs|conf)?(flag|status)|symbol|notes?|footnote.*|comments?|.*(updated?|export|download).*)$/;
/** Two weather reports or two counts for the hour that the clocks repeat are rarer than this, and differ by chance. */
const LEAST_SHARE = 0.005;
const TOLD_SHARE = 0.95;

/** The unused columns that all these tables have, with the values of their rows end to end. */
export async function unusedInAll(parts: TableRows[]): Promise<UnusedColumn[]> {
  const unused: UnusedColumn[][] = [];
  for (const { table, findings } of parts) unused.push(await unusedColumns(table, findings));
  return unused[0].flatMap(({ header }) => {
    const own = unused.flatMap((columns) => columns.find((one) => headerKey(one.header) === headerKey(header)) ?? []);
    if (own.length < parts.length || REMARKS.test(headerKey(header))) return [];
    return [{ header, values: parts.flatMap(({ rows }, part) => rows.map((row) => own[part].values[row])) }];
  });
}

/**
 * The unused columns, such as a mode or a region, that account for rows with one key and different values. There are
 * none where such rows are rare, or where only a measure or a serial number tells them apart.
 */
export async function categoriesTellingApart(
  key: Values[],
  values: Values[],
  parts: TableRows[],
): Promise<UnusedColumn[]> {
  const { length } = key[0];
  const { keys, distinct } = keysOfRows(length, key);
  if (distinct === length) return [];
  const rowsOfKey = Array.from({ length: distinct }, (): number[] => []);
  let seen = 0;
  keysOfRows(length, [keys, ...values]).keys.forEach((version, row) => {
    if (version < seen) return;
    seen++;
    rowsOfKey[keys[row]].push(row);
  });
  const conflicts = rowsOfKey.filter((own) => own.length > 1);
  const rows = conflicts.flat();
  if (conflicts.length < Math.min(2, distinct) || rows.length < LEAST_SHARE * length) return [];

  const most = conflicts.reduce((largest, own) => Math.max(largest, own.length), 0);
  const unused = await unusedInAll(parts);
  const candidates = unused.flatMap(({ header, values: all }) => {
    const own = rows.map((row) => all[row]);
    const isNumber = own.every((text) => text === '' || numberReadings(text).some(Number.isFinite));
    const recurs = new Set(own).size <= Math.max(most, rows.length / 2);
    return recurs && !(isNumber && new Set(all).size > 2 * most) ? [{ header, values: own }] : [];
  });
  const ownKeys = rows.map((row) => keys[row]);
  const told = (columns: UnusedColumn[]): number =>
    keysOfRows(rows.length, [ownKeys, ...columns.map((column) => column.values)]).distinct - conflicts.length;
  const enough = columnsTellingApart([ownKeys], candidates);
  if (told(enough) < TOLD_SHARE * (rows.length - conflicts.length)) return [];
  // A broad class, such as rail or bus, adds nothing to the mode.
  const needed = enough.reduce((kept, column) => {
    const rest = kept.filter((other) => other !== column);
    return told(rest) === told(kept) ? rest : kept;
  }, enough);
  return unused.filter(({ header }) => needed.some((column) => column.header === header));
}

/** For rows of residents that share a place. Its age groups add up, but not its years, nor groups beside their total. */
export async function checkAddable(places: Values[], rows: TableRows): Promise<void> {
  const { findings } = rows;
  for (const { header, values } of await categoriesTellingApart(places, [rows.rows], [rows])) {
    const levels = [...new Set(values)];
    const problem = `a place has a row for each ${quote(header)}: ${someOf(levels.map(quote))}`;
    if (/year|date|time|period/i.test(header) || levels.some(soundsLikeTotal))
      throw findings.refusal(`${problem}.\nChoose one with --where HEADER=VALUE.`);
    findings.warn('residents-added', `${problem}. They were added up. To choose one, give --where HEADER=VALUE.`);
  }
}
