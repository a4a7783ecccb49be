import { element, withAttributes, type Child } from './element.js';

export interface Column<Row> {
  heading: string;
  cell: (row: Row) => Child;
  numeric?: boolean;
  /** It holds controls, and is not printed. */
  onScreen?: boolean;
}

interface TableOptions<Row> {
  total?: Row;
  /** Called with each row of the body as it is made. */
  onRow?: (tr: HTMLElement, row: Row) => void;
}

/** A table whose first column names its rows. */
export function table<Row>(rows: Row[], columns: Column<Row>[], { total, onRow }: TableOptions<Row> = {}): HTMLElement {
  const cellOf = (column: Column<Row>, content: Child, scope?: 'row' | 'col'): HTMLElement => {
    const cell = element(`${scope ? 'th' : 'td'}${column.numeric ? '.numeric' : ''}`, content);
    if (column.onScreen) cell.classList.add('on-screen');
    return scope ? withAttributes(cell, { scope }) : cell;
  };
  const lineOf = (row: Row): HTMLElement =>
    element('tr', ...columns.map((column, k) => cellOf(column, column.cell(row), k === 0 ? 'row' : undefined)));

  const body = element('tbody');
  for (const row of rows) {
    const line = body.appendChild(lineOf(row));
    onRow?.(line, row);
  }
  const headings = element('tr', ...columns.map((column) => cellOf(column, column.heading, 'col')));
  return element('table', element('thead', headings), body, total !== undefined && element('tfoot', lineOf(total)));
}
