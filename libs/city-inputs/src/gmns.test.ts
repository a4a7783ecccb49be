import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { bytesOf, file, kinds, real, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import { splitIntoStreets, tripsAtNodes } from '@modeshare/city';
import { mainFileAmong } from '@modeshare/formats';
import { readLinks } from './links.js';
import { readTrips } from './trips.js';
import { readWays } from './ways.js';
import { readZones } from './zones.js';

const network = (tables: Record<string, string>) =>
  Object.entries(tables).map(([name, text]) => ({ name: `${name}.csv`, bytes: bytesOf(text) }));

/** On the equator, a mile apart. Zone 1 is at node 3, and zone 3 at node 1. */
const node = 'node_id,x_coord,y_coord,zone_id\n1,0,0,3\n2,0.014473,0,\n3,0.028946,0,1';
const config = 'long_length,speed\nmile,mph';
const HEADER = 'link_id,from_node_id,to_node_id,directed,length,free_speed,lanes,capacity,allowed_uses';
const link = `${HEADER}\na,1,2,1,1,30,2,900,auto\nb,2,3,0,1,60,1,1000,\nc,2,1,1,1,10,0,0,"walk, bike"`;

describe('as a traffic model', () => {
  it('has minutes from length and speed, capacity for all lanes, both ways of an undirected link, and no paths', async () => {
    const { value, notices } = await readLinks(network({ link, node, config }), {});
    expect([value.from, value.to]).toEqual([
      ['1', '2', '3'],
      ['2', '3', '2'],
    ]);
    expect([...value.freeFlowTime]).toEqual([2, 1, 1]);
    expect([...value.capacity]).toEqual([1800, 1000, 1000]);
    expect(notices.map(({ message }) => message).join()).toContain('left out 1 link that cars may not use');
  });

  it.each(['bikeway', 'Footway', 'sidewalk', 'Shared Use Path', 'bicycle_path', 'steps'])(
    'has no link of type %s, unless its allowed uses have cars',
    async (type) => {
      const rows = [`a,1,2,1,1,30,1,900,,${type}`, `b,2,3,1,1,30,1,900,auto,${type}`, 'c,3,1,1,2,30,1,900,,7'];
      const link = [`${HEADER},facility_type`, ...rows].join('\n');
      expect((await readLinks(network({ link, node, config }), {})).value.from).toEqual(['2', '3']);
    },
  );

  it('follows the coordinates where the declared unit of length is wrong, and says so', async () => {
    const { value, notices } = await readLinks(
      network({ link: `${HEADER}\na,1,2,1,5280,30,1,900,`, node, config }),
      {},
    );
    expect(value.freeFlowTime[0]).toBeCloseTo(2, 9);
    expect(kinds(notices)).toContain('warning gmns-length-unit');
  });

  it('warns of a unit of speed that it had to assume', async () => {
    const { value, notices } = await readLinks(network({ link: `${HEADER}\na,1,2,1,1600,48,1,900,`, node }), {});
    expect(value.freeFlowTime[0]).toBeCloseTo(2, 9);
    expect(kinds(notices)).toContain('warning gmns-speed-unit');
  });

  it("loads a zone's trips at its node, and never at a node that only has its number", async () => {
    const files = network({ link, node, config, demand: 'o_zone_id,d_zone_id,volume\n3,1,10' });
    const { value: links, zoneNodes } = await readLinks(files, {});
    const { trips } = tripsAtNodes((await readTrips(files, {})).value, links, zoneNodes);
    expect([trips.origin, trips.destination]).toEqual([['1'], ['3']]);
    expect((await readZones(files, {}, ['3', '1'])).value.map(({ id, centre }) => [id, centre[0]])).toEqual([
      ['3', 0],
      ['1', 0.028946],
    ]);
  });

  it('closes centroids to through traffic', async () => {
    const typed = 'node_id,x_coord,y_coord,node_type\n1,0,0,\n2,0.014473,0,centroid\n3,0.028946,0,';
    expect([...(await readLinks(network({ link, node: typed, config }), {})).value.endsAtCentroid]).toEqual([1, 0, 1]);
  });
});

describe('as streets', () => {
  const STREETS = 'link_id,from_node_id,to_node_id,directed,facility_type,lanes,bike_facility,allowed_uses,geometry_id';

  it('joins opposite links, follows groups of uses, and turns geometry that is drawn backwards', async () => {
    const { value } = await readWays(
      network({
        link: `${STREETS}\na,1,2,1,arterial,2,buffered bike lane,,g\nb,2,1,1,arterial,1,none,,g\nc,2,3,1,local,1,shared lane,town,\nd,3,2,1,local,0,,bike,`,
        node,
        geometry: 'geometry_id,geometry\ng,"LINESTRING (0.014473 0, 0.01 0.001, 0.005 0.001, 0 0)"',
        use_group: 'use_group,uses\ntown,"motor, bike"\nmotor,"sov, truck"',
      }),
      {},
    );
    expect(value.ways).toMatchObject([
      {
        roadClass: 'primary',
        driving: 'both',
        cycling: 'both',
        cycleway: 'lane',
        lanes: 3,
        line: [
          [0, 0],
          [0.005, 0.001],
          [0.01, 0.001],
          [0.014473, 0],
        ],
      },
      { roadClass: 'residential', driving: 'forward', cycling: 'both', cycleway: 'none', lanes: 1 },
    ]);
  });

  it('makes no junction where a bridge shares a point with the road below', async () => {
    const crossing =
      'from_node_id,to_node_id,directed,geometry\n1,2,0,"LINESTRING (0 1, 1 1, 2 1)"\n3,4,0,"LINESTRING (1 0, 1 1, 1 2)"';
    const { value } = await readWays(
      network({ link: crossing, node: 'node_id,x_coord,y_coord\n1,0,1\n2,2,1\n3,1,0\n4,1,2' }),
      {},
    );
    expect(splitIntoStreets(value.ways).streets).toHaveLength(2);
  });
});

it('may be a zip or a folder', async () => {
  const zip = zipSync(
    Object.fromEntries(network({ node, link, config }).map(({ name, bytes }) => [`model/${name}`, bytes])),
  );
  expect((await readLinks(file(zip, 'model.zip'), {})).value.from).toEqual(['1', '2', '3']);
  expect(mainFileAmong(['demand.csv', 'link.csv', 'link.shp', 'node.csv'])).toBe('link.csv');
});

it.each([
  [{ link: link.replace('b,2,3', 'b,2,9'), node }, /link.csv, row 3, column "to_node_id": "9" is not in node.csv/],
  [{ link: link.replace(',30,', ',,'), node, config }, /link.csv, row 2, column "free_speed"/],
  [{ link, node: `${node}\n2,1,1,` }, /node.csv, row 5, column "node_id": "2" is there twice/],
  [{ link, node, config: 'long_length,speed\nfurlong,mph' }, /long_length as "furlong"/],
  [{ link }, /Keep node.csv beside link.csv/],
])('names the cause of fault %#', async (tables, message) => {
  expect(await refusal(readLinks(network(tables), {}))).toMatch(message);
});

describe.skipIf(!hasRealData)('real networks', () => {
  it("Lima's first link is 277 feet at 25 mph, though its lengths are declared as miles", async () => {
    const { value, notices } = await readLinks(real('formats/gmns-lima/link.csv'), {});
    expect(value.freeFlowTime[0]).toBeCloseTo((277 / 5280 / 25) * 60, 9);
    expect(notices.find(({ level }) => level === 'warning')?.message).toMatch(/in miles, but .* in feet/);
  });

  it("Cambridge's lengths are those of Web Mercator, 1 ÷ cos 42.37° times too long", async () => {
    const { notices } = await readWays(real('formats/gmns-cambridge-ma/link.csv'), {});
    expect(notices.find(({ kind }) => kind === 'gmns-lengths')?.message).toMatch(/metres, its lengths are 1.35 times/);
  });
});

describe('who may go which way', () => {
  const streets = (rows: string) =>
    readWays(network({ link: `from_node_id,to_node_id,directed,facility_type,bike_facility\n${rows}`, node }), {});

  it('knows the usual words for cars, and warns of each use that is neither known nor a group', async () => {
    const rows = ['passenger_car,bus', 'da,sr2,truck', 'lov,bus', 'town'].map((uses) => `a,1,2,1,1,30,1,900,"${uses}"`);
    const tables = { link: [HEADER, ...rows].join('\n'), node, config, use_group: 'use_group,uses\ntown,car' };
    const { value, notices } = await readLinks(network(tables), {});
    expect(value.from).toHaveLength(3);
    expect(notices.find(({ kind }) => kind === 'gmns-uses')?.message).toContain('ignored: "lov" (1).');
  });

  it('pairs a road with a road and a path with a path, in any order', async () => {
    const { value } = await streets('1,2,1,bikeway,\n2,1,1,arterial,\n1,2,1,arterial,\n2,1,1,bikeway,');
    expect(value.ways).toMatchObject([
      { roadClass: 'path', driving: 'none', cycling: 'both' },
      { roadClass: 'primary', driving: 'both' },
    ]);
  });

  it('lets bicycles ride against the traffic in a counter-flow lane', async () => {
    const { value } = await streets('1,2,1,local,counter-flow bike lane');
    expect(value.ways).toMatchObject([{ driving: 'forward', cycling: 'both', cycleway: 'lane' }]);
  });

  it.each([
    [0, 'warning gmns-dir-flag'],
    [1, 'note gmns-directed'],
  ])('a dir_flag of %i with no directed gets a %s', async (flag, notice) => {
    const { notices } = await readWays(network({ link: `from_node_id,to_node_id,dir_flag\n1,2,${flag}`, node }), {});
    expect(kinds(notices).filter((kind) => kind.includes('gmns-dir'))).toEqual([notice]);
  });
});
