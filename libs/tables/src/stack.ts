import { HEAD_ROWS } from './header.js';
import { headerKey } from './roles.js';
import type { Cell, Table, TablePart } from './table.js';

/**
 * Tables one below another, with a column for each header that any of them has. Headers that differ only in spelling
 * share a column. Aliases do not, since only a reader's roles can tell them: `readColumns` matches those part by part.
 */
export function stackedTable(tables: Omit<TablePart, 'columns'>[]): Table {
  const headers: string[] = [];
  const columnsByKey = new Map<string, number[]>();
  const parts = tables.map(({ file, table }): TablePart => {
    const columns = new Map<number, number>();
    table.headers.forEach((header, own) => {
      const key = headerKey(header);
      const alike = columnsByKey.get(key) ?? [];
      columnsByKey.set(key, alike);
      const free = alike.filter((column) => !columns.has(column));
      const column = free.find((other) => headers[other] === header) ?? free.at(0) ?? headers.length;
      if (column === headers.length) {
        headers.push(header);
        alike.push(column);
      }
      columns.set(column, own);
    });
    return { file, table, columns };
  });

  const sample: Cell[][] = [];
  for (const { table, columns } of parts) {
    for (const cells of table.sample.slice(0, HEAD_ROWS - sample.length)) {
      sample.push(headers.map((_, column) => cells[columns.get(column) ?? -1]));
    }
  }

  return {
    headers,
    parts,
    sample,
    unit: parts[0].table.unit,
    pointIsUsual: parts.every(({ table }) => table.pointIsUsual),
    hasRows: () => parts.some(({ table }) => table.hasRows()),
    async scan(wanted, visit, findings) {
      for (const { file, table, columns } of parts) {
        const present = [...columns].filter(([column]) => wanted.includes(column));
        const cells = new Array<Cell>(headers.length).fill(undefined);
        await table.scan(
          present.map(([, own]) => own),
          (ownCells, position) => {
            for (const [column, own] of present) cells[column] = ownCells[own];
            visit(cells, position);
          },
          findings.about(file),
        );
      }
    },
  };
}

/** The files of a table. One that has nothing appended is its own only part. */
export function partsOf(table: Table): TablePart[] {
  return table.parts ?? [{ table, columns: new Map(table.headers.map((_, column) => [column, column])) }];
}
