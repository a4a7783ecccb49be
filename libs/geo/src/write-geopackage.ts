import type { LonLat } from '@modeshare/network';

export type Feature = ({ line: LonLat[] } | { point: LonLat }) & {
  properties: Record<string, string | number | boolean | undefined>;
};

const WGS_84 =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]';

/** The tables that OGC GeoPackage 1.3 requires of a file of features. Its application id spells "GPKG". */
const SCHEMA = `
PRAGMA application_id = 1196444487;
PRAGMA user_version = 10300;
CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
  organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
  last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')), min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
  srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
  geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,
  PRIMARY KEY (table_name, column_name));
INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian', -1, 'NONE', -1, 'undefined', NULL),
  ('Undefined geographic', 0, 'NONE', 0, 'undefined', NULL), ('WGS 84', 4326, 'EPSG', 4326, '${WGS_84}', NULL);`;

const TYPES: Partial<Record<string, string>> = { string: 'TEXT', boolean: 'BOOLEAN' };

/** One layer, with the features' properties as its columns. The same features give the same bytes, so it has no date. */
export async function writeGeoPackage(features: Feature[], layer: 'lanes' | 'streets' = 'lanes'): Promise<Uint8Array> {
  const { default: loadSqlite } = await import('sql.js');
  const database = new (await loadSqlite()).Database();
  try {
    const columns = [...columnsOf(features)];
    const lines = features.filter((feature) => 'line' in feature).length;
    const type = lines === features.length ? 'LINESTRING' : lines === 0 ? 'POINT' : 'GEOMETRY';
    const declared = columns.map(
      ([name, value]) => `, "${name.replaceAll('"', '""')}" ${TYPES[typeof value] ?? 'DOUBLE'}`,
    );
    database.run(
      `${SCHEMA}
      INSERT INTO gpkg_contents (table_name, data_type, identifier, last_change, srs_id)
        VALUES ('${layer}', 'features', '${layer}', '1970-01-01T00:00:00.000Z', 4326);
      INSERT INTO gpkg_geometry_columns VALUES ('${layer}', 'geom', '${type}', 4326, 0, 0);
      CREATE TABLE ${layer} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom ${type}${declared.join('')}); BEGIN`,
    );
    const insert = database.prepare(`INSERT INTO ${layer} VALUES (NULL, ?${', ?'.repeat(columns.length)})`);
    for (const feature of features)
      insert.run([
        geometryOf(feature),
        ...columns
          .map(([name]) => feature.properties[name] ?? null)
          .map((value) => (typeof value === 'boolean' ? Number(value) : value)),
      ]);
    database.run('COMMIT');
    return database.export();
  } finally {
    database.close();
  }
}

/** Each property, with the first value that it has. */
function columnsOf(features: Feature[]): Map<string, unknown> {
  const columns = new Map<string, unknown>();
  for (const { properties } of features)
    for (const name in properties) if (columns.get(name) === undefined) columns.set(name, properties[name]);
  return columns;
}

/** A header with no envelope, and then well-known binary, both little-endian. */
function geometryOf(feature: Feature): Uint8Array {
  const isLine = 'line' in feature;
  const [coordinates, start] = isLine ? [feature.line.flat(), 17] : [feature.point, 13];
  const bytes = Buffer.alloc(start + 8 * coordinates.length);
  bytes.write('GP\x00\x01', 'latin1');
  bytes.writeInt32LE(4326, 4);
  bytes.set([1, isLine ? 2 : 1], 8);
  if (isLine) bytes.writeUInt32LE(feature.line.length, 13);
  coordinates.forEach((coordinate, k) => bytes.writeDoubleLE(coordinate, start + 8 * k));
  return bytes;
}
