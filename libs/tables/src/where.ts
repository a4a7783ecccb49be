import { count, plural, someOf } from '@modeshare/diagnostics';
import { Findings, quote, type ReadOptions } from '@modeshare/files';
import { HEAD_ROWS } from './header.js';
import { columnsCalled } from './roles.js';
import { labelOf, type Cell, type RowVisitor, type Table } from './table.js';
import { asWhole } from './whole-number.js';

/** The rows that `--where` keeps. */
export interface Selection {
  table: Table;
  /** Their numbers among all the rows, from 0. */
  rows: number[];
}

const sameValue = (label: string): string => asWhole(label).toLowerCase();

/** Nothing where the table has none of the columns, since the option serves every file of a command. */
export async function rowsWhere(
  table: Table,
  { where = {}, used }: ReadOptions,
  findings: Findings,
): Promise<Selection | undefined> {
  const tests = Object.entries(where).flatMap(([header, value]) => {
    const [column] = columnsCalled(header, table.headers);
    if (column === undefined) {
      findings.note('where-not-used', `it has no column ${quote(header)}, so --where left out none of its rows.`);
      return [];
    }
    used?.add(`where.${header}`);
    return { column, header, value: labelOf(value) };
  });
  if (tests.length === 0) return undefined;
  const columns = tests.map(({ column }) => column);
  const passes = (cells: readonly Cell[]): boolean =>
    tests.every(({ column, value }) => sameValue(labelOf(cells[column])) === sameValue(value));

  const rows: number[] = [];
  const sample: Cell[][] = [];
  const others = new Set<string>();
  let all = 0;
  const visit: RowVisitor = (cells) => {
    if (passes(cells)) {
      if (rows.push(all) <= HEAD_ROWS) sample.push([...cells]);
    } else if (others.size < HEAD_ROWS)
      others.add(columns.map((column) => quote(labelOf(cells[column]))).join(' and '));
    all++;
  };
  await table.scan([...table.headers.keys()], visit, findings.unheeded());
  const wanted = tests.map(({ header, value }) => `${quote(value)} in ${quote(header)}`).join(' and ');
  if (rows.length === 0 && all > 0) {
    throw findings.refusal(`no row has ${wanted}.\nGive --where one of its values: ${someOf([...others], 12)}.`);
  }
  findings.note('where', `kept the ${count(rows.length)} of ${plural(all, table.unit)} that have ${wanted}.`);
  const scan: Table['scan'] = (asked, take, found) =>
    table.scan([...asked, ...columns], (cells, position) => passes(cells) && take(cells, position), found);
  return { table: { ...table, sample, scan, scanTyped: undefined, underHeaders: undefined }, rows };
}
