import { utils, write, type WorkSheet } from '@e965/xlsx';
import { parquetWriteBuffer } from 'hyparquet-writer';
import type { InputFile } from '@modeshare/files';

export function workbook(sheets: Record<string, unknown[][] | WorkSheet>): Uint8Array {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    utils.book_append_sheet(book, Array.isArray(rows) ? utils.aoa_to_sheet(rows) : rows, name);
  }
  return new Uint8Array(write(book, { type: 'array', compression: true }));
}

export function parquet(columns: Record<string, unknown[]>, rowGroupSize = 1000): Uint8Array {
  const columnData = Object.entries(columns).map(([name, data]) => ({ name, data }));
  return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize }));
}

/** Points at (1, 50), (2, 50)…, with one text field `id` whose characters are its bytes. A leading * deletes a record. */
export function pointShapefile(ids: string[]): InputFile[] {
  const shp = Buffer.alloc(100 + 28 * ids.length);
  shp.writeInt32BE(9994);
  shp.writeInt32BE(shp.length / 2, 24);
  shp.writeInt32LE(1000, 28);
  shp.writeInt32LE(1, 32);
  ids.forEach((_, i) => {
    const start = 100 + 28 * i;
    shp.writeInt32BE(i + 1, start);
    shp.writeInt32BE(10, start + 4);
    shp.writeInt32LE(1, start + 8);
    shp.writeDoubleLE(i + 1, start + 12);
    shp.writeDoubleLE(50, start + 20);
  });
  const header = Buffer.alloc(65);
  header[0] = 3;
  header.writeUInt32LE(ids.length, 4);
  header.writeUInt16LE(65, 8);
  header.writeUInt16LE(11, 10);
  header.write('id', 32);
  header.write('C', 43);
  header[48] = 10;
  header[64] = 0x0d;
  const records = ids.map((id) => (id.startsWith('*') ? id : ` ${id}`).padEnd(11)).join('');
  return [
    { name: 'z.shp', bytes: shp },
    { name: 'z.dbf', bytes: Buffer.concat([header, Buffer.from(records, 'latin1')]) },
  ];
}
