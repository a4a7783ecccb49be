import { plural } from '@modeshare/diagnostics';
import { quote, type Findings } from '../findings.js';
import { LIMITS } from '../limits.js';
import { cellText, type Cell, type RowVisitor, type Table } from './table.js';

/** Rows as people lay them out in a spreadsheet: perhaps a title, then a header, data, totals and footnotes. */
export interface Grid {
  /** The first rows that `forEachRow` gives, from position 1. */
  head: (readonly Cell[])[];
  pointIsUsual: boolean;
  forEachRow(visit: RowVisitor, findings: Findings): void;
}

/** How many of the caller's roles a row would fill, were it the header. */
export type HeaderScore = (headers: string[]) => number;

export const HEAD_ROWS = 200;
const TITLE_ROWS = 40;
const TOTAL = /^(grand )?(totals?|sum):?$/i;

const isBlank = (cell: Cell): boolean => cell === undefined || (typeof cell === 'string' && cell.trim() === '');
const filled = (cells: readonly Cell[]): number => cells.filter((cell) => !isBlank(cell)).length;

/** The row that names the most roles, or else the first that is about as full as the rows of data. */
export function findHeader(head: Grid['head'], score: HeaderScore): { row: number; roles: number } {
  const rows = head.flatMap((cells, row) => (filled(cells) > 0 ? [{ cells, row, width: filled(cells) }] : []));
  if (rows.length === 0) return { row: -1, roles: 0 };
  const widths = rows.map(({ width }) => width).sort((a, b) => a - b);
  const usual = widths[Math.floor(widths.length * 0.75)];
  const first = rows.find(({ width }) => width > usual / 2) ?? rows[0];
  let best = { row: first.row, roles: 0 };
  for (const { cells, row } of [first, ...rows.slice(0, TITLE_ROWS)]) {
    const roles = cells.length > LIMITS.columns ? 0 : score(Array.from(cells, cellText));
    // One match in another row is more likely a value than a header.
    if (roles > best.roles && (row === first.row || roles > 1)) best = { row, roles };
  }
  return best;
}

/** Why a row is not data, where it is not. */
function asideKind(cells: readonly Cell[], first: number, headers: string[]): string | undefined {
  const lead = cells[first];
  if (typeof lead !== 'string') return undefined;
  if (lead === headers[first] && headers.every((header, i) => header === cellText(cells[i]))) return 'repeated header';
  if (!isBlank(cells[first + 1]) || headers.length < 2) return undefined;
  if (TOTAL.test(lead.trim())) return 'total';
  return /^#|\S \S/.test(lead) && filled(cells) === 1 ? 'remark' : undefined;
}

export function gridTable(grid: Grid, score: HeaderScore, findings: Findings): Table {
  const { row: headerRow } = findHeader(grid.head, score);
  if (headerRow < 0) throw findings.refusal('it has no header and no rows.\nCheck that it is the right file.');
  const headers = Array.from(grid.head[headerRow], cellText);
  while (headers.at(-1) === '') headers.pop();
  if (headerRow > 0) findings.facts.set('header', `row ${headerRow + 1}`);
  const width = Math.max(headers.length, grid.head[headerRow].length);
  const sample = grid.head.slice(headerRow + 1);

  return {
    headers,
    unit: 'row',
    sample,
    pointIsUsual: grid.pointIsUsual,
    hasRows() {
      if (sample.some((cells) => filled(cells) > 0)) return true;
      let found = false;
      const look: RowVisitor = (cells, position) => (found ||= position > headerRow + 1 && filled(cells) > 0);
      grid.forEachRow(look, findings);
      return found;
    },
    async scan(_, visit, found) {
      const asides = new Map<string, { rows: number; example: string }>();
      grid.forEachRow((cells, position) => {
        if (position <= headerRow + 1) return;
        let first = 0;
        while (first < cells.length && isBlank(cells[first])) first++;
        if (first === cells.length) return;

        const kind = asideKind(cells, first, headers);
        if (kind) {
          const aside = asides.get(kind) ?? { rows: 0, example: `row ${position}, ${quote(cells[first])}` };
          asides.set(kind, { ...aside, rows: aside.rows + 1 });
        } else if (cells.length > width && filled(cells.slice(width)) > 0) {
          found.fault({
            kind: 'long-row',
            unit: 'row',
            position,
            problem: `${cells.length} cells under ${width} headers, the last ${quote(cellText(cells.at(-1)))}`,
            remedy: 'Put quotes round any value that holds the delimiter, or add the missing header.',
          });
        } else visit(cells, position);
      }, found);
      for (const [kind, { rows, example }] of asides) {
        found.note('rows-not-data', `left out ${plural(rows, `${kind} row`)} (${example}).`);
      }
    },
  };
}
