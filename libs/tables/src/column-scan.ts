import { Findings } from '@modeshare/files';
import type { ColumnReader } from './column-reader.js';
import type { Cell, RowVisitor, Table } from './table.js';

/** Few enough that their strings die young. */
const BLOCK_ROWS = 512;

/** Some rows, column by column. They are valid only during the call that gives them. */
export interface Block {
  rows: number;
  /** For each wanted column. */
  cells: Cell[][];
  positions: number[];
}

/** Visits a table a block at a time. A loop down one column runs several times as fast as one across the kinds in a row. */
export async function scanColumns(
  table: Table,
  wanted: number[],
  take: (block: Block) => void,
  findings: Findings,
): Promise<void> {
  // A new one each time, since to store young strings in an old array costs more than to make the array.
  const newBlock = (): Block => ({ rows: 0, cells: wanted.map(() => new Array<Cell>(BLOCK_ROWS)), positions: [] });
  let block = newBlock();
  const visit: RowVisitor = (row, position) => {
    const { cells, rows } = block;
    for (let k = 0; k < wanted.length; k++) cells[k][rows] = row[wanted[k]];
    block.rows = block.positions.push(position);
    if (block.rows < BLOCK_ROWS) return;
    take(block);
    block = newBlock();
  };
  await table.scan(wanted, visit, findings);
  take(block);
}

/** Gives a reader one column of a block, from row `first`. `onEmpty` is told of each row that has no value. */
export function addColumn(
  reader: ColumnReader,
  { rows, cells, positions }: Block,
  column: number,
  onEmpty: (row: number) => void,
  first = 0,
): void {
  const own = cells[column];
  for (let row = reader.addUsual(own, first, rows); row < rows; row = reader.addUsual(own, row + 1, rows))
    if (!reader.add(own[row], positions[row])) onEmpty(row);
}
