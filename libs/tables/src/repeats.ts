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
  for (const column of columns) if (distinct < rows) distinct = divideKeys(keys, distinct, column);
  return { keys, distinct };
}

/** Renumbers keys so that rows differ where `column` does, and counts them. A Map of ten million keys takes a gigabyte. */
function divideKeys(keys: Int32Array, distinct: number, column: ArrayLike<string | number>): number {
  const firstOfValue = new Map<string | number, number>();
  const next = new Int32Array(keys.length);
  for (let row = keys.length - 1; row >= 0; row--) {
    next[row] = firstOfValue.get(column[row]) ?? -1;
    firstOfValue.set(column[row], row);
  }
  const firstAlike = new Int32Array(keys.length);
  const firstOfKey = new Int32Array(distinct).fill(-1);
  for (const first of firstOfValue.values()) {
    for (let row = first; row >= 0; row = next[row]) {
      if (firstOfKey[keys[row]] < 0) firstOfKey[keys[row]] = row;
      firstAlike[row] = firstOfKey[keys[row]];
    }
    for (let row = first; row >= 0; row = next[row]) firstOfKey[keys[row]] = -1;
  }
  let found = 0;
  firstAlike.forEach((first, row) => (keys[row] = first === row ? found++ : keys[first]));
  return found;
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
