import type { TripTable } from '@modeshare/city';
import { plural, someOf } from '@modeshare/diagnostics';
import { LIMITS, quote, type Findings, type ReadOptions } from '@modeshare/files';
import { sum } from '@modeshare/numerics';
import {
  cellText,
  filled,
  headerKey,
  isMargin,
  isNumber,
  isSum,
  labelOf,
  readMatched,
  type Roles,
  type Table,
} from '@modeshare/tables';

/** Origins down the side and destinations across the top. */
export interface Matrix {
  originColumn: number;
  /** Each spelt as down the side, where it is there too. */
  destinations: { id: string; column: number }[];
  /** Most zones are on both sides. A pivot table leaves out those with no trips, so its sides may differ. */
  isSquare: boolean;
}

/** What ids of one scheme have in common: E02003012 and E02003150 are both "E0". */
export const shapeOf = (id: string): string => id.replace(/ : .*/, '').replace(/\d+/g, '0');

/** Blocks of rows that each have the origins anew, under a title or a header of their own. */
function refuseStacked(table: Table, down: string[], findings: Findings): never {
  const titles = [
    table.titles?.at(-1),
    ...table.sample.filter((cells) => filled(cells) === 1).map((cells) => cells.map(cellText).join('')),
  ];
  const named = someOf(titles.flatMap((title) => (title ? quote(title) : [])));
  throw findings.refusal(
    `it holds ${down.filter((label) => label === down[0]).length} matrices, one under another${named && `: ${named}`}.\n` +
      'Give one of them, or a list with the columns origin, destination, mode and trips.',
  );
}

/** The table's layout, if zones run down its first column and across its header, over nothing but numbers. */
export async function findMatrix(table: Table, findings: Findings): Promise<Matrix | undefined> {
  const firstRow = table.sample.find((cells) => filled(cells) > 0) ?? [];
  const originColumn = Math.max(
    0,
    firstRow.findIndex((cell) => cellText(cell) !== ''),
  );
  const across = table.headers.flatMap((header, column) =>
    column > originColumn && header !== '' && !isMargin(header) ? [{ id: labelOf(header), column }] : [],
  );
  const shapes = new Set(table.sample.map((cells) => shapeOf(labelOf(cells[originColumn]).toLowerCase())));
  const alike = across.filter(({ id }) => shapes.has(shapeOf(id.toLowerCase())));
  // This spares reading a long table, whose first rows show that it is no matrix.
  if (across.length < 2 || (alike.length === 0 && table.sample.length > 4 * across.length)) return undefined;
  const down: string[] = [];
  const collect = (label: string): unknown =>
    label !== '' && !isMargin(label) && down.length <= LIMITS.columns && down.push(label);
  await table.scan([originColumn], (cells) => collect(labelOf(cells[originColumn])), findings.unheeded());

  const exact = new Set(down);
  const byKey = new Map(down.map((label) => [headerKey(label), label]));
  const destinations = across.map(({ id, column }) => ({
    id: exact.has(id) ? id : (byKey.get(headerKey(id)) ?? id),
    column,
  }));
  const shared = destinations.filter(({ id }) => exact.has(id)).length;
  const isSquare = shared > Math.max(across.length, exact.size) / 2;
  if (exact.size < down.length) {
    const couldBeList = table.headers.length === 3 && table.headers[0] !== '';
    const areStacked = isSquare && !couldBeList && down.lastIndexOf(down[0]) >= across.length;
    return areStacked ? refuseStacked(table, down, findings) : undefined;
  }
  const areYears = across.every(({ id }) => /^(19|20)\d\d$/.test(id));
  const areZones = shared >= Math.min(across.length, down.length) / 2 || (alike.length === across.length && !areYears);
  // A number in the corner is the first cell of a matrix that has no labels.
  const isLabelled = down.length > 0 && !isNumber(table.headers[originColumn]);
  return isSquare || (areZones && isLabelled) ? { originColumn, destinations, isSquare } : undefined;
}

/** Whether the last of some rows or columns is the sum of the others, to within a table's rounding. */
function endsInTotals(lines: number[][]): boolean {
  const [last = [], ...others] = lines.toReversed();
  const isOfRest = (total: number, k: number): boolean => isSum(total || 0, sum(others.map((line) => line[k] || 0)));
  return others.length > 2 && last.some((total) => total > 0) && last.every(isOfRest);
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
