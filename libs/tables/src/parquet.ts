import type { ColumnData, RowGroup, SchemaElement } from 'hyparquet';
import { count } from '@modeshare/diagnostics';
import { LIMITS, megabytes, unpackedLimit, type Findings } from '@modeshare/files';
import { sum } from '@modeshare/numerics';
import { FURTHEST_MS } from './dates.js';
import { labelOf, toCell, type Cell, type Table } from './table.js';
import { BATCH_ROWS, Labels, type TypedColumn } from './typed-rows.js';

/** The parser gives every date and time as an instant, though the schema may say that it is a wall clock's. */
function isWallClock({ logical_type: logical, converted_type: converted, type }: SchemaElement): boolean {
  if (logical?.type === 'TIMESTAMP') return !logical.isAdjustedToUTC;
  return logical?.type === 'DATE' || converted === 'DATE' || type === 'INT96';
}

const AS_MILLISECONDS = {
  timestampFromMilliseconds: (ms: bigint) => Number(ms),
  timestampFromMicroseconds: (us: bigint) => Number(us) / 1e3,
  timestampFromNanoseconds: (ns: bigint) => Number(ns / 1_000_000n),
};

function isOfType(
  { logical_type: logical, converted_type: converted, type }: SchemaElement,
  wanted: TypedColumn['type'],
): boolean {
  const isTime = logical?.type === 'TIMESTAMP' || type === 'INT96' || /^TIMESTAMP/.test(converted ?? '');
  if (wanted === 'time' || isTime) return wanted === 'time' && isTime;
  return wanted === 'text' || /^(INT32|INT64|FLOAT|DOUBLE)$/.test(type ?? '');
}

function codesIn(labels: Labels): (value: unknown) => number {
  const codes = new Map<unknown, number>();
  return (value) => {
    let code = codes.get(value);
    if (code === undefined) codes.set(value, (code = labels.codeOf(labelOf(toCell(value)))));
    return code;
  };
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
  const rows = sum(groups.map((group) => Number(group.num_rows)));
  if (!(rows <= LIMITS.rows) || groups.some((group) => group.total_byte_size > limit)) {
    throw findings.overLimit(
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

  async function readWhole(
    group: RowGroup,
    wanted: TypedColumn[],
    rowStart: number,
    labels: Labels[],
  ): Promise<Float64Array[]> {
    const columns = wanted.map(({ column }) => headers[column]);
    const rowEnd = rowStart + Number(group.num_rows);
    await checkPages(bytes, group, columns);
    const read: Float64Array[] = [];
    // One column at a time, since a month's trips may be a single group.
    for (const [slot, name] of columns.entries()) {
      const values = (read[slot] = new Float64Array(rowEnd - rowStart));
      const convert = wanted[slot].type === 'text' ? codesIn(labels[slot]) : (value: unknown) => Number(value ?? NaN);
      const chunks: ColumnData[] = [];
      await parquetRead({
        file,
        metadata,
        compressors,
        parsers: AS_MILLISECONDS,
        columns: [name],
        rowStart,
        rowEnd,
        onChunk: (chunk) => chunks.push(chunk),
      });
      if (sum(chunks.map(({ columnData }) => columnData.length)) !== values.length)
        throw new Error('a row group lacks some rows');
      for (const { columnData, rowStart: first } of chunks)
        for (let i = 0; i < columnData.length; i++) values[first - rowStart + i] = convert(columnData[i]);
      if (wanted[slot].type === 'time' && values.some((ms) => Math.abs(ms) >= FURTHEST_MS))
        throw new Error(`a time in ${name} is impossible`);
    }
    return read;
  }

  const table: Table = {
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
    async scanTyped(wanted, take, found) {
      if (!wanted.every(({ column, type }) => isOfType(fields[column], type))) return false;
      const labels = wanted.map(() => new Labels());
      const zoned = wanted.map(({ column, type }) => type === 'time' && !isWallClock(fields[column]));
      let position = 0;
      for (const group of groups) {
        const columns = await found.parsing('Parquet', () => readWhole(group, wanted, position, labels));
        for (let start = 0; start < group.num_rows; start += BATCH_ROWS) {
          const values = columns.map((column) => column.subarray(start, start + BATCH_ROWS));
          take({ rows: values[0].length, values, labels: labels.map(({ texts }) => texts), zoned });
        }
        position += Number(group.num_rows);
      }
      return true;
    },
  };
  return table;
}
