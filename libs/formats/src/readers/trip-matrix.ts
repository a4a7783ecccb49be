import { plural } from '@modeshare/diagnostics';
import type { TripTable } from '@modeshare/network';
import { Findings } from '../findings.js';
import type { ReadOptions } from '../input.js';
import { readMatched } from '../table/columns.js';
import type { Roles } from '../table/roles.js';
import { cellText, type Table } from '../table/table.js';

const isMargin = (label: string): boolean => /^((grand )?totals?|sum|all)?$/i.test(label);

/** Whether the same zones run down the first column and across the header. */
export async function isMatrix(table: Table, findings: Findings): Promise<boolean> {
  const across = table.headers.slice(1).filter((header) => !isMargin(header));
  if (across.length < 2) return false;
  const down = new Set<string>();
  const collect = (label: string): unknown => down.size <= 2 * across.length && down.add(label);
  await table.scan([0], (cells) => collect(cellText(cells[0])), new Findings(findings.file));
  return across.filter((zone) => down.has(zone)).length > across.length / 2;
}

/** Origins down the side and destinations across the top. An empty cell is a pair with no trips. */
export async function matrixTrips(table: Table, options: ReadOptions, findings: Findings): Promise<TripTable> {
  const roles: Roles = { origin: { type: 'text', aliases: [] } };
  const matched = new Map([['origin', 0]]);
  const zones = table.headers.flatMap((zone, column) => {
    if (column === 0 || isMargin(zone)) return [];
    const role = `trips in column ${column + 1}`;
    roles[role] = { type: 'number', aliases: [], least: 0 };
    matched.set(role, column);
    return [{ id: zone.normalize(), role }];
  });
  const data = await readMatched(table, roles, matched, options, findings);
  const columns = zones.map(({ role }) => data.numbers(role));

  const [origin, destination]: string[][] = [[], []];
  const trips: number[] = [];
  let margins = table.headers.length - 1 - zones.length;
  data.text('origin').forEach((from, row) => {
    if (isMargin(from)) return void margins++;
    zones.forEach(({ id }, column) => {
      if (Number.isNaN(columns[column][row])) return;
      origin.push(from);
      destination.push(id);
      trips.push(columns[column][row]);
    });
  });
  const leftOut = margins > 0 ? ` Left out ${plural(margins, 'row or column', 'rows and columns')} of totals.` : '';
  findings.note('matrix', `read as a matrix, with origins down the side and destinations across the top.${leftOut}`);
  return { origin, destination, trips: Float64Array.from(trips) };
}
