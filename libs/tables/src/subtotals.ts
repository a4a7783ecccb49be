import { numberReadings } from './numbers.js';
import { cellText, type Cell, type RowVisitor } from './table.js';
import type { Convention } from './two-way-column.js';

const TOTAL = /^(grand )?(totals?|sum):?$/i;
const TOTAL_WORD = /\b((sub-?)?tota(ls?|al|le|ux)|sum|summe|(ins)?gesamt|ergebnis|average)\b/i;

const NINE = '9'.charCodeAt(0);

/** A published total may be of unrounded figures. */
const TOLERANCE = 0.005;
/** A total of subtotals spans up to this many, unless it spans them all. */
const MOST_GROUPS = 60;

export const isTotal = (cell: Cell): boolean => mentionsTotal(cell) && TOTAL.test(cellText(cell));
export const isSum = (total: number, sum: number): boolean => Math.abs(total - sum) <= TOLERANCE * Math.abs(total);

/** Ids and dates, which are most of what is asked about, end in a digit and have no space. */
export function mentionsTotal(cell: Cell): boolean {
  if (typeof cell !== 'string' || cell === '') return false;
  const isId = cell.charCodeAt(cell.length - 1) <= NINE && !cell.includes(' ');
  return !isId && TOTAL_WORD.test(cell);
}

/** What some rows come to in each column. */
class Group {
  rows = 0;
  private readonly columns: { sum: number; least: number; most: number }[] = [];

  addRow(values: number[]): void {
    this.rows++;
    values.forEach((value, column) => Number.isNaN(value) || this.extend(column, value, value, value));
  }

  addGroup(other: Group): this {
    this.rows += other.rows;
    other.columns.forEach(({ sum, least, most }, column) => this.extend(column, sum, least, most));
    return this;
  }

  /** One value at least is a sum. Any other, such as a rate or a year, lies among the rows' own. */
  isSummedBy(values: number[]): boolean {
    const fits = values.flatMap((value, column) => {
      if (Number.isNaN(value) || !this.columns[column]) return [];
      const { sum, least, most } = this.columns[column];
      const isAmong = value >= least && value <= most;
      return { isAmong, isSum: !isAmong && isSum(value, sum) };
    });
    return this.rows > 1 && fits.some((fit) => fit.isSum) && fits.every((fit) => fit.isSum || fit.isAmong);
  }

  isOneRowOf(values: number[]): boolean {
    return (
      this.rows === 1 && values.every((value, column) => Number.isNaN(value) || value === this.columns[column]?.sum)
    );
  }

  private extend(column: number, sum: number, least: number, most: number): void {
    const known = (this.columns[column] ??= { sum: 0, least, most });
    known.sum += sum;
    known.least = Math.min(known.least, least);
    known.most = Math.max(known.most, most);
  }
}

/**
 * The positions of the rows that sum others. Each mentions a total in one of the `labels` columns. It is "North Total"
 * under North's rows, as a spreadsheet writes it, or its numbers are the sums of the rows above it or below it.
 */
export function findSubtotals(
  forEachRow: (visit: RowVisitor) => void,
  labels: number[],
  mark: Convention,
): Set<number> {
  const found = new Set<number>();
  const candidates: { position: number; values: number[] }[] = [];
  const groups = [new Group()];
  const above: string[] = [];
  forEachRow((cells, position) => {
    const values = Array.from(cells, (cell) =>
      typeof cell === 'number' ? cell : numberReadings(cellText(cell))[mark],
    );
    const label = labels.find((column) => mentionsTotal(cells[column]));
    if (label === undefined) {
      for (const column of labels) above[column] = cellText(cells[column]) || above[column];
      return groups[groups.length - 1].addRow(values);
    }
    if (cellText(cells[label]).replace(TOTAL_WORD, '').trim() === above[label] && above[label]) found.add(position);
    candidates.push({ position, values });
    groups.push(new Group());
  });

  const all = groups.reduce((whole, group) => whole.addGroup(group), new Group());
  candidates.forEach(({ position, values }, k) => {
    const sides = [
      groups.slice(Math.max(0, k - MOST_GROUPS), k + 1).reverse(),
      groups.slice(k + 1, k + MOST_GROUPS),
      [all],
    ];
    for (const side of sides) {
      const span = new Group();
      if (side.some((group) => span.addGroup(group).isSummedBy(values))) return void found.add(position);
    }
  });
  // The total of a group of one only repeats it, which shows nothing unless the table has other totals.
  candidates.forEach(({ position, values }, k) => {
    if (found.size > 0 && groups.slice(k, k + 2).some((group) => group.isOneRowOf(values))) found.add(position);
  });
  return found;
}
