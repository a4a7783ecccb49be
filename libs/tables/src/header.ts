import { LIMITS } from '@modeshare/files';
import { isMissing, numberReadings } from './numbers.js';
import { cellText, type Cell } from './table.js';

/** How many of the caller's roles a row would fill, were it the header. */
export type HeaderScore = (headers: string[]) => number;

/** The first rows of a spreadsheet or a text file, from position 1. */
export type Head = (readonly Cell[])[];

export const HEAD_ROWS = 200;
const TITLE_ROWS = 40;

/** Most cells start with a printed ASCII character, and are told without trimming. */
export function isBlank(cell: Cell): boolean {
  if (typeof cell !== 'string' || cell === '') return cell === undefined || cell === '';
  const first = cell.charCodeAt(0);
  return (first <= 0x20 || first >= 0x7f) && cell.trim() === '';
}

export const filled = (cells: readonly Cell[]): number => cells.filter((cell) => !isBlank(cell)).length;
export const isNumber = (cell: Cell): boolean => numberReadings(cellText(cell)).some(Number.isFinite);

/** Statistics offices describe a table above it, in lines such as "Date :","2011". */
const isDescription = (cells: readonly Cell[]): boolean => filled(cells) <= 2 && cellText(cells[0]).endsWith(':');

/** The row that names the most roles, or else the first that is about as full as the rows of data. */
export function findHeader(head: Head, score: HeaderScore): { row: number; roles: number } {
  const written = head.flatMap((cells, row) => (filled(cells) > 0 ? [{ cells, row, width: filled(cells) }] : []));
  const undescribed = written.filter(({ cells }) => !isDescription(cells));
  const rows = undescribed.length > 1 ? undescribed : written;
  if (rows.length === 0) return { row: -1, roles: 0 };
  const widths = rows.map(({ width }) => width).sort((a, b) => a - b);
  const usual = widths[Math.floor(widths.length * 0.75)];
  const first = rows.find(({ width }) => width > usual / 2) ?? rows[0];
  let best = { row: first.row, roles: 0 };
  for (const { cells, row } of [first, ...rows.slice(0, TITLE_ROWS)]) {
    const roles = cells.length > LIMITS.columns ? 0 : score(Array.from(cells, cellText));
    // One match in another row is more likely a value than a header, unless the first is too short to head it.
    const isLikely = row === first.row || roles > 1 || (best.roles === 0 && cells.length > first.cells.length);
    if (roles > best.roles && isLikely) best = { row, roles };
  }
  return best;
}

/** R writes no header over its rows' names, so every row has one cell more than the header, and the first are unique. */
export function hasRowNames(header: readonly Cell[], rows: Head): boolean {
  const written = rows.filter((cells) => filled(cells) > 0);
  const names = new Set(written.map((cells) => cellText(cells[0])));
  return (
    written.length > 1 &&
    written.every((cells) => cells.length === header.length + 1) &&
    written.some((cells) => !isBlank(cells[header.length])) &&
    names.size === written.length
  );
}

/** The columns in which all of these rows that have a value have a number. */
export function numberColumns(rows: Head): number[] {
  const width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  return Array.from({ length: width }, (_, column) => column).filter((column) => {
    const values = rows.map((cells) => cells[column]).filter((cell) => !isMissing(cellText(cell)));
    return values.length > 0 && values.every(isNumber);
  });
}

/** Whether the first row is a second header: it has words, such as labels or units, over every column of numbers. */
export function startsWithLabels([first = [], ...rest]: Head): boolean {
  const isLabel = (cell: Cell): boolean =>
    typeof cell === 'string' && /^[^\d<>]*\p{L}|^[([]/u.test(cell) && !isMissing(cell.trim()) && !isNumber(cell);
  if (!first.some(isLabel)) return false;
  const over = numberColumns(rest).map((column) => first[column]);
  // One word over one column is more likely a slip, unless it is a unit in brackets or the US census's label.
  const isPlain = over.length > 1 || over.some((cell) => /!!|^[([].*[)\]]$/.test(cellText(cell)));
  return rest.filter((cells) => filled(cells) > 1).length > 1 && isPlain && over.every(isLabel);
}
