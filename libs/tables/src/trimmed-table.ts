import type { Findings } from '@modeshare/files';
import { partsOf, stackedTable } from './stack.js';
import { cellText, type Cell, type Table, type TablePart } from './table.js';

/** Of each file, the rows from the first that `isBody` accepts to the last; and the text of those above and below them. */
export async function trimmedTable(
  whole: Table,
  isBody: (cells: readonly Cell[]) => boolean,
  findings: Findings,
): Promise<{ body: Table; head: string[][]; foot: string[][] }> {
  const [head, foot]: string[][][] = [[], []];
  const parts: Omit<TablePart, 'columns'>[] = [];
  for (const { file, table, columns } of partsOf(whole)) {
    const asInWhole = (cells: readonly Cell[]): Cell[] =>
      whole.headers.map((_, column) => cells[columns.get(column) ?? -1]);
    let [first, last] = [Infinity, 0];
    let below: string[][] = [];
    const look = (own: readonly Cell[], position: number): void => {
      const cells = asInWhole(own);
      if (isBody(cells)) [first, last, below] = [Math.min(first, position), position, []];
      else (position < first ? head : below).push(cells.map(cellText));
    };
    await table.scan([...table.headers.keys()], look, findings.unheeded());
    for (const cells of below) foot.push(cells);
    const scan: Table['scan'] = (wanted, visit, found) =>
      table.scan(wanted, (cells, position) => position >= first && position <= last && visit(cells, position), found);
    const sample = table.sample.filter((cells) => isBody(asInWhole(cells)));
    parts.push({ file, table: { ...table, sample, scan, scanTyped: undefined, underHeaders: undefined } });
  }
  return { body: whole.parts ? stackedTable(parts) : parts[0].table, head, foot };
}
