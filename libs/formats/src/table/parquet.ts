import type { SchemaElement } from 'hyparquet';
import { count } from '@modeshare/diagnostics';
import type { Findings } from '../findings.js';
import { LIMITS, megabytes, unpackedLimit } from '../limits.js';
import { toCell, type Cell, type Table } from './table.js';

/** The parser gives every date and time as an instant, though the schema may say that it is a wall clock's. */
function isWallClock({ logical_type: logical, converted_type: converted, type }: SchemaElement): boolean {
  if (logical?.type === 'TIMESTAMP') return !logical.isAdjustedToUTC;
  return logical?.type === 'DATE' || converted === 'DATE' || type === 'INT96';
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

  async function readGroup(wanted: number[], rowStart: number, rowEnd: number): Promise<unknown[][]> {
    let group: unknown[][] = [];
    const columns = wanted.map((column) => headers[column]);
    await parquetRead({ file, metadata, compressors, columns, rowStart, rowEnd, onComplete: (all) => (group = all) });
    return group;
  }

  return {
    headers,
    unit: 'row',
    sample: [],
    pointIsUsual: true,
    async scan(wanted, visit, found) {
      const columns = [...new Set(wanted)].sort((a, b) => a - b);
      const wall = fields.map(isWallClock);
      const cells = new Array<Cell>(headers.length).fill(undefined);
      let position = 0;
      for (const { num_rows: size } of groups) {
        const group = await found.parsing('Parquet', () => readGroup(columns, position, position + Number(size)));
        for (const values of group) {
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
