import type { Box } from '@modeshare/network';
import { describe, expect, test } from 'vitest';
import { feature, file, geoJson, kinds, points, refusal } from '#inputs/files';
import { OSM_BLOCK, osmPbf } from '#inputs/osm-pbf';
import { readLandUse } from './land-use.js';
import { readStreets } from './streets.js';

const DEGREE_M = 111_195;
const AROUND: Box = [-0.1, -0.1, 0.1, 0.1];

let lastId = 0;
const tagged = (tags: string): string =>
  tags.replace(/\s*([^= ]+)=(\S+)/g, (_, key: string, value: string) => `<tag k="${key}" v="${value}"/>`);
const node = (x: number, y: number, tags = ''): string =>
  `<node id="${++lastId}" lon="${x / DEGREE_M}" lat="${y / DEGREE_M}">${tagged(tags)}</node>`;

/** A square on the equator, by its corner's metres east and its side. */
function square(x: number, side: number, tags: string): string {
  const corners = [node(x, 0), node(x + side, 0), node(x + side, side), node(x, side)];
  const refs = [3, 2, 1, 0, 3].map((back) => `<nd ref="${lastId - back}"/>`);
  return `${corners.join('')}<way id="${lastId}">${refs.join('')}${tagged(tags)}</way>`;
}

const osm = (...parts: string[]) => file(`<osm>${parts.join('')}</osm>`, 'f.osm');

describe('land use', () => {
  test.each([
    ['building=house', 10, 4, 0],
    ['building=apartments building:levels=5', 20, 40, 0],
    ['building=yes height=9.5', 10, 6, 0],
    ['building=office building:levels=3', 20, 0, 48],
    ['building=warehouse height=12', 70, 0, 70],
    ['building=yes shop=supermarket', 35, 0, 35],
    ['building=yes', 70, 0, 70],
    ['building=yes', 4, 0, 0],
    ['building=garage', 10, 0, 0],
  ])('%s, %d m a side, has %d residents and %d jobs', async (tags, side, residents, jobs) => {
    const { buildings } = (await readLandUse(osm(square(0, side, tags)), {}, AROUND)).value;
    expect([buildings.residents[0], buildings.jobs[0]].map(Math.round)).toEqual([residents, jobs]);
  });

  test('a plain building has the use of its land, and a school counts once', async () => {
    const map = osm(
      square(0, 100, 'landuse=industrial'),
      square(10, 35, 'building=yes'),
      square(500, 100, 'amenity=school'),
      node(520, 20, 'amenity=school capacity=210'),
      node(900, 0, 'amenity=school'),
      node(700, 0, 'amenity=bench'),
      node(800, 0, 'place=suburb name=Easton'),
      node(50_000, 0, 'place=town name=Far'),
    );
    const { buildings, workLand, schools, localities } = (await readLandUse(map, {}, AROUND)).value;
    expect([buildings.residents[0], buildings.jobs[0]]).toEqual([0, expect.closeTo(17.5, 1)]);
    expect(workLand).toMatchObject([{ jobs: expect.closeTo(50, 1) }]);
    expect([schools.map(({ pupils }) => pupils), localities.map(({ name }) => name)]).toEqual([[210, 350], ['Easton']]);
  });
});

describe('a network that is cut to a box', () => {
  const nodes = [0, 0.05, 0.2, 0.3].map((lon, k) => `<node id="${2 ** 33 + k}" lon="${lon}" lat="0"/>`).join('');
  const road = (id: number, ...refs: number[]): string =>
    `<way id="${id}">${refs.map((k) => `<nd ref="${2 ** 33 + k}"/>`).join('')}${tagged('highway=primary')}</way>`;
  const ways = road(1, 0, 1, 2) + road(2, 2, 3);
  const farTurn = `<relation><member type="way" ref="2" role="from"/>${tagged('type=restriction')}</relation>`;

  test.each([
    ['nodes', nodes + ways],
    ['ways', ways + nodes],
  ])('ends at its edge with no notice of what lay beyond, when %s come first', async (_, content) => {
    const { value, notices } = await readStreets(osm(content, farTurn), {}, { within: AROUND });
    expect(value.map.streets.map(({ id, line }) => [id, line])).toEqual([['1', points('0 0, 0.05 0')]]);
    expect([value.isCut, kinds(notices)]).toEqual([true, []]);
  });

  test('is the same as the whole if it all lies inside', async () => {
    const pbf = file(osmPbf(OSM_BLOCK), 'f.osm.pbf');
    expect(await readStreets(pbf, {}, { within: [0, 49, 2, 51] })).toEqual(await readStreets(pbf, {}));
    expect(await refusal(readStreets(pbf, {}, { within: AROUND }))).toContain('no street within or near --boundary');
  });

  test("keeps a layer's lines whole if they have a point in it", async () => {
    const lines = ['0 0, 0.2 0', '0.2 0, 0.3 0'].map((line) =>
      feature('LineString', points(line), { highway: 'primary' }),
    );
    const { value } = await readStreets(geoJson(lines), {}, { within: AROUND });
    expect([value.map.streets.map(({ line }) => line), value.isCut]).toEqual([[points('0 0, 0.2 0')], true]);
  });
});
