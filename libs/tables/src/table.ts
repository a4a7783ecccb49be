import type { Findings } from '@modeshare/files';
import { inHalfWidth } from './numbers.js';
import type { TypedColumn, TypedRows } from './typed-rows.js';

/** A time in milliseconds since 1970: a true instant if `zoned`, else a wall clock's reading taken as if in UTC. */
export interface Moment {
  ms: number;
  zoned: boolean;
  /** It is a length of time, as a spreadsheet's [h]:mm is. */
  elapsed?: boolean;
}

export type Cell = string | number | Moment | undefined;

/** `cells` is indexed as the headers are, and is valid only during the call. `position` counts from 1, as users do. */
export type RowVisitor = (cells: readonly Cell[], position: number) => void;

/** Rows under headers, from any format, with nothing yet converted or kept. */
export interface Table {
  headers: string[];
  /** What positions count: `row`, `line` or `feature`. */
  unit: string;
  /** The first rows, as clues to how the file spells its numbers. */
  sample: (readonly Cell[])[];
  /** Whether the format makes "1.234" a fraction, unless the file shows otherwise. */
  pointIsUsual: boolean;
  /** Only where files have been appended. */
  parts?: TablePart[];
  /** By column: what its numbers stand for, where the file says. */
  valueLabels?: (Map<number, string> | undefined)[];
  /** The lines above the header. */
  titles?: string[];
  /** For a file that has no header: the table whose first row is what was taken for one. */
  underHeaders?(headers: string[]): Table;
  hasRows(): boolean;
  /** Visits every row. Cells outside the wanted columns may be left undefined. */
  scan(wanted: number[], visit: RowVisitor, findings: Findings): Promise<void>;
  /** For a format that stores typed columns: gives them in bulk, or returns false if their types will not do. */
  scanTyped?(wanted: TypedColumn[], take: (rows: TypedRows) => void, findings: Findings): Promise<boolean>;
}

/** One of the files whose rows make up a table. */
export interface TablePart {
  /** Only in an input of several parts. */
  file?: string;
  table: Table;
  /** From each column of the whole table that the part has, to its own. */
  columns: Map<number, number>;
}

/** 07:05:00, or 26:30:00. */
export function clockText(ms: number): string {
  const seconds = Math.round(Math.abs(ms) / 1000);
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
  return (ms < 0 ? '-' : '') + parts.map((part) => String(Math.floor(part)).padStart(2, '0')).join(':');
}

export function cellText(cell: Cell): string {
  if (typeof cell === 'string') return cell.trim();
  if (typeof cell !== 'object') return cell === undefined || Number.isNaN(cell) ? '' : String(cell);
  if (cell.elapsed) return clockText(cell.ms);
  const iso = new Date(cell.ms).toJSON() ?? '';
  return cell.zoned ? iso.replace('.000Z', 'Z') : iso.replace(/(T00:00:00)?\.000Z$|Z$/, '');
}

/** A cell as a name or an id. Spellings that look the same, as a no-break space does a space, are made the same. */
export function labelOf(cell: Cell): string {
  const text = cellText(cell);
  // ="007" is how exports keep a spreadsheet from dropping the zeros.
  if (/^[ -~]*$/.test(text)) return text.startsWith('="') ? text.replace(/^="(.*)"$/, '$1') : text;
  return inHalfWidth(text)
    .replace(/^="(.*)"$/, '$1')
    .replace(/\p{Zs}/gu, ' ')
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, '')
    .trim()
    .normalize();
}

/** A value that a JSON, dBASE or Parquet parser gave. */
export function toCell(value: unknown): Cell {
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (value === null || value === undefined) return undefined;
  if (value instanceof Date) return { ms: value.getTime(), zoned: true };
  if (typeof value !== 'object') return String(value);
  return JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));
}

/** A table of records that name their own fields, such as the properties of features. */
export function recordTable(records: Record<string, unknown>[], unit: string): Table {
  const names = new Set<string>();
  for (const record of records) for (const name in record) names.add(name);
  const headers = [...names];
  const cellOf = (record: Record<string, unknown>, column: number): Cell =>
    Object.hasOwn(record, headers[column]) ? toCell(record[headers[column]]) : undefined;
  return {
    headers,
    unit,
    sample: records.slice(0, 20).map((record) => headers.map((_, column) => cellOf(record, column))),
    pointIsUsual: true,
    hasRows: () => records.length > 0,
    async scan(wanted, visit) {
      const cells = new Array<Cell>(headers.length).fill(undefined);
      records.forEach((record, row) => {
        for (const column of wanted) cells[column] = cellOf(record, column);
        visit(cells, row + 1);
      });
    },
  };
}
