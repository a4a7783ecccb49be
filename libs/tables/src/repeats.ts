import type { Findings } from '@modeshare/files';
import { labelOf, type Cell, type Table } from './table.js';

/** A column that no role reads, with its value in each row. */
export interface UnusedColumn {
  header: string;
  values: string[];
}

/** Each row's key as a number from 0, in the order in which the keys first appear. */
export function keysOfRows(
  rows: number,
  columns: ArrayLike<string | number>[],
): { keys: Int32Array; distinct: number } {
  const keys = new Int32Array(rows);
  let distinct = Math.min(rows, 1);
  for (const column of columns) {
    const levels = new Map<string | number, number>();
    const pairs = new Map<number, number>();
    for (let row = 0; row < rows; row++) {
      let level = levels.get(column[row]);
      if (level === undefined) levels.set(column[row], (level = levels.size));
      const pair = level * distinct + keys[row];
      let key = pairs.get(pair);
      if (key === undefined) pairs.set(pair, (key = pairs.size));
      keys[row] = key;
    }
    distinct = pairs.size;
  }
  return { keys, distinct };
}

/** The text of the columns that have no role, for the rows that `readColumns` gives. */
export async function unusedColumns(table: Table, findings: Findings): Promise<UnusedColumn[]> {
  const unused = [...table.headers.keys()].filter((column) => !findings.roles.has(table.headers[column]));
  const values = unused.map((): string[] => []);
  if (unused.length > 0) {
    const collect = (cells: readonly Cell[]): void =>
      unused.forEach((column, k) =>
        values[k].push(table.valueLabels?.[column]?.get(Number(cells[column])) ?? labelOf(cells[column])),
      );
    await table.scan(unused, collect, findings.unheeded());
  }
  return unused.map((column, k) => ({ header: table.headers[column], values: values[k] }));
}

/**
 * The fewest of `candidates` that tell apart the rows which share a key, such as a mode or a year. Columns with few
 * values are tried first, so that a category comes before a measure that merely differs from row to row.
 */
export function columnsTellingApart(key: ArrayLike<string | number>[], candidates: UnusedColumn[]): UnusedColumn[] {
  const rows = key[0].length;
  let known = keysOfRows(rows, key);
  const byLevels = candidates
    .map((column) => ({ column, levels: new Set(column.values).size }))
    .sort((a, b) => a.levels - b.levels);
  return byLevels.flatMap(({ column }) => {
    if (known.distinct === rows) return [];
    const finer = keysOfRows(rows, [known.keys, column.values]);
    if (finer.distinct === known.distinct) return [];
    known = finer;
    return [column];
  });
}
