import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it, vi } from 'vitest';
import { pointShapefile } from '#inputs/binary-files';
import { bytesOf, feature, file, geoJson, gisFile, kinds, refusal } from '#inputs/files';
import { ESRI_JSON, KML, OSM_XML } from '#inputs/samples';
import type { InputFile } from '@modeshare/files';
import { readTable } from '@modeshare/formats';
import { distanceM, type LonLat } from '@modeshare/network';
import { readLines } from './lines.js';
import { readWays } from './ways.js';
import { readZones } from './zones.js';

const centreOf = async (files: InputFile[], options = {}) => (await readZones(files, options)).value[0].centre;
const textOf = async (files: InputFile[], header: string) =>
  (await readTable(files, { x: { type: 'text', aliases: [header] } }, {})).value.text('x');
/** A square of side 4, less one of side 2 in its corner: (16 · 2 − 4 · 1) ÷ 12. */
const CENTRE_LESS_HOLE = [2.3333333, 2.3333333];

// As make.sh prints them, from ogr2ogr.
describe.each<[number, number, number, LonLat]>([
  [2053, 95000, 2899000, [28.0495535, -26.196928]],
  [3405, 588000, 2325000, [105.8487265, 21.0226788]],
  [27200, 2667000, 6482000, [174.7561032, -36.8502471]],
  [31251, 80000, 237000, [11.3901528, 47.2669972]],
  [5520, 1710000, 5630000, [5.9774034, 50.7686505]],
])('EPSG:%d lands where GDAL puts it', (code, x, y, expected) => {
  it.each<[string, InputFile[], object?]>([
    ["a shapefile's .prj", gisFile('grids.zip', `${code}.shp`)],
    ['--crs', file(`id,x,y\na,${x},${y}`), { crs: `EPSG:${code}` }],
    ["GeoJSON's crs", geoJson([feature('Point', [x, y], { id: 1 })], { crs: `urn:ogc:def:crs:EPSG::${code}` })],
    ['an SRID', file(`id,shape\na,SRID=${code};POINT (${x} ${y})`)],
  ])('by %s', async (_, files, options) => {
    expect(distanceM(await centreOf(files, options), expected)).toBeLessThan(0.05);
  });
});

describe('coordinate systems', () => {
  it('warn where GDAL shifts no datum, as for the zone of EPSG:5520, which is at sea', async () => {
    const noticesOf = async (name: string) => kinds((await readZones(gisFile('grids.zip', name), {})).notices);
    expect(await noticesOf('5520.shp')).toEqual(['warning datum-shift']);
    expect(await noticesOf('31251.shp')).toEqual([]);
  });

  it('are asked for where a .prj is damaged', async () => {
    const files = [...pointShapefile(['a']), ...file('PROJCS["Grid",GEOGCS["', 'z.prj')];
    expect(await refusal(centreOf(files))).toMatch(/"Grid", is not known[^]*--crs/);
    expect(await centreOf(files, { crs: 'EPSG:4326' })).toEqual([1, 50]);
  });

  it('may be compound, or have a code of Esri', async () => {
    const compound = 'urn:ogc:def:crs,crs:EPSG::32631,crs:EPSG::5773';
    expect(await centreOf(file('id,x,y\na,500000,0'), { crs: compound })).toEqual([3, 0]);
    expect(await centreOf(file(`id,x,y\na,${Math.PI * 6378137 * 0.5},0`), { crs: '102100' })).toEqual([90, 0]);
  });

  it('are refused where the rows disagree', async () => {
    const mixed = file('id,shape\na,SRID=32631;POINT (500000 0)\nb,SRID=32632;POINT (500000 0)');
    expect(await refusal(readZones(mixed, {}))).toContain('EPSG:32631, and some in EPSG:32632');
  });
});

describe.each(['roads.shp.zip', 'roads.fgb', 'city.gdb.zip'])('%s', (name) => {
  it('gives its streets', async () => {
    // The origin of UTM zone 31, and gdaltransform's place for 1 km east of it.
    const line = [
      [3, 0],
      [3.0089867, 0],
    ];
    expect((await readWays(gisFile(name), {})).value.ways).toMatchObject([
      { id: '007', roadClass: 'primary', driving: 'forward', widthM: 7.5, line },
      { id: '008', roadClass: 'residential', driving: 'both' },
    ]);
  });

  it.each(['Pacific/Auckland', 'America/Los_Angeles'])('keeps its dates in %s', async (zone) => {
    vi.stubEnv('TZ', zone);
    const { value } = await readTable(gisFile(name), { opened: { type: 'date', aliases: [] } }, { sheet: 'roads' });
    expect([...value.numbers('opened')]).toEqual([Date.UTC(2024, 2, 4), NaN]);
  });
});

