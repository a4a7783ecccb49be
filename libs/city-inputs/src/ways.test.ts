import { describe, expect, it } from 'vitest';
import { feature, file, geoJson, kinds, points, real, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import type { Way } from '@modeshare/city';
import { distanceM } from '@modeshare/network';
import { readLines } from './lines.js';
import { readWays } from './ways.js';

const line = (properties: object, text = '0 0, 0.001 0') => feature('LineString', points(text), properties);
const waysOf = async (...features: object[]) => (await readWays(geoJson(features), {})).value.ways;
const realWays = async (path: string) => (await readWays(real(path), {})).value.ways;

describe('OpenStreetMap XML', () => {
  it('takes nodes after their ways, and splits a way where one is missing', async () => {
    const refs = [1, 2, 2, 9, 3, 4].map((ref) => `<nd ref="${ref}"/>`).join('');
    const tags = '<tag k="highway" v="primary"/><tag k="ref" v="A&amp;1"/>';
    const nodes = [4, 2, 1, 3].map((id) => `<node id="${id}" lon="${id}" lat="50"/>`).join('');
    const xml = `<osm><way id="7">${refs}${tags}</way><way id="8" action="delete">${refs}${tags}</way>${nodes}</osm>`;
    const { value, notices } = await readWays(file(xml), {});
    expect(value.ways).toMatchObject([
      { id: '7', name: 'A&1', nodeIds: ['1', '2'], line: points('1 50, 2 50') },
      { id: '7#2', nodeIds: ['3', '4'], line: points('3 50, 4 50') },
    ]);
    expect(value.attribution).toContain('OpenStreetMap');
    expect(notices[0].message).toContain('lacks 1 node of 1 way');
  });
});

describe('lines with properties', () => {
  it.each(['cycleway:left', 'cycleway.left', 'CYCLEWAY_LEFT', 'cycleway_l'])('finds a lane under %s', async (key) => {
    expect(await waysOf(line({ highway: 'primary', [key]: 'lane' }))).toMatchObject([{ cycleway: 'lane' }]);
  });

  it.each([
    [
      { road_class: 'Minor Arterial', Speed_MPH: 25, num_lanes: 4 },
      { roadClass: 'secondary', speedKph: expect.closeTo(40.23), lanes: 4 },
    ],
    [{ fclass: 'primary', oneway: 'T' }, { driving: 'backward' }],
    [
      { highway: 'primary', other_tags: '"oneway"=>"yes","width"=>"9"' },
      { driving: 'forward', widthM: 9 },
    ],
    [
      { highway: "['trunk', 'primary']", oneway: true },
      { roadClass: 'trunk', driving: 'forward' },
    ],
    [{ tags: { highway: 'trunk_link' } }, { roadClass: 'trunk', slipRoad: true }],
  ])('understands %j', async (properties, expected) => {
    expect(await waysOf(line(properties))).toMatchObject([expected]);
  });

  it('keeps end nodes, and one of the two copies of a two-way street', async () => {
    const ways = await waysOf(line({ u: 1, v: 2 }, '0 0, 1 1, 2 0'), line({ u: 2, v: 1 }, '2 0, 1 1, 0 0'));
    expect(ways).toMatchObject([{ nodeIds: ['1', '', '2'] }]);
  });

  it('counts lines of no class as tertiary, and passes on that the city is generated', async () => {
    const { value, notices } = await readWays(
      geoJson([line({}), feature('Point', [0, 0])], { generated: 'Not real.' }),
      {},
    );
    expect(value).toMatchObject({ attribution: '', ways: [{ roadClass: 'tertiary' }] });
    expect(kinds(notices)).toEqual(['warning generated', 'warning no-road-class', 'note ways-left-out']);
    expect(notices[0].message).toBe('Not real.');
  });

  it('does not take a river in an OpenStreetMap export for a road', async () => {
    const ways = await waysOf(line({ osm_id: 1, highway: 'primary' }), line({ osm_id: 2, waterway: 'river' }));
    expect(ways.map(({ id }) => id)).toEqual(['1']);
  });

  it('names the feature with a bad geometry, and sends TNTP to assign', async () => {
    expect(await refusal(waysOf(line({}), feature('LineString', [[0, 0], [1]])))).toContain('feature 2: "[1]"');
    expect(await refusal(readWays(file('<NUMBER OF NODES> 2'), {}))).toMatch(/geometry or widths[^]*modeshare assign/);
  });
});

describe('drawn lanes', () => {
  it('are split into parts, under their street', async () => {
    const parts = [points('0 0, 1 0'), points('2 0, 3 0')];
    const { value } = await readLines(geoJson([feature('MultiLineString', parts, { street: 12 }), line({})]), {});
    expect(value.map(({ id }) => id)).toEqual(['12', '12', '']);
    expect(value[1].line).toEqual(parts[1]);
  });

  it('may be none, but may not be points', async () => {
    expect(await readLines(geoJson([]), {})).toEqual({ value: [], notices: [] });
    expect(await refusal(readLines(geoJson([feature('Point', [0, 0])]), {}))).toContain('no lines');
  });
});

describe.skipIf(!hasRealData)('real networks', () => {
  // Two nodes in one place are one point in GeoJSON.
  const places = ({ line }: Way) => line.map(String).filter((point, i, all) => point !== all[i - 1]);
  const printed = (ways: Way[]) => ways.map((way) => JSON.stringify({ ...way, line: places(way), nodeIds: [] })).sort();

  it('Burnley is the same from PBF and XML', async () => {
    const ways = await realWays('cities/burnley/burnley.osm.pbf');
    expect(ways.length).toBeGreaterThan(2900);
    expect(await realWays('cities/burnley/burnley.osm.gz')).toEqual(ways);
  });

  it('Bristol is the same from PBF and GeoJSON, and all its 28,711 ways are accounted for', async () => {
    const { value, notices } = await readWays(real('cities/bristol/bristol.osm.pbf'), {});
    expect(printed(await realWays('cities/bristol/osm_ways.geojson'))).toEqual(printed(value.ways));
    expect(notices[0].message).toContain(`left out ${(28_711 - value.ways.length).toLocaleString('en-GB')} ways`);
  });

  it('the Isle of Wight is the same in the national grid and in WGS 84', async () => {
    const grid = (await realWays('cities/isle-of-wight/roads_bng.geojson')).flatMap((way) => way.line);
    const degrees = (await realWays('cities/isle-of-wight/roads.geojson')).flatMap((way) => way.line);
    expect(grid).toHaveLength(degrees.length);
    expect(grid.reduce((worst, point, i) => Math.max(worst, distanceM(point, degrees[i])), 0)).toBeLessThan(0.05);
  });

  it('a shapefile whose .prj lacks the datum shift lands on the same streets', async () => {
    const osm = new Map((await realWays('cities/bristol/bristol.osm.pbf')).map((way) => [way.id, way.line]));
    const gaps = (await realWays('formats/shapefile-bristol-bng/osm_roads.shp'))
      .flatMap(({ id, line }) => (osm.has(id) ? Math.min(...osm.get(id)!.map((at) => distanceM(at, line[0]))) : []))
      .sort((a, b) => a - b);
    expect(gaps[Math.floor(gaps.length * 0.9)]).toBeLessThan(3);
  });

  it('a clipped extract is cut, and a truncated one refused', async () => {
    const files = real('formats/osm-pbf-helsinki/Helsinki.osm.pbf');
    expect(kinds((await readWays(files, {})).notices)).toContain('warning missing-nodes');
    expect(await refusal(readWays(file(files[0].bytes.subarray(0, 100_000)), {}))).toContain('cut short');
  });
});
