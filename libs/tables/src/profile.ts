import type { ColumnProfile } from '@modeshare/figures';
import type { Findings, ReadOptions } from '@modeshare/files';
import { sum } from '@modeshare/numerics';
import { Contents, type ColumnReader, type TableContext } from './column-reader.js';
import { columnReader } from './column-readers.js';
import { calendarDayReadings } from './dates.js';
import { isMissing, numberReadings } from './numbers.js';
import { partsOf } from './stack.js';
import { cellText, type Cell, type RowVisitor, type Table } from './table.js';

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
  let [min, max] = [Infinity, -Infinity];
  for (const values of parts.filter((part) => part instanceof Float64Array)) {
    for (let row = 0; row < values.length; row++) {
      if (values[row] < min) min = values[row];
      if (values[row] > max) max = values[row];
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
  private readonly first: Parameters<ColumnProfiler['add']>[] = [];
  private readonly contents = new Contents();
  /** One for each file, as each has its own spelling. */
  private readonly readers: ColumnReader[] = [];
  private context: TableContext | undefined;

  constructor(
    private readonly name: string,
    private readonly isText: boolean,
  ) {}

  add(cell: Cell, position: number, context: TableContext): void {
    const { type, readers } = this;
    if (type === 'number' || type === 'date') {
      if (context !== this.context)
        readers.push(columnReader(type, this.name, (this.context = context), this.contents));
      if (readers[readers.length - 1].add(cell, position)) this.values++;
    } else if (!isMissing(cellText(cell))) {
      if (type) this.values++;
      else if (this.first.push([cell, position, context]) === TYPING_CELLS) this.settleType();
    }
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
    for (const added of this.first) this.add(...added);
    return type;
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
    const context: TableContext = { table, options, findings: findings.about(file), numberColumns: [] };
    const own = [...columns].map(([column, at]) => ({ profiler: profilers[column], at }));
    const visit: RowVisitor = (cells, position) => {
      rows++;
      for (const { profiler, at } of own) profiler.add(cells[at], position, context);
    };
    await table.scan([...columns.values()], visit, context.findings);
  }
  return { rows, columns: profilers.map((profiler) => profiler.finish(rows)) };
}