describe('a file geodatabase', () => {
  it('gives the layer that is named, or else the only one of its kind', async () => {
    expect(await centreOf(gisFile('city.gdb.zip'))).toEqual([3, 0]);
    expect(await textOf(gisFile('city.gdb.zip', 'wards'), 'zone')).toEqual(['z']);
    expect(await refusal(textOf(gisFile('city.gdb.zip'), 'absent'))).toContain('"roads" (lines), "wards" (areas)');
  });

  it('is refused where a table is cut short', async () => {
    const entries = unzipSync(gisFile('city.gdb.zip')[0].bytes);
    const roads = 'city.gdb/a00000009.gdbtable';
    const cut = zipSync({ ...entries, [roads]: entries[roads].subarray(0, -10) });
    expect(await refusal(readWays(file(cut), {}))).toContain('cut short');
  });
});

it('FlatGeobuf is refused wherever it is cut', async () => {
  const [{ bytes }] = gisFile('roads.fgb');
  for (let end = bytes.length - 400; end < bytes.length; end += 4)
    expect(await refusal(readWays(file(bytes.subarray(0, end)), {}))).toContain('cut short');
});

describe("a shapefile's .dbf", () => {
  function withField(type: string, values: string[], name = 'id') {
    const files = pointShapefile(values);
    files[1].bytes.set(Buffer.from(name.padEnd(11, '\0') + type, 'latin1'), 32);
    return files;
  }

  it('has no number where it has words, and true for T', async () => {
    expect(await textOf(withField('N', ['   7.000', 'NA', '*****'.padStart(10), '']), 'id')).toEqual(['7', '', '', '']);
    expect(await textOf(withField('L', ['T', 'n', '?']), 'id')).toEqual(['true', 'false', '']);
  });

  it.each([
    ['ANSI 1251', '\xcc\xe8\xf0', 'Мир'],
    ['88592', '\xa3\xf3d\xbc', 'Łódź'],
    ['ISO-8859-1', '\x80', '€'],
    ['System', 'Sch\xf6n', 'Schön'],
    ['GBK', '\xb1\xb1\xbe\xa9', '北京'],
    ['932', '\x93\x8c\x8b\x9e', '東京'],
  ])('follows a .cpg of %s', async (cpg, bytes, text) => {
    expect(await textOf([...pointShapefile([bytes]), ...file(cpg, 'z.cpg')], 'id')).toEqual([text]);
  });

  it.each(['fid', 'geom', 'L\xe4nge'])('may have a field called %s', async (name) => {
    expect(await textOf(withField('C', ['a', 'a'], name), name)).toEqual(['a', 'a']);
  });
});

describe('KML', () => {
  const kmz = zipSync({ 'images/icon.png': bytesOf('icon'), 'doc.kml': bytesOf(KML) });

  it('gives the folder that is named, with its ExtendedData or the table in its description', async () => {
    const line = [
      [1, 50],
      [1.01, 50],
    ];
    const { ways } = (await readWays(file(KML, 'map.kml:roads'), {})).value;
    expect(ways).toMatchObject([{ id: '007', name: 'High Street', roadClass: 'primary', line }]);
    expect((await readZones(file(kmz, 'map.kmz:Wards'), {})).value).toMatchObject([
      { id: 'z', centre: CENTRE_LESS_HOLE },
    ]);
  });

  it('follows links to the other files of its KMZ, and no further', async () => {
    const link = (href: string) => `<NetworkLink><Link><href>${href}</href></Link></NetworkLink>`;
    const doc = `<kml><Document>${link('layers/a.kml')}${link('elsewhere.kml')}</Document></kml>`;
    const zip = zipSync({ 'doc.kml': bytesOf(doc), 'layers/a.kml': bytesOf(KML), 'layers/b.kml': bytesOf(KML) });
    const { value, notices } = await readWays(file(zip, 'map.kmz:Roads'), {});
    expect(value.ways).toHaveLength(1);
    expect(kinds(notices)).toEqual(['warning kml-link']);
  });

  it('warns that it reads all folders where none is named, and refuses a wrong name', async () => {
    expect((await readLines(file(kmz, 'map.kmz'), {})).notices[0]).toMatchObject({ level: 'warning', kind: 'layer' });
    expect(await refusal(readLines(file(kmz, 'map.kmz:Lanes'), {}))).toContain('it has "Roads", "Wards"');
  });
});

