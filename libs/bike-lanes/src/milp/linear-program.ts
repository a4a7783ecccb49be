import type { ModelData } from 'highs';

type Entry = [column: number, value: number];
export type Entries = Entry[];

export const term = (value: number, column: number): Entry => [column, value];
export const terms = (value: number, columns: number[]): Entries => columns.map((column) => [column, value]);

/** A linear program that is minimised, as it is put together. */
export class LinearProgram {
  readonly columns: { cost: number; lower: number; upper: number; isWhole: boolean }[] = [];
  readonly rows: { entries: Entries; lower: number; upper: number }[] = [];

  column({ cost = 0, lower = 0, upper = Infinity, isWhole = false } = {}): number {
    return this.columns.push({ cost, lower, upper, isWhole }) - 1;
  }

  /** A column may have several entries, which add up. */
  row(entries: Entries, lower: number, upper: number): number {
    const merged = new Map<number, number>();
    for (const [column, value] of entries) merged.set(column, (merged.get(column) ?? 0) + value);
    return this.rows.push({ entries: [...merged].filter(([, value]) => value !== 0), lower, upper }) - 1;
  }

  toHighs(): ModelData {
    const { columns, rows } = this;
    const size = { numCols: columns.length, numRows: rows.length };
    const entries = rows.flatMap((row) => row.entries);
    const starts = new Int32Array(rows.length + 1);
    rows.forEach((row, r) => (starts[r + 1] = starts[r] + row.entries.length));
    return {
      ...size,
      colCost: columns.map(({ cost }) => cost),
      colLower: columns.map(({ lower }) => lower),
      colUpper: columns.map(({ upper }) => upper),
      rowLower: rows.map(({ lower }) => lower),
      rowUpper: rows.map(({ upper }) => upper),
      matrix: {
        format: 'csr',
        ...size,
        starts,
        indices: entries.map(([column]) => column),
        values: entries.map(([, value]) => value),
      },
      ...(columns.some(({ isWhole }) => isWhole) && { integrality: columns.map(({ isWhole }) => (isWhole ? 1 : 0)) }),
    };
  }
}
