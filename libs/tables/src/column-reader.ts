import { Findings, quote, type ReadOptions } from '@modeshare/files';
import type { Cell, Table } from './table.js';
import { TwoWayColumn, type Cases, type Convention } from './two-way-column.js';

/** Takes a column's cells one by one, and then settles what they mean. */
export interface ColumnReader {
  /** False where the cell holds no value. */
  add(cell: Cell, position: number): boolean;
  /** Quickly takes the cells from `from` that are values and need no remark. Gives the first that is not, or `to`. */
  addUsual(cells: Cell[], from: number, to: number): number;
  /** How many cells so far are not of the column's type. */
  misfits?(): number;
  finish(): string[] | Float64Array;
}

/** What the readers of one table's columns share. */
export interface TableContext {
  table: Table;
  options: ReadOptions;
  findings: Findings;
  /** Only each column's least and greatest values are wanted. */
  rangeOnly?: boolean;
  /** Every column of numbers so far, as each is a clue to the others' decimal mark. */
  numberColumns: TwoWayColumn[];
  /** In an input of several parts: the decimal mark on which those agree whose format has no usual one. */
  otherParts?: { mark: Convention | undefined };
}

/** What has turned up in a column, in any part of the input. */
export class Contents {
  numbers = false;
  text = false;
  /** Each part's dates, as a few days' file may not show whether the day or the month is first. */
  readonly dates: TwoWayColumn[] = [];
}

/** Records some cells of a column as one fault. */
export function reportCases(
  { findings, table }: TableContext,
  column: string,
  kind: string,
  cases: Cases | undefined,
  what: string,
  remedy: string,
): void {
  if (!cases) return;
  const { position, text, times, later } = cases;
  findings.fault({ kind, unit: table.unit, position, column, problem: `${quote(text)} ${what}`, remedy }, times, later);
}

const MOST_REMEMBERED = 100_000;

/** Ids and dates repeat, so that millions of cells need only thousands of readings, and of strings. */
export function remembering<T>(read: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      value = read(text);
      if (known.size < MOST_REMEMBERED) known.set(text, value);
    }
    return value;
  };
}