describe('Esri JSON', () => {
  it('has its holes, ids and dates', async () => {
    expect((await readZones(file(ESRI_JSON), {})).value).toMatchObject([{ id: '007', centre: CENTRE_LESS_HOLE }]);
    expect(await textOf(file(ESRI_JSON), 'drawn')).toEqual(['2024-03-04T00:00:00Z']);
  });

  const featureSet = (geometry: object) =>
    file(JSON.stringify({ spatialReference: { wkid: 32631 }, features: [{ attributes: { id: 1 }, geometry }] }));

  it('follows its spatialReference, and refuses true curves', async () => {
    expect(await centreOf(featureSet({ x: 500000, y: 0 }))).toEqual([3, 0]);
    expect(await refusal(readLines(featureSet({ curvePaths: [] }), {}))).toContain('feature 1: its geometry is curved');
  });
});

describe("a table's geometry", () => {
  it.each([
    ["PostGIS's, with an SRID", '0101000020777F00000000000080841E410000000000000000'],
    ['that, with a height', '01010000A0777F00000000000080841E4100000000000000000000000000002240'],
    ["ISO's, big-endian", '000000000140080000000000000000000000000000'],
  ])('may be binary: %s', async (_, hex) => {
    expect(await centreOf(file(`id,geom\na,${hex}`))).toEqual([3, 0]);
  });

  it('names the row whose binary is cut short', async () => {
    const point = '000000000140080000000000000000000000000000';
    expect(await refusal(readZones(file(`id,geom\na,${point}\nb,${point.slice(0, -8)}`), {}))).toContain('row 3');
  });

  it('may be curved', async () => {
    const arc = 'SRID=4326;COMPOUNDCURVE (CIRCULARSTRING (0 0, 1 1, 2 0))';
    const [{ line }] = (await readLines(file(`id,wkt\na,"${arc}"`), {})).value;
    expect(line.length).toBeGreaterThan(20);
    for (const [x, y] of line) expect(Math.hypot(x - 1, y)).toBeCloseTo(1, 6);
  });
});

it.each(['located.osm.pbf', 'located.osm'])('%s has its locations on its ways', async (name) => {
  const { value, notices } = await readWays(gisFile(name), {});
  expect(value.ways.map(({ line }) => line.join(' '))).toEqual(['1,50 1.01,50', '1.01,50 1.01,50.01']);
  expect(notices).toEqual([]);
});

describe('a download', () => {
  const points = [feature('Point', [1, 2], { id: 'a' })];
  const next = { links: [{ rel: 'next' }] };

  it.each([
    ["ArcGIS's GeoJSON", geoJson(points, { exceededTransferLimit: true })],
    ["ArcGIS Online's", geoJson(points, { properties: { exceededTransferLimit: true } })],
    ['Esri JSON', file(ESRI_JSON.replace('{', '{"exceededTransferLimit": true,'))],
    ['OGC API Features', geoJson(points, { numberMatched: 2, numberReturned: 1 })],
    ["GeoServer's WFS", geoJson(points, { numberMatched: 'unknown', totalFeatures: 2 })],
    ['a page with another after it', geoJson(points, next)],
    ["Overpass's JSON", file('{"elements": [], "remark": "runtime error: Query timed out"}')],
    ["Overpass's XML", file(OSM_XML.replace('</osm>', '<remark> runtime error: Query timed out </remark></osm>'))],
  ])('is refused where %s says that it is incomplete', async (_, files) => {
    expect(await refusal(readWays(files, {}))).toContain('the download is incomplete');
  });

  it('is whole where its appended pages reach the end', async () => {
    const pages = (...said) =>
      said.map((more, k) => ({ ...geoJson([feature('Point', [k, 2], { id: k })], more)[0], appended: k > 0 }));
    const [cut, ofThree] = [{ exceededTransferLimit: true }, { numberMatched: 3 }];
    expect((await readZones(pages(cut, cut, {}), {})).value).toHaveLength(3);
    expect((await readZones(pages(ofThree, ofThree, ofThree), {})).value).toHaveLength(3);
    expect(await refusal(readZones(pages(cut, cut), {}))).toContain('the server stopped after 2 features');
    expect(await refusal(readZones(pages(ofThree, ofThree), {}))).toContain('it has 2 of 3 features');
  });

  it('is read where it is whole', async () => {
    expect(await centreOf(geoJson(points, { ...next, numberMatched: 1, exceededTransferLimit: false }))).toEqual([
      1, 2,
    ]);
  });
});
