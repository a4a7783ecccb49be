import type { RowGroup, SchemaElement } from 'hyparquet';
import { count } from '@modeshare/diagnostics';
import type { Findings } from '../findings.js';
import { LIMITS, megabytes, unpackedLimit } from '../limits.js';
import { toCell, type Cell, type Table } from './table.js';

/** The parser gives every date and time as an instant, though the schema may say that it is a wall clock's. */
function isWallClock({ logical_type: logical, converted_type: converted, type }: SchemaElement): boolean {
  if (logical?.type === 'TIMESTAMP') return !logical.isAdjustedToUTC;
  return logical?.type === 'DATE' || converted === 'DATE' || type === 'INT96';
}

/** The parser loops for ever, or fills memory, on a page whose header is damaged. */
async function checkPages(bytes: Uint8Array, group: RowGroup, names: string[]): Promise<void> {
  const { parquetHeader } = await import('hyparquet/src/column.js');
  const within = (most: number, ...sizes: number[]): boolean =>
    sizes.every((size) => Number.isInteger(size) && size >= 0 && size <= most);
  for (const { meta_data: chunk } of group.columns) {
    if (!chunk || !names.includes(chunk.path_in_schema[0])) continue;
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const size = Number(chunk.total_compressed_size);
    if (!within(bytes.length, start, size, start + size)) throw new Error('a column lies outside the file');
    const reader = { view: new DataView(bytes.buffer, bytes.byteOffset + start, size), offset: 0 };
    const values = Math.min(Number(chunk.num_values), LIMITS.rows);
    while (reader.offset < size - 1) {
      const page = parquetHeader(reader);
      const second = page.data_page_header_v2;
      const levels = second ? [second.definition_levels_byte_length, second.repetition_levels_byte_length] : [];
      const counts = [page.data_page_header, page.dictionary_page_header, second].flatMap((part) =>
        part ? [part.num_values] : [],
      );
      const sound =
        within(size - reader.offset, page.compressed_page_size, ...levels) &&
        within(unpackedLimit(bytes.length), page.uncompressed_page_size) &&
        within(values, second?.num_nulls ?? 0) &&
        within(page.dictionary_page_header ? page.uncompressed_page_size : values, ...counts);
      if (!sound) throw new Error('a page has impossible sizes');
      reader.offset += page.compressed_page_size;
    }
  }
}

/** Decodes only the wanted columns, a row group at a time. */
export async function parquetTable(bytes: Uint8Array, findings: Findings): Promise<Table> {
  const { parquetMetadataAsync, parquetRead, parquetSchema } = await import('hyparquet');
  const { compressors } = await import('hyparquet-compressors');
  const file = {
    byteLength: bytes.length,
    slice: (start: number, end?: number) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
  const metadata = await findings.parsing('Parquet', () => parquetMetadataAsync(file));
  const fields = await findings.parsing('Parquet', () =>
    parquetSchema(metadata).children.map((field) => field.element),
  );
  const headers = fields.map(({ name }) => String(name));

  const limit = unpackedLimit(bytes.length);
  const groups = metadata.row_groups;
  const rows = groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  if (!(rows <= LIMITS.rows) || groups.some((group) => group.total_byte_size > limit)) {
    throw findings.refusal(
      `it has over ${count(LIMITS.rows)} rows, or a row group of over ${megabytes(limit)}.\nSplit it into smaller files.`,
    );
  }

  async function readGroup(group: RowGroup, wanted: number[], rowStart: number): Promise<unknown[][]> {
    const columns = wanted.map((column) => headers[column]);
    const rowEnd = rowStart + Number(group.num_rows);
    await checkPages(bytes, group, columns);
    let read: unknown[][] = [];
    await parquetRead({ file, metadata, compressors, columns, rowStart, rowEnd, onComplete: (all) => (read = all) });
    if (columns.length > 0 && read.length !== rowEnd - rowStart) throw new Error('a row group lacks some rows');
    return read;
  }

  return {
    headers,
    unit: 'row',
    sample: [],
    pointIsUsual: true,
    hasRows: () => rows > 0,
    async scan(wanted, visit, found) {
      const columns = [...new Set(wanted)].sort((a, b) => a - b);
      const wall = fields.map(isWallClock);
      const cells = new Array<Cell>(headers.length).fill(undefined);
      let position = 0;
      for (const group of groups) {
        for (const values of await found.parsing('Parquet', () => readGroup(group, columns, position))) {
          columns.forEach((column, i) => {
            const value = values[i];
            cells[column] = wall[column] && value instanceof Date ? { ms: +value, zoned: false } : toCell(value);
          });
          visit(cells, ++position);
        }
      }
    },
  };
}
