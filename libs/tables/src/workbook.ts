import type { CellObject, WorkSheet } from '@e965/xlsx';
import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings } from '@modeshare/files';
import { DAY_MS, SERIAL_EPOCH_MS } from './dates.js';
import { gridTable, type Grid } from './grid.js';
import { findHeader, HEAD_ROWS, type HeaderScore } from './header.js';
import { headerKey } from './roles.js';
import { clockText, type Cell, type Table } from './table.js';

/** What is quoted, escaped, padded with _ or filled with * in a number format, and its colours and conditions. */
const LITERALS = /"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general/gi;

/** A date, a time of day or a duration is a number of days, known for one only by its format. */
function cellOf(cell: CellObject | undefined, epochMs: number): Cell {
  if (cell?.v === undefined) return undefined;
  if (cell.t === 'e') return cell.w ?? '#ERROR';
  if (typeof cell.v !== 'number') return String(cell.v);
  const format = String(cell.z ?? '').replace(LITERALS, '');
  // An id shown as 007 is stored as 7.
  if (/^00+$/.test(format) && Number.isInteger(cell.v)) return cell.w ?? cell.v;
  if (/[#?]|^[^s]*0/i.test(format) || !/[dyhms]/i.test(format)) return cell.v;
  const ms = Math.round(cell.v * DAY_MS);
  if (/\[|^[^dyh]*s/i.test(format)) return { ms, zoned: false, elapsed: true };
  return /[dy]|^[^h]*$/i.test(format) || cell.v >= 2 ? { ms: epochMs + ms, zoned: false } : clockText(ms);
}

function sheetGrid(sheet: WorkSheet, epochMs: number): Grid {
  const rows: (CellObject[] | undefined)[] = sheet['!data'] ?? [];
  const cellsOf = (row: CellObject[] = []): Cell[] => Array.from(row, (cell) => cellOf(cell, epochMs));
  return {
    head: Array.from(rows.slice(0, HEAD_ROWS), (row) => cellsOf(row)),
    pointIsUsual: false,
    forEachRow: (visit) => rows.forEach((row, index) => visit(cellsOf(row), index + 1)),
  };
}

/** The sheet that the user names, else the only one with data, else the only one with the caller's columns. */
export async function workbookTable(
  bytes: Uint8Array,
  wanted: string | undefined,
  score: HeaderScore,
  findings: Findings,
): Promise<Table> {
  const { read } = await import('@e965/xlsx');
  const sheets = await findings.parsing('a workbook', () => {
    const book = read(bytes, { type: 'array', dense: true, cellNF: true, cellFormula: false, cellHTML: false });
    const epochMs = book.Workbook?.WBProps?.date1904 ? Date.UTC(1904, 0, 1) : SERIAL_EPOCH_MS;
    return book.SheetNames.map((name) => ({ name, grid: sheetGrid(book.Sheets[name], epochMs) }))
      .map((sheet) => ({ ...sheet, header: findHeader(sheet.grid.head, score) }))
      .filter(({ header }) => header.row >= 0);
  });
  if (sheets.length === 0) throw findings.refusal('the workbook is empty.\nCheck that it is the right file.');

  let fitting = sheets.filter(({ name, header }) =>
    wanted ? headerKey(name) === headerKey(wanted) : header.roles > 1,
  );
  // Sheets of one layout may each hold a measure, and be named for it.
  if (!wanted && fitting.length !== 1)
    fitting = sheets.filter(({ name, header }) => header.roles > 0 && score([name]) > 0);
  if (sheets.length > 1 && fitting.length !== 1) {
    const names = someOf(
      sheets.map(({ name }) => quote(name)),
      12,
    );
    const lacks = wanted ? `there is no sheet ${quote(wanted)}; ` : '';
    throw findings.refusal(`${lacks}it has the sheets ${names}.\nChoose one with --sheet NAME.`);
  }
  const { name, grid } = fitting[0] ?? sheets[0];
  if (wanted ? fitting.length === 0 : sheets.length > 1) {
    findings.note('sheet', `read the sheet ${quote(name)}, the only one that fits.`);
  }
  findings.facts.set('sheet', name);
  return gridTable(grid, score, findings);
}
