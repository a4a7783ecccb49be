import { count } from '@modeshare/diagnostics';
import { quote, type Findings } from '../findings.js';
import type { ReadOptions } from '../input.js';
import { LIMITS } from '../limits.js';
import { columnReader, type TableContext } from './column-readers.js';
import { NumberList } from './number-list.js';
import { matchRoles, type Roles } from './roles.js';
import { cellText, type Table } from './table.js';

/** A table's values by role. Whatever is empty, absent or at fault is '' as text, and NaN as a number. */
export interface Columns<Name extends string> {
  rows: number;
  has(role: Name): boolean;
  header(role: Name): string;
  isText(role: Name): boolean;
  text(role: Name): string[];
  /** Dates and times are milliseconds since 1970. */
  numbers(role: Name): Float64Array;
  /** Where a row is in the file. */
  place(row: number): { unit: string; position: number };
  /** Records a fault that only the caller can see, to be given along with the rest. */
  fault(kind: string, role: Name, row: number, problem: string, remedy: string): void;
}

/** Reads the given column for each role. Faults in rows go to `findings`, so that the caller can add its own. */
export async function readMatched<Name extends string>(
  table: Table,
  roles: Roles,
  matched: Map<string, number>,
  options: ReadOptions,
  findings: Findings,
): Promise<Columns<Name>> {
  const { unit, headers } = table;
  const context: TableContext = { table, options, findings, numberColumns: [] };
  const readers = [...matched].map(([name, column]) => {
    const { type, required } = roles[name];
    return { name, column, required, reader: columnReader(type, headers[column], context) };
  });

  const list = new NumberList();
  await table.scan(
    [...matched.values()],
    (cells, position) => {
      if (list.length === LIMITS.rows) {
        throw findings.refusal(`it has over ${count(LIMITS.rows)} rows.\nSplit it into smaller files.`);
      }
      list.push(position);
      for (const { column, required, reader } of readers) {
        if (reader.add(cells[column], position) || !required) continue;
        const text = cellText(cells[column]);
        const problem = text === '' ? 'it is empty' : `${quote(text)} is not a value`;
        const remedy = `Fill it in, or remove the ${unit}.`;
        findings.fault({ kind: 'empty', unit, position, column: headers[column], problem, remedy });
      }
    },
    findings,
  );

  const positions = list.toArray();
  const rows = positions.length;
  const values = new Map(readers.map(({ name, reader }) => [name, reader.finish()]));
  const header = (role: string): string => headers[matched.get(role) ?? -1] ?? role;
  const fault = (kind: string, role: string, row: number, problem: string, remedy: string): void =>
    findings.fault({ kind, unit, position: positions[row], column: header(role), problem, remedy });

  for (const [name, column] of values) {
    const { least } = roles[name];
    if (least === undefined || Array.isArray(column)) continue;
    column.forEach((value, row) => {
      if (!(value < least)) return;
      fault('too-low', name, row, `${value} is below ${least}`, `Correct it: ${name} must be ${least} or more.`);
      column[row] = NaN;
    });
  }

  return {
    rows,
    header,
    fault,
    has: (role) => matched.has(role),
    isText: (role) => Array.isArray(values.get(role)),
    place: (row) => ({ unit, position: positions[row] }),
    text(role) {
      const column = values.get(role);
      return Array.isArray(column) ? column : new Array<string>(rows).fill('');
    },
    numbers(role) {
      const column = values.get(role);
      return column instanceof Float64Array ? column : new Float64Array(rows).fill(NaN);
    },
  };
}

/** The one table reader: finds each role's column, and converts those columns and no others. */
export function readColumns<Name extends string>(
  table: Table,
  roles: Roles<Name>,
  options: ReadOptions,
  findings: Findings,
): Promise<Columns<Name>> {
  return readMatched(table, roles, matchRoles(table.headers, roles, options, findings), options, findings);
}
