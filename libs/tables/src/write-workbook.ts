import type { CellObject } from '@e965/xlsx';
import type { SheetCell, Workbook } from '@modeshare/figures';

function cellOf(cell: SheetCell): CellObject | string | number | undefined {
  return typeof cell === 'object'
    ? { t: 'n', v: cell.value, z: cell.format, f: cell.formula }
    : cell === ''
      ? undefined
      : cell;
}

export async function writeWorkbook({ sheets, names }: Workbook): Promise<Uint8Array> {
  const { utils, write } = await import('@e965/xlsx');
  const book = utils.book_new();
  for (const { name, widths, rows } of sheets) {
    const sheet = utils.aoa_to_sheet(rows.map((row) => row.map(cellOf)));
    utils.book_append_sheet(book, { ...sheet, '!cols': widths.map((wch) => ({ wch })) }, name);
  }
  book.Workbook = { Names: Object.entries(names).map(([Name, Ref]) => ({ Name, Ref })) };
  return write(book, { type: 'buffer', bookType: 'xlsx', compression: true, bookSST: true });
}
