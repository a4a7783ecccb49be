import { zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import loadSqlite from 'sql.js';
import { describe, expect, it } from 'vitest';
import { file, kinds, real, refusal, sum } from '#inputs/files';
import { hasRealData } from '#testing';
import { Findings } from '@modeshare/files';
import { shapesOf, writeGeoPackage } from '@modeshare/geo';
import { lineLengthM } from '@modeshare/network';
import { readLines } from './lines.js';
import { readWays } from './ways.js';
import { readZones } from './zones.js';

const LINE = [
  [1, 50],
  [1.01, 50],
];

/** Big-endian, with an envelope, at (2, 51, 9): ISO's POINT Z. */
const POINT_Z = `47500002000010e6${'00'.repeat(32)}00000003e9400000000000000040498000000000004022000000000000`;

/** The layer "lanes", and whatever `sql` adds. */
async function geoPackage(sql: string, name = 'city.gpkg') {
  const database = new (await loadSqlite()).Database(
    await writeGeoPackage([{ line: LINE, properties: { street: 'a' } }]),
  );
  database.run(sql);
  return file(database.export(), name);
}

const layer = (name: string, blob: string) => `
  CREATE TABLE "${name}" (id TEXT, shape BLOB); INSERT INTO "${name}" VALUES ('007', x'${blob}');
  INSERT INTO gpkg_contents (table_name, data_type) VALUES ('${name}', 'features');
  INSERT INTO gpkg_geometry_columns VALUES ('${name}', 'shape', 'GEOMETRY', 4326, 2, 0);`;

describe('a GeoPackage of several layers', () => {
  it('gives each reader the only layer of its kind', async () => {
    const files = await geoPackage(layer('2 zones', POINT_Z));
    expect((await readZones(files, {})).value).toMatchObject([{ id: '007', centre: [2, 51] }]);
    expect((await readLines(files, {})).value).toEqual([{ id: 'a', line: LINE }]);
  });

  it('asks among rivals, and takes the answer from the name or from --sheet', async () => {
    const arcs = layer('arcs', '47500001e6100000010800000000000000');
    expect(await refusal(readLines(await geoPackage(arcs), {}))).toMatch(/"arcs" \(lines\), "lanes"[^]*city.gpkg:arcs/);
    expect((await readLines(await geoPackage(arcs, 'city.gpkg:lanes'), { sheet: 'arcs' })).value).toHaveLength(1);
  });

  it('has its curves made linear, and names a feature that is damaged', async () => {
    // CIRCULARSTRING (0 0, 1 1, 2 0)
    const [zero, one, two] = ['0000000000000000', '000000000000f03f', '0000000000000040'];
    const arc = `47500001e6100000010800000003000000${zero}${zero}${one}${one}${two}${zero}`;
    const [{ line }] = (await readLines(await geoPackage(layer('arcs', arc)), { sheet: 'arcs' })).value;
    expect(line.length).toBeGreaterThan(20);
    for (const [x, y] of line) expect(Math.hypot(x - 1, y)).toBeCloseTo(1, 6);
    const cut = await geoPackage(layer('arcs', arc.slice(0, -20)));
    expect(await refusal(readLines(cut, { sheet: 'arcs' }))).toMatch(/feature 1: .*damaged/);
  });
});

it("a wrong name for a GeoPackage's only layer gets a warning, unless it is --sheet, which all inputs share", async () => {
  const { notices } = await readLines(await geoPackage('SELECT 1', 'city.gpkg:roads'), {});
  expect(notices).toMatchObject([{ level: 'warning', message: expect.stringContaining('no layer "roads"') }]);
  expect((await readLines(await geoPackage('SELECT 1'), { sheet: 'roads' })).notices).toEqual([]);
});

describe("a GeoPackage's write-ahead log", () => {
  const log = (content: string) => file(content, 'city.gpkg-wal');

  it('is refused if it holds anything, beside the file or in its zip', async () => {
    const files = [...(await geoPackage('SELECT 1')), ...log('edits')];
    expect(await refusal(readLines(files, {}))).toContain('only in city.gpkg-wal');
    const entries = [...files, ...file('index', 'city.gpkg-shm')].map(({ name, bytes }) => [name, bytes]);
    expect(await refusal(readLines(file(zipSync(Object.fromEntries(entries))), {}))).toContain('only in city.gpkg-wal');
  });

  it("gets a warning where the file's header speaks of one that was not sent", async () => {
    const files = await geoPackage('SELECT 1');
    // SQLite's file format, section 1.3.3.
    files[0].bytes.set([2, 2], 18);
    expect(kinds((await readLines(files, {})).notices)).toEqual(['warning write-ahead-log']);
    expect(await readLines([...files, ...log('')], {})).toEqual({ value: [{ id: 'a', line: LINE }], notices: [] });
  });
});

describe("GeoParquet's PROJJSON", () => {
  const UTM = { type: 'ProjectedCRS', name: 'zone 31' };
  const id = { authority: 'EPSG', code: 32631 };
  const ORIGIN_OF_ZONE = [500_000, 0];
  async function centre(crs: object, coordinates: number[], options = {}) {
    const geo = { primary_column: 'shape', columns: { shape: { encoding: 'WKB', crs } } };
    const buffer = parquetWriteBuffer({
      columnData: [
        { name: 'id', data: ['a'] },
        { name: 'shape', type: 'GEOMETRY', data: [{ type: 'Point', coordinates }] },
      ],
      kvMetadata: [{ key: 'geo', value: JSON.stringify(geo) }],
    });
    return (await readZones(file(new Uint8Array(buffer)), options)).value[0].centre;
  }

  it.each([
    ['a code', { ...UTM, id }, ORIGIN_OF_ZONE],
    ['several codes', { ...UTM, ids: [id] }, ORIGIN_OF_ZONE],
    ['heights', { type: 'CompoundCRS', components: [{ ...UTM, id }, { type: 'VerticalCRS' }] }, ORIGIN_OF_ZONE],
    ["WGS 84's degrees", { type: 'GeographicCRS', datum: { name: 'World Geodetic System 1984' } }, [3, 0]],
  ])('is followed with %s', async (_, crs, point) => {
    expect(await centre(crs, point)).toEqual([3, 0]);
  });

  it('is followed by its description where it has no code', async () => {
    const axis = (name: string, direction: string, unit: string) => ({ name, abbreviation: name[0], direction, unit });
    const ellipsoid = { name: 'GRS 1980', semi_major_axis: 6378137, inverse_flattening: 298.257222101 };
    const degrees = [axis('Latitude', 'north', 'degree'), axis('Longitude', 'east', 'degree')];
    const local = {
      type: 'ProjectedCRS',
      name: 'local',
      base_crs: {
        name: 'GRS 80',
        datum: { type: 'GeodeticReferenceFrame', name: 'local', ellipsoid },
        coordinate_system: { subtype: 'ellipsoidal', axis: degrees },
      },
      conversion: {
        name: 'local',
        method: { name: 'Transverse Mercator' },
        parameters: [
          { name: 'Latitude of natural origin', value: 40, unit: 'degree' },
          { name: 'Longitude of natural origin', value: 7, unit: 'degree' },
          { name: 'Scale factor at natural origin', value: 1, unit: 'unity' },
          { name: 'False easting', value: 3000, unit: 'metre' },
          { name: 'False northing', value: 5000, unit: 'metre' },
        ],
      },
      coordinate_system: {
        subtype: 'Cartesian',
        axis: [axis('Easting', 'east', 'metre'), axis('Northing', 'north', 'metre')],
      },
    };
    expect(await centre(local, [3000, 5000])).toEqual([7, 40]);
  });

  it('with neither needs --crs, even in degrees', async () => {
    const datum = { name: 'Tokyo', ellipsoid: { semi_major_axis: 6377397.155, inverse_flattening: 299.1528128 } };
    expect(await refusal(centre({ type: 'GeographicCRS', name: 'old', datum }, [139, 35]))).toMatch(/"old"[^]*--crs/);
    expect(await centre(UTM, ORIGIN_OF_ZONE, { crs: 'EPSG:32631' })).toEqual([3, 0]);
  });
});

it('an empty point has no shape, and half a point is a fault', () => {
  const findings = new Findings('f');
  const kindOf = (coordinates: unknown[]) => shapesOf([{ type: 'Point', coordinates }], findings)[0].kind;
  expect([kindOf([NaN, NaN]), kindOf([null, null]), findings.hasFaults]).toEqual(['none', 'none', false]);
  kindOf([1, null]);
  expect(findings.hasFaults).toBe(true);
});

it('a table with a column of WKT is a layer', async () => {
  const { value } = await readWays(file('id;highway;shape\n7;primary;LINESTRING (1 50, 1.01 50)'), {});
  expect(value.ways).toMatchObject([{ id: '7', roadClass: 'primary', line: LINE }]);
  expect((await readZones(file('zone,wkt\nz,"POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))"'), {})).value[0].centre).toEqual([
    1, 1,
  ]);
  const broken = file('id;shape\n7;LINESTRING (1 50, 2 50)\n8;LINESTRING (1 50');
  expect(await refusal(readLines(broken, {}))).toContain('row 3, column "shape"');
});

describe.skipIf(!hasRealData)('real layers', () => {
  // GDAL's lengths are on the grid or the ellipsoid, and these on a sphere.
  it.each([
    ['formats/geopackage-cambridgeshire-bng/02_lines_major.gpkg', 1_306_882],
    ['cities/lisbon/REDEbase_Lx.gpkg', 806_313],
  ])('%s is as long as GDAL says', async (path, lengthM) => {
    const { ways } = (await readWays(real(path), {})).value;
    expect(Math.abs(sum(ways.map(({ line }) => lineLengthM(line))) / lengthM - 1)).toBeLessThan(0.003);
  });

  it("a parish of Lisbon has GDAL's centroid", async () => {
    const { value } = await readZones(real('cities/lisbon/Freguesias_Lx.gpkg'), {});
    expect(value.find(({ id }) => id === '110660')?.centre).toEqual([-9.1645751, 38.7075249]);
  });

  it("GeoParquet has the lines that its specification's test data list", async () => {
    const { value } = await readLines(real('formats/geoparquet/data-multilinestring-encoding_wkb.parquet'), {});
    expect(value.map(({ line }) => line.join(' '))).toEqual([
      '30,10 10,30 40,40',
      '10,10 20,20 10,40',
      '40,40 30,30 40,20 30,10',
    ]);
  });
});
