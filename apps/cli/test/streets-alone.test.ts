import { hasRealData, realData } from '#testing';
import { describe, expect, test } from 'vitest';
import { feature } from '#inputs/files';
import { unusedOptions, workplace } from './run.js';

const { summary, run, read, write } = workplace();

const DEGREE_M = 111_195;
const STEPS = [0, 200, 400, 600, 800, 1000];
const at = (x: number, y: number): number[] => [x / DEGREE_M, y / DEGREE_M];
const layer = (features: object[]): string => JSON.stringify({ type: 'FeatureCollection', features });
const street = (line: number[][], highway: string): object => feature('LineString', line, { highway });

/** 12 km of residential streets. */
const town = (east: number): object[] =>
  STEPS.flatMap((step) => [STEPS.map((x) => at(east + x, step)), STEPS.map((y) => at(east + step, y))]).map((line) =>
    street(line, 'residential'),
  );
write('town.geojson', layer(town(0)));
write(
  'country.geojson',
  layer([...town(0), ...town(8000), ...town(40_000), street([at(1000, 0), at(8000, 0)], 'primary')]),
);
write('lanes.geojson', layer([street([at(0, 400), at(1000, 400)], 'cycleway')]));
write(
  'boundary.geojson',
  layer([feature('Polygon', [[at(0, 0), at(1000, 0), at(1000, 1000), at(0, 1000), at(0, 0)]])]),
);
const evaluate = (flags: string): ReturnType<typeof summary> => summary(`evaluate --lanes lanes.geojson ${flags}`);

test('a scheme is evaluated from streets alone, and what is assumed comes first', async () => {
  const alone = await evaluate('--network town.geojson --out alone');
  expect(alone.before.trips).toBeCloseTo(12 * 300 * 0.45, 0);
  expect([alone.before.cyclists, alone.before.drivers].map((trips) => trips / alone.before.trips)).toEqual([
    expect.closeTo(0.031, 6),
    expect.closeTo(0.514, 6),
  ]);
  expect(alone.warnings[0]).toMatch(/mode shares are assumed.*3\.1% cycle and 51\.4% drive/);
  expect(alone.notes[0]).toMatch(/would help most is .*--population/);

  const again = await evaluate('--network town.geojson --zones alone/estimated-zones.geojson');
  expect(again.before.trips / alone.before.trips).toBeCloseTo(1, 2);
  expect(read('alone/estimated-zones.geojson')).toContain('"school_places"');
}, 60_000);

test('a boundary cuts what lies 5 km beyond it, or 10 km beyond it and the zones', async () => {
  const cut = await evaluate('--network country.geojson --boundary boundary.geojson');
  expect([cut.network.streets, cut.notes.join().includes('margin of 5 km')]).toEqual([61, true]);

  write('zones.csv', `zone,lon,lat\na,${at(0, 0)}\nb,${at(1000, 1000)}\nunused,${at(40_000, 0)}`);
  write('od.csv', 'origin,destination,all,bicycle,car_driver\na,b,100,5,50');
  const given = '--zones zones.csv --od od.csv --boundary boundary.geojson';
  expect((await evaluate(`--network country.geojson ${given}`)).network.streets).toBe(121);

  write('people.csv', `lon,lat,population\n${at(500, 500)},1000`);
  write('schools.csv', `lon,lat,pupils\n${at(900, 900)},200`);
  const whole = await evaluate(`--network town.geojson ${given} --population people.csv --schools schools.csv`);
  expect(unusedOptions(whole)).toEqual(['--boundary', '--population']);
  expect(whole.warnings.join()).not.toMatch(/(shares|trips) are assumed|estimated from/);

  const { status, stderr } = await run('calibrate --network town.geojson --traits zones.csv');
  expect([status, stderr]).toEqual([2, expect.stringContaining('give those with --zones')]);
}, 60_000);

describe.skipIf(!hasRealData)('real cities', () => {
  const flags = (city: string, files: Record<string, string>): string[] =>
    Object.entries(files).flatMap(([flag, name]) => [`--${flag}`, realData(`cities/${city}/${name}`)]);
  const QUICKLY = ['--effort', '0.1', '--phases', '1'];

  test("Bristol planned from its streets alone has 70% of the gain of the plan that knew the census's trips", async () => {
    // As `npm run bench -- streets-alone` measures them, which takes too long to repeat here.
    const [KNEW, GEOMETRIC] = [4916, 996];
    const network = flags('bristol', { network: 'bristol.osm.pbf' });
    await summary(['plan', ...network, '--budget', '25km', ...QUICKLY, '--out', 'bristol']);
    const census = flags('bristol', { zones: 'zones.geojson', od: 'od.csv' });
    const { before, after } = await summary(['evaluate', ...network, ...census, '--lanes', 'bristol/plan.geojson']);
    expect(after.cyclists - before.cyclists).toBeGreaterThan(Math.max(0.7 * KNEW, GEOMETRIC));
  }, 400_000);

  test('Porto Alegre is planned from its own files', async () => {
    const files = flags('porto-alegre', {
      network: 'poa_osm.pbf',
      population: 'poa_hexgrid.csv',
      elevations: 'poa_elevation.tif',
      transit: 'poa_eptc.zip',
    });
    const plan = await summary(['plan', ...files, '--budget', '£3m', ...QUICKLY, '--out', 'porto-alegre']);
    // Its grid has 812,935 residents.
    expect(plan.before.trips / (0.45 * 812_935)).toBeCloseTo(1, 3);
    expect([plan.after.cyclists > plan.before.cyclists, plan.cost > 2e6, plan.cost <= 3e6]).toEqual([true, true, true]);
    expect([unusedOptions(plan), plan.notes[0]]).toEqual([[], expect.stringContaining('--od')]);
  }, 200_000);
});
