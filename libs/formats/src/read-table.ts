import type { InputFile, Reading, ReadOptions } from '@modeshare/files';
import { readColumns, type Columns, type Roles } from '@modeshare/tables';
import { readSource } from './source.js';

/**
 * The columns that fill these roles, from a table in any format. Faults that `check` finds are given together with
 * the reader's own.
 */
export function readTable<Name extends string>(
  files: InputFile[],
  roles: Roles<Name>,
  options: ReadOptions,
  check?: (columns: Columns<Name>) => void,
): Promise<Reading<Columns<Name>>> {
  return readSource(files, roles, options, async (source, _, findings) => {
    if (source.kind === 'osm') throw findings.refusal('it is a street map, not a table.\nGive CSV, xlsx or Parquet.');
    const columns = await readColumns(source.table, roles, options, findings);
    check?.(columns);
    return columns;
  });
}
