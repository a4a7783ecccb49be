import { plural } from '@modeshare/diagnostics';
import type { TripTable } from '@modeshare/network';
import type { Findings } from '../findings.js';
import type { ReadOptions } from '../input.js';
import { readMatched } from '../table/columns.js';
import { headerKey, type Roles } from '../table/roles.js';
import { cellText, type Table } from '../table/table.js';

/** Origins down the side and destinations across the top. */
export interface Matrix {
  originColumn: number;
  /** Each spelt as down the side, where it is there too. */
  destinations: { id: string; column: number }[];
}

const isTotal = (label: string): boolean => /^((grand )?totals?|sum|all)$/i.test(label);

/** The table's layout, if the same zones run once down its first column and once across its header. */
export async function findMatrix(table: Table, findings: Findings): Promise<Matrix | undefined> {
  const originColumn = Math.max(0, table.sample[0]?.findIndex((cell) => cellText(cell) !== '') ?? 0);
  const across = table.headers.flatMap((header, column) =>
    column > originColumn && header !== '' && !isTotal(header) ? [{ id: header.normalize(), column }] : [],
  );
  if (across.length < 2) return undefined;
  const down: string[] = [];
  const collect = (label: string): unknown => label !== '' && down.length <= 2 * across.length && down.push(label);
  await table.scan([originColumn], (cells) => collect(cellText(cells[originColumn]).normalize()), findings.unheeded());

  const exact = new Set(down);
  const byKey = new Map(down.map((label) => [headerKey(label), label]));
  const destinations = across.map(({ id, column }) => ({
    id: exact.has(id) ? id : (byKey.get(headerKey(id)) ?? id),
    column,
  }));
  const shared = destinations.filter(({ id }) => exact.has(id)).length;
  const fits = exact.size === down.length && shared > Math.max(across.length, down.length) / 2;
  return fits ? { originColumn, destinations } : undefined;
}

/** An empty cell is a pair with no trips. A last row without a label holds totals. */
export async function matrixTrips(
  table: Table,
  { originColumn, destinations }: Matrix,
  options: ReadOptions,
  findings: Findings,
): Promise<TripTable> {
  const roles: Roles = { origin: { type: 'text', aliases: [] } };
  const matched = new Map([['origin', originColumn]]);
  const roleOf = (column: number): string => `trips in column ${column + 1}`;
  for (const { column } of destinations) {
    roles[roleOf(column)] = { type: 'number', aliases: [], least: 0 };
    matched.set(roleOf(column), column);
  }
  const data = await readMatched(table, roles, matched, options, findings);
  const columns = destinations.map(({ column }) => data.numbers(roleOf(column)));

  const [origin, destination]: string[][] = [[], []];
  const trips: number[] = [];
  let totals = table.headers.length - originColumn - 1 - destinations.length;
  data.text('origin').forEach((from, row) => {
    if (isTotal(from) || (from === '' && row === data.rows - 1)) return void totals++;
    if (from === '') data.fault('empty', 'origin', row, 'it names no zone', 'Fill it in, or remove the row.');
    destinations.forEach(({ id }, i) => {
      if (Number.isNaN(columns[i][row])) return;
      origin.push(from);
      destination.push(id);
      trips.push(columns[i][row]);
    });
  });
  const leftOut = totals > 0 ? ` Left out ${plural(totals, 'row or column', 'rows or columns')} of totals.` : '';
  findings.note('matrix', `read as a matrix, with origins down the side and destinations across the top.${leftOut}`);
  return { origin, destination, trips: Float64Array.from(trips) };
}
