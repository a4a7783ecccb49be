// After OGC GeoPackage 1.3: its contents and geometry columns (1.1.3, 2.1.5), and its binary geometry (2.1.3).
import type { Database, SqlValue } from 'sql.js';
import { count } from '@modeshare/diagnostics';
import { LIMITS, type Findings, type Unpacked } from '@modeshare/files';
import { recordTable } from '@modeshare/tables';
import { crsOf, orElse, type Crs } from './crs.js';
import { chooseLayer, type LayerWish } from './layer-choice.js';
import { linearGeometries } from './linear.js';
import { asFeature, shapesOf, type Rows, type Shape } from './shape.js';

/** A layer's records, and their shapes unless it is a plain table. */
export interface Features {
  headers: string[];
  records: Record<string, unknown>[];
  shapes?: Shape[];
  crs?: Crs;
}

/** The name for a key that GDAL adds when it writes a GeoPackage, and that is no part of the data. */
export const ADDED_KEY = 'modeshare_fid';

interface Entry {
  name: string;
  headers: string[];
  /** Absent for a plain table. */
  geometry?: { column: string; kind: Shape['kind']; srs: SqlValue };
}

/** By the three bits of a geometry's flags that say what its envelope has. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const EMPTY_FLAG = 0b10000;
/** The byte of SQLite's header that tells how it is being written, and its value with a log. */
const [WRITE_VERSION_AT, WRITE_AHEAD] = [18, 2];

const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

function select(database: Database, sql: string, ...values: SqlValue[]): SqlValue[][] {
  return database.exec(sql, values)[0]?.values ?? [];
}

/** Where a geometry's well-known binary starts. */
const bodyStart = (blob: Uint8Array): number => 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7];

/** A layer may be declared as of any geometry, so its first feature tells. */
function kindOf(database: Database, table: string, column: string): Shape['kind'] {
  const field = identifier(column);
  const [blob] = select(database, `SELECT ${field} FROM ${identifier(table)} WHERE ${field} NOTNULL LIMIT 1`)[0] ?? [];
  if (!(blob instanceof Uint8Array)) return 'none';
  const body = new DataView(blob.buffer, blob.byteOffset + bodyStart(blob));
  const type = body.getUint32(1, body.getUint8(0) === 1) % 1000;
  return [1, 4].includes(type) ? 'point' : [3, 6, 10, 12].includes(type) ? 'area' : 'line';
}

function entriesOf(database: Database, findings: Findings): Entry[] {
  const has = (table: string): boolean =>
    select(database, 'SELECT 1 FROM sqlite_master WHERE name = ?', table).length > 0;
  if (!has('gpkg_contents')) {
    throw findings.refusal('it is an SQLite database, but not a GeoPackage.\nExport the layer as a GeoPackage.');
  }
  const geometries = has('gpkg_geometry_columns')
    ? select(database, 'SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns')
    : [];
  // QGIS keeps its styles in a table among the data.
  const listed = `SELECT table_name FROM gpkg_contents
    WHERE data_type IN ('features', 'attributes', 'aspatial') AND table_name != 'layer_styles' ORDER BY 1`;
  return select(database, listed).map(([table]) => {
    const name = String(table);
    const fields = select(database, 'SELECT name FROM pragma_table_info(?)', name).map(([field]) => String(field));
    const [, declared, srs = null] = geometries.find(([own]) => own === name) ?? [];
    const column = fields.find((field) => field.toLowerCase() === String(declared).toLowerCase());
    return {
      name,
      headers: fields.filter((field) => field !== column && field !== ADDED_KEY),
      ...(column !== undefined && { geometry: { column, kind: kindOf(database, name, column), srs } }),
    };
  });
}

function declaredCrs(database: Database, srs: SqlValue): Crs | undefined {
  const sql = 'SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = ?';
  const [organization, id, wkt] = (select(database, sql, srs)[0] ?? []).map(String);
  const described = Number(srs) > 0 && wkt?.includes('[') ? crsOf(wkt) : undefined;
  return /^epsg$/i.test(organization) ? orElse(crsOf(`EPSG:${id}`), described) : described;
}

