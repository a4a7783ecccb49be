import { grouped } from '@modeshare/files';
import { numberReadings } from './numbers.js';
import { cellText, type Cell, type RowVisitor } from './table.js';
import type { Convention } from './two-way-column.js';

const TOTAL = /^(grand )?(totals?|sum):?$/i;
const TOTAL_WORD = /\b((sub-?)?tota(ls?|al|le|ux)|sum|summe|(ins)?gesamt|ergebnis|(?<=\S )average$)\b/i;

const NINE = '9'.charCodeAt(0);

/** A published total may be of unrounded figures. */
const TOLERANCE = 0.005;
/** Of the rows with one label, this share must be sums. Among many rows of a brand named Total, some are by chance. */
const LEAST_SHARE = 0.7;

export const isTotal = (cell: Cell): boolean => mentionsTotal(cell) && TOTAL.test(cellText(cell));
/** A matrix's or a list's label for all zones together. pandas calls it "All". */
export const isMargin = (label: string): boolean =>
  /^(all|(grand )?(sub-?)?tota(ls?|al|le)|sum(me)?|(ins)?gesamt(ergebnis)?)( (zones|areas|trips|origins|destinations))?:?$/i.test(
    label,
  );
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

  /** Each value is the rows' sum or their mean, as in a pivot table. */
  isSummarisedBy(values: number[]): boolean {
    const fits = (value: number, sum = NaN): boolean => isSum(value, sum) || isSum(value, sum / this.rows);
    return values.every((value, column) => Number.isNaN(value) || fits(value, this.columns[column]?.sum));
  }

  private extend(column: number, sum: number, least: number, most: number): void {
    const known = (this.columns[column] ??= { sum: 0, least, most });
    known.sum += sum;
    known.least = Math.min(known.least, least);
    known.most = Math.max(known.most, most);
  }
}

/** A row that mentions a total. */
interface Candidate {
  position: number;
  label: string;
  values: number[];
  /** It is "North Total" under North's rows, as a spreadsheet writes it. */
  namesItsGroup: boolean;
}

/** Which candidates sum the rows above them, those below, or all. Group `k` is the rows just above candidate `k`. */
function sumsAmong(candidates: Candidate[], groups: Group[]): boolean[] {
  const all = groups.reduce((whole, group) => whole.addGroup(group), new Group());
  const areSums: boolean[] = [];
  // The rows since the last total of subtotals, or the last row that was no total.
  let subtotalled = new Group();
  candidates.forEach(({ values, namesItsGroup }, k) => {
    subtotalled.addGroup(groups[k]);
    const isOfGroup = groups[k].isSummedBy(values) || (namesItsGroup && groups[k].isSummarisedBy(values));
    areSums[k] = isOfGroup || [subtotalled, groups[k + 1], all].some((rows) => rows.isSummedBy(values));
    if (!isOfGroup) subtotalled = new Group();
  });
  // The total of a group of one only repeats it, which shows nothing unless the table has other totals.
  const repeats = (k: number): boolean =>
    groups.slice(k, k + 2).some((group) => group.rows === 1 && group.isSummarisedBy(candidates[k].values));
  return areSums.includes(true) ? areSums.map((is, k) => is || repeats(k)) : areSums;
}

/** The positions of the rows that mention a total in one of the `labels` columns, and whose numbers bear that out. */
export function findSubtotals(
  forEachRow: (visit: RowVisitor) => void,
  labels: number[],
  mark: Convention,
): Set<number> {
  const candidates: Candidate[] = [];
  const groups = [new Group()];
  const above: string[] = [];
  forEachRow((cells, position) => {
    const values = Array.from(cells, (cell) =>
      typeof cell === 'number' ? cell : numberReadings(cellText(cell))[mark],
    );
    const column = labels.find((one) => mentionsTotal(cells[one]));
    if (column === undefined) {
      for (const one of labels) above[one] = cellText(cells[one]) || above[one];
      return groups[groups.length - 1].addRow(values);
    }
    const label = cellText(cells[column]);
    const name = label.replace(TOTAL_WORD, '').trim();
    candidates.push({ position, label, values, namesItsGroup: name !== '' && name === above[column] });
    groups.push(new Group());
  });
  const areSums = sumsAmong(candidates, groups);
  return new Set(
    grouped([...candidates.keys()], (k) => candidates[k].label).flatMap((alike) => {
      const sums = alike.filter((k) => areSums[k]);
      return sums.length >= LEAST_SHARE * alike.length ? sums.map((k) => candidates[k].position) : [];
    }),
  );
}
