import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { pointShapefile } from '#inputs/binary-files';
import { bytesOf, feature, file, geoJson, kinds, points, real, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import type { InputFile, ReadOptions } from '@modeshare/files';
import { companionNames } from '@modeshare/formats';
import { distanceM, type LonLat } from '@modeshare/network';
import { readTrips } from './trips.js';
import { readZones } from './zones.js';

const square = (x: number, size: number) => points(`${x} 0, ${x + size} 0, ${x + size} ${size}, ${x} ${size}, ${x} 0`);
const idsOf = async (files: InputFile[], options: ReadOptions = {}, known?: string[]) =>
  (await readZones(files, options, known)).value.map(({ id }) => id);

describe('shapes', () => {
  it('centres an area on its centroid, less its holes', async () => {
    const { value } = await readZones(geoJson([feature('Polygon', [square(0, 4), square(0, 2)], { id: '01' })]), {});
    // (16 · 2 − 4 · 1) ÷ 12
    expect(value).toMatchObject([{ id: '01', name: '01', centre: [2.3333333, 2.3333333] }]);
  });

  it('merges repeated ids, and counts a repeated polygon once', async () => {
    const parts = [0, 4, 4].map((x) => feature('Polygon', [square(x, 2)], { id: 'a' }));
    const { value, notices } = await readZones(geoJson(parts), {});
    expect(value).toEqual([{ id: 'a', name: 'a', centre: [3, 1], rings: [square(0, 2), square(4, 2)] }]);
    expect(kinds(notices)).toEqual(['note repeated-zones']);
  });

  it('sets aside a zone with no place, and refuses one that is off the Earth', async () => {
    const placed = feature('Point', [1, 2], { id: 'a' });
    const { notices } = await readZones(geoJson([placed, { properties: { id: 'b' }, geometry: null }]), {});
    expect(notices[0].message).toMatch(/left out 1 zone.*"b"/);
    expect(await refusal(idsOf(file('id,lon,lat\na,1,2\nb,1,95\nc,1,3')))).toContain('row 3: 1, 95');
  });
});

describe('the id column', () => {
  const zones = geoJson([
    feature('Point', [0, 0], { id: 1, ward: 2, key: 'x', size: 9 }),
    feature('Point', [1, 0], { id: 2, ward: 1, key: 'y', size: 8 }),
  ]);

  it("is the user's, else the one that holds the trips' zones, else one of a known name", async () => {
    expect(await idsOf(zones, { columns: { zone: 'size' } }, ['x', 'y'])).toEqual(['9', '8']);
    expect(await idsOf(zones, {}, ['x', 'y', 'z'])).toEqual(['x', 'y']);
    expect(await idsOf(zones, {}, ['p', 'q'])).toEqual(['1', '2']);
  });

  it('is not a row number that happens to hold the same ids', async () => {
    expect(await idsOf(zones, {}, ['1', '2'])).toEqual(['2', '1']);
  });

  it('is asked for where two could be it', async () => {
    expect(await refusal(idsOf(file('a,b,lon,lat\n1,2,0,0\n2,1,5,5'), {}, ['1', '2']))).toContain('--column zone=');
  });
});

describe('shapefiles', () => {
  it('have companions in their own letter case', () => {
    expect(companionNames('a.b/Z.SHP')).toEqual(['a.b/Z.DBF', 'a.b/Z.SHX', 'a.b/Z.PRJ', 'a.b/Z.CPG']);
    expect(companionNames('z.geojson')).toEqual([]);
  });

  it('follow their .cpg, and skip deleted records', async () => {
    const cpg = { name: 'z.cpg', bytes: bytesOf('1251\r\n') };
    expect(await idsOf([...pointShapefile(['\xcc\xe8\xf0', '*gone', '007']), cpg])).toEqual(['Мир', '007']);
    expect(await idsOf(pointShapefile(['\x8aibenik']))).toEqual(['Šibenik']);
  });

  it('may be zipped', async () => {
    const entries = pointShapefile(['a', 'b']).map(({ name, bytes }) => [`zones/${name}`, bytes]);
    const { value } = await readZones(file(zipSync(Object.fromEntries(entries))), {});
    expect(value[1]).toEqual({ id: 'b', name: 'b', centre: [2, 50], rings: [] });
  });
});

const GAUSS_KRUEGER =
  'PROJCS["DHDN_3_Degree_Gauss_Zone_3",GEOGCS["GCS_Deutsches_Hauptdreiecksnetz",DATUM["D_Deutsches_Hauptdreiecksnetz",' +
  'SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],' +
  'PROJECTION["Gauss_Kruger"],PARAMETER["False_Easting",3500000.0],PARAMETER["False_Northing",0.0],' +
  'PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]';

describe('projections', () => {
  const grid = (x: number, y: number) => file(`id,x,y\na,${x},${y}`);

  // Landmarks and datum points, and the origins by which the grids are defined.
  it.each<[string, number, number, LonLat, number]>([
    ['EPSG:27700', 651409.792, 313177.448, [1.716074, 52.658008], 5],
    ['epsg:32617', 630084, 4833438, [-79.387139, 43.642567], 2],
    ['28992', 155000, 463000, [5.387206, 52.155174], 2],
    ['EPSG:2056', 2600000, 1200000, [7.438632, 46.951083], 2],
    ['EPSG:3857', 10018754.171, 5621521.486, [90, 45], 0.1],
    ['EPSG:2154', 700000, 6600000, [3, 46.5], 0.1],
    // These two are as GDAL gives them. The second is an ESRI .prj, which leaves out a datum shift of 150 m.
    ['EPSG:3735', 1523373, 1003235, [-84.1061021, 40.7433195], 1],
    [GAUSS_KRUEGER, 3500000, 5540000, [8.9989551, 49.9963387], 3],
    ['EPSG:2263', 984250, 0, [-74, 40.1666667], 0.1],
    ['+proj=utm +zone=56 +south', 500000, 10000000, [153, 0], 0.1],
  ])('brings %s to WGS 84', async (crs, x, y, expected, toleranceM) => {
    const { value } = await readZones(grid(x, y), { crs });
    expect(distanceM(value[0].centre, expected)).toBeLessThan(toleranceM);
  });

  it('are asked for where a file does not declare one that is known', async () => {
    expect(await refusal(idsOf(grid(358000, 173000)))).toMatch(/358000, 173000[^]*--crs/);
    expect(await refusal(idsOf(grid(358000, 173000), { crs: 'EPSG:1' }))).toContain('PROJ string');
    const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::99999' } };
    expect(await refusal(idsOf(geoJson([feature('Point', [1e6, 1e6], { id: 1 })], { crs })))).toContain('EPSG:99999');
  });

  it('warn of an old datum whose shift is not known', async () => {
    const crs = GAUSS_KRUEGER.replaceAll('Deutsches_Hauptdreiecksnetz', 'Atlantis');
    expect(kinds((await readZones(grid(3500000, 5540000), { crs })).notices)).toEqual(['warning datum-shift']);
  });

  it('leave alone a file in degrees, since --crs may be meant for another file', async () => {
    const { value, notices } = await readZones(grid(-2.5, 51), { crs: 'EPSG:27700' });
    expect([value[0].centre, kinds(notices)]).toEqual([[-2.5, 51], ['note crs-not-used']]);
  });
});

describe.skipIf(!hasRealData)('real zones', () => {
  it.each([
    ['bristol/zones.geojson', 'bristol/od.csv', 102],
    ['burnley/msoas_geometry.shp', 'burnley/flows_city.csv', 11],
    ['burnley/msoa_lon_lat.shp', 'burnley/flows_city.csv', 11],
    ['isle-of-wight/centroids.geojson', 'isle-of-wight/od.csv', 18],
  ])('%s has the zones of %s', async (zones, od, count) => {
    const { origin } = (await readTrips(real(`cities/${od}`), {})).value;
    const ids = await idsOf(real(`cities/${zones}`));
    expect(ids).toHaveLength(count);
    expect(new Set(ids)).toEqual(new Set(origin));
  });
});
