// After OGC GeoPackage 1.3: its contents and geometry columns (1.1.3, 2.1.5), and its binary geometry (2.1.3).
import type { Database, SqlValue } from 'sql.js';
import { count, someOf } from '@modeshare/diagnostics';
import { LIMITS, quote, type Findings } from '@modeshare/files';
import { headerKey, recordTable, type HeaderScore } from '@modeshare/tables';
import { resolveCrs } from './grids.js';
import { asFeature, shapesOf, type Rows, type Shape } from './shape.js';

/** What tells the layer that a reader wants from the others. */
export interface LayerWish {
  name?: string;
  /** Whether the name was given for this file alone, as FILE:NAME. */
  isOwnName?: boolean;
  kinds?: Shape['kind'][];
  score: HeaderScore;
}

interface Entry {
  name: string;
  headers: string[];
  /** Absent for a plain table. */
  geometry?: { column: string; kind: Shape['kind']; srs: SqlValue };
}

/** By the three bits of a geometry's flags that say what its envelope has. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const EMPTY_FLAG = 0b10000;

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
      headers: fields.filter((field) => field !== column),
      ...(column !== undefined && { geometry: { column, kind: kindOf(database, name, column), srs } }),
    };
  });
}

/** The layer that the user names, else the only one, else the only one of the wanted geometry or columns. */
function chooseEntry(entries: Entry[], { name, isOwnName, kinds, score }: LayerWish, findings: Findings): Entry {
  if (entries.length === 0) throw findings.refusal('it has no layer of features.\nTiles and rasters are not read.');
  const named = entries.find((entry) => name && headerKey(entry.name) === headerKey(name));
  if (named) return named;
  if (entries.length === 1) {
    if (name && isOwnName)
      findings.warn('layer', `there is no layer ${quote(name)}, so its only one, ${quote(entries[0].name)}, was read.`);
    return entries[0];
  }
  const fitting = entries.filter(({ geometry, headers }) =>
    kinds ? geometry && kinds.includes(geometry.kind) : score(headers) > 1,
  );
  if (fitting.length === 1) {
    findings[name ? 'warn' : 'note']('layer', `read the layer ${quote(fitting[0].name)}, the only one that fits.`);
    return fitting[0];
  }
  const names = entries.map(
    (entry) => `${quote(entry.name)} (${entry.geometry ? `${entry.geometry.kind}s` : 'table'})`,
  );
  const lacks = name ? `there is no layer ${quote(name)}; ` : '';
  throw findings.refusal(
    `${lacks}it has the layers ${someOf(names, 12)}.\n` +
      `Choose one after the file's name, as in city.gpkg:${(fitting[0] ?? entries[0]).name}, or with --sheet NAME.`,
  );
}

/** The EPSG code where that is known, else the file's own definition. */
async function crsOf(database: Database, srs: SqlValue): Promise<string | undefined> {
  const sql = 'SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = ?';
  const [organization, id, wkt] = (select(database, sql, srs)[0] ?? []).map(String);
  const code = /^epsg$/i.test(organization) ? `EPSG:${id}` : undefined;
  if (code && (await resolveCrs(code)).definition) return code;
  return Number(srs) > 0 && wkt?.includes('[') ? wkt : code;
}

async function shapesIn(blobs: SqlValue[], findings: Findings): Promise<Shape[]> {
  const { wkbToGeojson } = await import('hyparquet/src/wkb.js');
  const geometries = blobs.map((blob, index) => {
    if (!(blob instanceof Uint8Array) || blob[3] & EMPTY_FLAG) return null;
    try {
      return wkbToGeojson({ view: new DataView(blob.buffer, blob.byteOffset, blob.length), offset: bodyStart(blob) });
    } catch {
      const remedy = 'Turn curves into straight segments, as with ogr2ogr -nlt CONVERT_TO_LINEAR, or repair it.';
      findings.fault({ kind: 'wkb', ...asFeature(index), problem: 'its geometry is curved or damaged', remedy });
      return null;
    }
  });
  return shapesOf(geometries, findings);
}

export function geoPackageRows(bytes: Uint8Array, wish: LayerWish, findings: Findings): Promise<Rows> {
  const format = 'GeoPackage';
  return findings.parsing('a GeoPackage', async () => {
    const { default: loadSqlite } = await import('sql.js');
    const database = new (await loadSqlite()).Database(bytes);
    try {
      const entries = entriesOf(database, findings);
      const { name, headers, geometry } = chooseEntry(entries, wish, findings);
      findings.facts.set('layer', name);
      const fields = [...headers, ...(geometry ? [geometry.column] : [])].map(identifier).join();
      const rows = select(database, `SELECT ${fields} FROM ${identifier(name)} LIMIT ${LIMITS.rows + 1}`);
      if (rows.length > LIMITS.rows) {
        throw findings.overLimit(`it has over ${count(LIMITS.rows)} rows.\nCut it down to the study area.`);
      }
      const records = rows.map((row) =>
        Object.fromEntries(headers.map((header, i) => [header, row[i] instanceof Uint8Array ? null : row[i]])),
      );
      if (!geometry) return { kind: 'table', format, table: recordTable(records, 'row') };
      const blobs = rows.map((row) => row[headers.length]);
      const [shapes, crs] = [await shapesIn(blobs, findings), await crsOf(database, geometry.srs)];
      return { kind: 'layer', format, table: recordTable(records, 'feature'), shapes, crs };
    } finally {
      database.close();
    }
  });
}