async function shapesIn(blobs: SqlValue[], findings: Findings): Promise<Shape[]> {
  const { wkbToGeojson } = await import('hyparquet/src/wkb.js');
  const curved = new Map<number, string>();
  const geometries = blobs.map((blob, index): unknown => {
    if (!(blob instanceof Uint8Array) || blob[3] & EMPTY_FLAG) return null;
    try {
      return wkbToGeojson({ view: new DataView(blob.buffer, blob.byteOffset, blob.length), offset: bodyStart(blob) });
    } catch {
      curved.set(index, Buffer.from(blob.subarray(bodyStart(blob))).toString('hex'));
      return null;
    }
  });
  for (const [index, geometry] of await linearGeometries(curved)) {
    geometries[index] = geometry;
    const remedy = 'Repair the geometry in a GIS program, or remove the feature.';
    if (!geometry) findings.fault({ kind: 'wkb', ...asFeature(index), problem: 'its geometry is damaged', remedy });
  }
  return shapesOf(geometries, findings);
}

async function withDatabase<T>(bytes: Uint8Array, work: (database: Database) => T | Promise<T>): Promise<T> {
  const { default: loadSqlite } = await import('sql.js');
  const database = new (await loadSqlite()).Database(bytes);
  try {
    return await work(database);
  } finally {
    database.close();
  }
}

export function layersIn(bytes: Uint8Array, findings: Findings): Promise<Entry[]> {
  return withDatabase(bytes, (database) => entriesOf(database, findings));
}

/** Those of the layer that is wished for, or with no wish of the first. */
export function featuresIn(bytes: Uint8Array, findings: Findings, wish?: LayerWish): Promise<Features> {
  return withDatabase(bytes, async (database) => {
    const entries = entriesOf(database, findings);
    const { name, headers, geometry } = wish ? chooseLayer(entries, wish, findings) : entries[0];
    const fields = [...headers, ...(geometry ? [geometry.column] : [])].map(identifier).join();
    const rows = select(database, `SELECT ${fields} FROM ${identifier(name)} LIMIT ${LIMITS.rows + 1}`);
    if (rows.length > LIMITS.rows) {
      throw findings.overLimit(`it has over ${count(LIMITS.rows)} rows.\nCut it down to the study area.`);
    }
    const records = rows.map((row) =>
      Object.fromEntries(headers.map((header, i) => [header, row[i] instanceof Uint8Array ? null : row[i]])),
    );
    if (!geometry) return { headers, records };
    const blobs = rows.map((row) => row[headers.length]);
    return { headers, records, shapes: await shapesIn(blobs, findings), crs: declaredCrs(database, geometry.srs) };
  });
}

export function asRows(format: string, { records, shapes, crs }: Features): Rows {
  if (!shapes) return { kind: 'table', format, table: recordTable(records, 'row') };
  return { kind: 'layer', format, table: recordTable(records, 'feature'), shapes, crs };
}

/** While a program has the file open, SQLite keeps the latest edits in a write-ahead log beside it. */
function checkLog({ file, companions }: Unpacked, findings: Findings): void {
  const log = companions.find(({ name }) => /-wal$/i.test(name));
  const remedy = 'Close the file in the GIS program. If it is closed already, open it there and close it again.';
  if (log?.bytes.length) {
    throw findings.refusal(`its latest edits may be only in ${log.name}, which is not read.\n${remedy}`);
  }
  if (!log && file.bytes[WRITE_VERSION_AT] === WRITE_AHEAD) {
    const problem = 'it seems to have been open in a GIS program when it was copied, and may lack the latest edits';
    findings.warn('write-ahead-log', `${problem}. Close it there, and give it again.`);
  }
}

/** SQLite reads it in half the time and memory that GDAL takes. */
export async function geoPackageRows(unpacked: Unpacked, wish: LayerWish, findings: Findings): Promise<Rows> {
  checkLog(unpacked, findings);
  return asRows(
    'GeoPackage',
    await findings.parsing('a GeoPackage', () => featuresIn(unpacked.file.bytes, findings, wish)),
  );
}
