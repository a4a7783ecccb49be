import type { Findings } from '@modeshare/files';
import { cellText, isMissing, numberReadings, type Cell, type Roles, type Table } from '@modeshare/tables';

/** The named columns, other than those `taken`, whose first values are mostly numbers. */
export async function numberColumns(table: Table, taken: number[], findings: Findings): Promise<number[]> {
  const free = [...table.headers.keys()].filter((column) => !taken.includes(column) && table.headers[column] !== '');
  const balance = table.headers.map(() => 0);
  const look = (cells: readonly Cell[]): void => {
    for (const column of free) {
      const text = cellText(cells[column]);
      if (!isMissing(text)) balance[column] += numberReadings(text).some(Number.isFinite) ? 1 : -1;
    }
  };
  table.sample.forEach(look);
  // A station that opened late has an empty column at first.
  if (free.some((column) => balance[column] === 0)) await table.scan(free, look, findings.unheeded());
  return free.filter((column) => balance[column] > 0);
}

export const roleOfColumn = (column: number): string => `column ${column + 1}`;

/** These roles and their columns, with a role for each further column of numbers. */
export function withColumns(
  roles: Roles,
  matched: Map<string, number>,
  columns: number[],
): [Roles, Map<string, number>] {
  return [
    {
      ...roles,
      ...Object.fromEntries(columns.map((column) => [roleOfColumn(column), { type: 'number', aliases: [] }])),
    },
    new Map([...matched, ...columns.map((column): [string, number] => [roleOfColumn(column), column])]),
  ];
}
