import type { ColumnProfile } from '@modeshare/figures';
import type { Findings, ReadOptions } from '@modeshare/files';
import { sum } from '@modeshare/numerics';
import { Contents, type ColumnReader, type TableContext } from './column-reader.js';
import { columnReader } from './column-readers.js';
import { addColumn, scanColumns, type Block } from './column-scan.js';
import { calendarDayReadings } from './dates.js';
import { isMissing, numberReadings } from './numbers.js';
import { partsOf } from './stack.js';
import { cellText, type Cell, type Table } from './table.js';

const EXAMPLES = 3;
const TYPING_CELLS = 200;

/** A column has a type where this share of its values do, and the rest are then its faults. */
const TYPED_SHARE = 0.9;

function typeOf(name: string, cells: Cell[]): ColumnProfile['type'] {
  if (cells.length === 0) return 'empty';
  const texts = cells.map(cellText);
  const mostly = (fits: (text: string) => boolean): boolean => texts.filter(fits).length >= TYPED_SHARE * texts.length;
  const isNumber = mostly((text) => numberReadings(text).some(Number.isFinite));
  const isDate = mostly((text) => calendarDayReadings(text).some(Number.isFinite));
  // Plain digits are a date only where the header says so.
  if (isDate && (!isNumber || /date|time|day|_at$|reported|updated/i.test(name))) return 'date';
  return isNumber && !texts.some((text) => /^0\d+$/.test(text)) ? 'number' : 'text';
}

function rangeOf(parts: (string[] | Float64Array)[], type: ColumnProfile['type']): Pick<ColumnProfile, 'min' | 'max'> {
  let min = Infinity;
  let max = -Infinity;
  for (const values of parts.filter((part) => part instanceof Float64Array)) {
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  if (min > max) return {};
  return type === 'date'
    ? { min: cellText({ ms: min, zoned: false }), max: cellText({ ms: max, zoned: false }) }
    : { min, max };
}

/** Finds a column's type from its first values, and then reads them all as that. */
class ColumnProfiler {
  private values = 0;
  private type: ColumnProfile['type'] | undefined;
  private readonly first: [cell: Cell, position: number, context: TableContext][] = [];
  private readonly contents = new Contents();
  /** One for each file, as each has its own spelling. */
  private readonly readers: ColumnReader[] = [];
  private context: TableContext | undefined;

  constructor(
    private readonly name: string,
    private readonly isText: boolean,
  ) {}

  add(block: Block, column: number, context: TableContext): void {
    const cells = block.cells[column];
    let row = 0;
    for (; !this.type && row < block.rows; row++) {
      if (isMissing(cellText(cells[row]))) continue;
      if (this.first.push([cells[row], block.positions[row], context]) === TYPING_CELLS) this.settleType();
    }
    this.values += block.rows - row;
    const reader = this.readerFor(context);
    if (reader) addColumn(reader, block, column, () => this.values--, row);
    else for (; row < block.rows; row++) if (isMissing(cellText(cells[row]))) this.values--;
  }

  finish(rows: number): ColumnProfile {
    const first = this.type ?? this.settleType();
    const misfits = sum(this.readers.map((reader) => reader.misfits?.() ?? 0));
    const type = this.values - misfits < TYPED_SHARE * this.values ? 'text' : first;
    const examples = [...new Set(this.first.map(([cell]) => cellText(cell).slice(0, 60)))].slice(0, EXAMPLES);
    const range = rangeOf(type === 'text' ? [] : this.readers.map((reader) => reader.finish()), type);
    return { name: this.name, type, missing: rows - this.values, examples, ...range };
  }

  private settleType(): ColumnProfile['type'] {
    const type = (this.type = this.isText
      ? 'text'
      : typeOf(
          this.name,
          this.first.map(([cell]) => cell),
        ));
    for (const [cell, position, context] of this.first)
      this.values += Number(this.readerFor(context)?.add(cell, position) ?? true);
    return type;
  }

  private readerFor(context: TableContext): ColumnReader | undefined {
    if (this.type !== 'number' && this.type !== 'date') return undefined;
    if (context !== this.context) this.readers.push(columnReader(this.type, this.name, context, this.contents));
    this.context = context;
    return this.readers.at(-1);
  }
}

/** What each column holds. Those in `textual` are ids, however they look. What does not fit goes to `findings`. */
export async function profileTable(
  whole: Table,
  textual: Set<string>,
  options: ReadOptions,
  findings: Findings,
): Promise<{ rows: number; columns: ColumnProfile[] }> {
  const profilers = whole.headers.map((name) => new ColumnProfiler(name, textual.has(name)));
  let rows = 0;
  for (const { file, table, columns } of partsOf(whole)) {
    const context: TableContext = {
      table,
      options,
      findings: findings.about(file),
      numberColumns: [],
      rangeOnly: true,
    };
    const take = (block: Block): void => {
      rows += block.rows;
      [...columns.keys()].forEach((column, k) => profilers[column].add(block, k, context));
    };
    await scanColumns(table, [...columns.values()], take, context.findings);
  }
  return { rows, columns: profilers.map((profiler) => profiler.finish(rows)) };
}
