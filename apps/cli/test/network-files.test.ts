import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workplace } from './run.js';

const { summary, path, read, write } = workplace();

/** Three nodes a kilometre apart on the equator, and a two-way road through them. Zones 3 and 1 are at nodes 1 and 3. */
mkdirSync(path('gmns'));
write('gmns/node.csv', 'node_id,x_coord,y_coord,zone_id\n1,0,0,3\n2,0.008993,0,\n3,0.017986,0,1');
write(
  'gmns/link.csv',
  'from_node_id,to_node_id,directed,facility_type,length,free_speed,lanes,capacity\n1,2,0,arterial,1,30,2,500\n2,3,0,arterial,1,30,2,500',
);
write('gmns/config.csv', 'long_length,speed\nkm,kph');
write('gmns/demand.csv', 'o_zone_id,d_zone_id,volume\n3,1,1000');

test("a GMNS folder is both network and trips, and its zones' trips start at their nodes", async () => {
  await summary('assign --network gmns --od gmns --out assigned');
  // Two minutes, and 15% more at capacity.
  expect(read('assigned/links.csv').trim().split(/\r?\n/).slice(1, 3)).toEqual(['1,2,1000,2.3', '2,1,0,2']);
}, 60_000);

test('a city with only residents and a layer of lanes can be studied, and is told what was assumed', async () => {
  const line = (wkt: string) => `kind,wkt\ncycle track,"LINESTRING (${wkt})"`;
  write('zones.csv', 'zone,lon,lat,population\nwest,0,0,3000\neast,0.017986,0,1000');
  write('built.csv', line('0 0, 0.008993 0'));
  write('new.csv', line('0 0, 0.017986 0'));
  const { before, lengthKm, warnings } = await summary(
    'evaluate --network gmns --zones zones.csv --existing-lanes built.csv --lanes new.csv --assume cyclingShare=5% --assume drivingShare=50%',
  );
  expect(before.trips).toBeCloseTo(0.45 * 4000);
  expect(lengthKm).toBeCloseTo(1);
  expect(warnings.join()).toContain('assumed, not observed');
  expect(read('modeshare-out/report.html')).toContain('assumed, not observed');
}, 60_000);
