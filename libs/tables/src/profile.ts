import type { ColumnProfile } from '@modeshare/figures';
import type { Findings, ReadOptions } from '@modeshare/files';
import { readMatched } from './columns.js';
import { calendarDayReadings } from './dates.js';
import { isMissing, numberReadings } from './numbers.js';
import type { Roles } from './roles.js';
import { cellText, type Cell, type Table } from './table.js';

const EXAMPLES = 3;
const TYPING_CELLS = 200;

/** A column has a type where this share of its first values do, and the rest are then its faults. */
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

function rangeOf(values: Float64Array, type: ColumnProfile['type']): Pick<ColumnProfile, 'min' | 'max'> {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  if (min > max) return {};
  return type === 'date'
    ? { min: cellText({ ms: min, zoned: false }), max: cellText({ ms: max, zoned: false }) }
    : { min, max };
}

/** What each column holds. Those in `textual` are ids, however they look. What does not fit goes to `findings`. */
export async function profileTable(
  table: Table,
  textual: Set<string>,
  options: ReadOptions,
  findings: Findings,
): Promise<{ rows: number; columns: ColumnProfile[] }> {
  const all = [...table.headers.keys()];
  const seen = all.map((): { values: number; first: Cell[] } => ({ values: 0, first: [] }));
  let rows = 0;
  await table.scan(
    all,
    (cells) => {
      rows++;
      seen.forEach((column, i) => {
        if (cells[i] === undefined || isMissing(cellText(cells[i]))) return;
        if (column.values++ < TYPING_CELLS) column.first.push(cells[i]);
      });
    },
    findings.unheeded(),
  );

  const roles: Roles = {};
  const columns = table.headers.map((name, i): ColumnProfile => {
    const { values, first } = seen[i];
    const type = textual.has(name) ? 'text' : typeOf(name, first);
    if (type === 'number' || type === 'date') roles[i] = { type, aliases: [] };
    const examples = [...new Set(first.map((cell) => cellText(cell).slice(0, 60)))].slice(0, EXAMPLES);
    return { name, type, missing: rows - values, examples };
  });
  const matched = new Map(Object.keys(roles).map((role) => [role, Number(role)]));
  const data = await readMatched(table, roles, matched, options, findings);
  for (const [role, i] of matched) Object.assign(columns[i], rangeOf(data.numbers(role), columns[i].type));
  return { rows, columns };
}
