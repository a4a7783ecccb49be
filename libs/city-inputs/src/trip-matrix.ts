import { plural } from '@modeshare/diagnostics';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import type { TripTable } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { cellText, headerKey, isTotal, readMatched, type Roles, type Table } from '@modeshare/tables';

/** Origins down the side and destinations across the top. */
export interface Matrix {
  originColumn: number;
  /** Each spelt as down the side, where it is there too. */
  destinations: { id: string; column: number }[];
}

const TOTAL_TOLERANCE = 0.005;

/** pandas calls a matrix's margins "All". */
const isMargin = (label: string): boolean => isTotal(label) || label.toLowerCase() === 'all';

/** The table's layout, if the same zones run once down its first column and once across its header. */
export async function findMatrix(table: Table, findings: Findings): Promise<Matrix | undefined> {
  const originColumn = Math.max(0, table.sample[0]?.findIndex((cell) => cellText(cell) !== '') ?? 0);
  const across = table.headers.flatMap((header, column) =>
    column > originColumn && header !== '' && !isMargin(header) ? [{ id: header.normalize(), column }] : [],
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

/** Whether the last of some rows or columns is the sum of the others, to within a table's rounding. */
function endsInTotals(lines: number[][]): boolean {
  const [last = [], ...others] = lines.toReversed();
  const isSum = (total: number, k: number): boolean =>
    Math.abs((total || 0) - sum(others.map((line) => line[k] || 0))) <= TOTAL_TOLERANCE * (total || 0);
  return others.length > 2 && last.some((total) => total > 0) && last.every(isSum);
}

/**
 * An empty cell is a pair with no trips. Totals are known by their label, by being a last row without one, or by being
 * the sums of the rest in the last row or column.
 */
export async function matrixTrips(
  table: Table,
  matrix: Matrix,
  options: ReadOptions,
  findings: Findings,
): Promise<TripTable> {
  const { originColumn } = matrix;
  const roles: Roles = { origin: { type: 'text', aliases: [] } };
  const matched = new Map([['origin', originColumn]]);
  const roleOf = (column: number): string => `trips in column ${column + 1}`;
  for (const { column } of matrix.destinations) {
    roles[roleOf(column)] = { type: 'number', aliases: [], least: 0 };
    matched.set(roleOf(column), column);
  }
  const data = await readMatched(table, roles, matched, options, findings);
  const labels = data.text('origin');
  const rows = [...labels.keys()].filter(
    (row) => !isMargin(labels[row]) && (labels[row] !== '' || row < data.rows - 1),
  );
  const columns = matrix.destinations.map(({ id, column }) => ({ id, values: data.numbers(roleOf(column)) }));
  const summed: string[] = [];
  if (endsInTotals(columns.map(({ values }) => rows.map((row) => values[row]))))
    summed.push(`column ${quote(columns.pop()?.id)}`);
  if (endsInTotals(rows.map((row) => columns.map(({ values }) => values[row]))))
    summed.push(`row ${quote(labels[rows.pop() ?? 0])}`);

  const [origin, destination]: string[][] = [[], []];
  const trips: number[] = [];
  for (const row of rows) {
    if (labels[row] === '') data.fault('empty', 'origin', row, 'it names no zone', 'Fill it in, or remove the row.');
    for (const { id, values } of columns) {
      if (Number.isNaN(values[row])) continue;
      origin.push(labels[row]);
      destination.push(id);
      trips.push(values[row]);
    }
  }
  const totals = table.headers.length - originColumn - 1 - columns.length + data.rows - rows.length;
  const leftOut = totals > 0 ? ` Left out ${plural(totals, 'row or column', 'rows or columns')} of totals.` : '';
  findings.note('matrix', `read as a matrix, with origins down the side and destinations across the top.${leftOut}`);
  if (summed.length > 0) findings.warn('matrix-totals', `left out ${summed.join(' and ')}, as the sum of the others.`);
  return { origin, destination, trips: Float64Array.from(trips) };
}
