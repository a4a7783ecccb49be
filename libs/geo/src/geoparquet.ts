// After GeoParquet 1.1, and Parquet's own GEOMETRY and GEOGRAPHY types.
import type { FileMetaData } from 'hyparquet';
import { isRecord, type Findings } from '@modeshare/files';
import type { Table } from '@modeshare/tables';
import { crsOf, type Crs } from './crs.js';
import { shapesOf, type Layer } from './shape.js';

interface GeometryColumn {
  name: string;
  /** WKB, or the type of geometry that its nested lists of x and y make up. */
  encoding: string;
  crs?: Crs;
}

/** None means longitude and latitude. */
function declaredCrs(crs: unknown): Crs | undefined {
  return crs ? crsOf(typeof crs === 'string' ? crs : JSON.stringify(crs)) : undefined;
}

function geometryColumn({ key_value_metadata: entries, schema }: FileMetaData): GeometryColumn | undefined {
  const geo: unknown = JSON.parse(entries?.find(({ key }) => key === 'geo')?.value ?? 'null');
  if (isRecord(geo) && isRecord(geo.columns)) {
    const name = String(geo.primary_column);
    const column = geo.columns[name];
    if (isRecord(column)) return { name, encoding: String(column.encoding), crs: declaredCrs(column.crs) };
  }
  for (const { name, logical_type: type } of schema) {
    if (type?.type === 'GEOMETRY' || type?.type === 'GEOGRAPHY')
      return { name, encoding: 'WKB', crs: declaredCrs(type.crs) };
  }
  return undefined;
}

function positionsOf(nested: unknown): unknown {
  return Array.isArray(nested) ? nested.map(positionsOf) : isRecord(nested) ? [nested.x, nested.y] : nested;
}

function withoutColumn(table: Table, hidden: number): Table {
  const others = <T>(all: readonly T[]): T[] => all.toSpliced(hidden, 1);
  const columns = others([...table.headers.keys()]);
  return {
    headers: others(table.headers),
    unit: 'feature',
    sample: table.sample.map(others),
    pointIsUsual: table.pointIsUsual,
    hasRows: table.hasRows,
    // With no column to read, Parquet gives no rows.
    scan: (wanted, visit, findings) =>
      table.scan(
        wanted.length > 0 ? wanted.map((column) => columns[column]) : [hidden],
        (cells, position) => visit(others(cells), position),
        findings,
      ),
  };
}

/** The features of a Parquet file's table, or nothing where it has no geometry. */
export async function geoParquetLayer(bytes: Uint8Array, table: Table, findings: Findings): Promise<Layer | undefined> {
  const { parquetMetadataAsync } = await import('hyparquet');
  const file = {
    byteLength: bytes.length,
    slice: (start: number, end?: number) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
  const geometry = await findings.parsing('GeoParquet', async () => geometryColumn(await parquetMetadataAsync(file)));
  const column = geometry ? table.headers.indexOf(geometry.name) : -1;
  if (!geometry || column < 0) return undefined;

  const geometries: unknown[] = [];
  const parse = (json: string): unknown =>
    geometry.encoding === 'WKB'
      ? JSON.parse(json)
      : { type: geometry.encoding, coordinates: positionsOf(JSON.parse(json)) };
  await findings.parsing('GeoParquet', () =>
    table.scan([column], ({ [column]: cell }) => geometries.push(cell ? parse(String(cell)) : null), findings),
  );
  return { shapes: shapesOf(geometries, findings), table: withoutColumn(table, column), crs: geometry.crs };
}
