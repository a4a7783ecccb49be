import { feature, geoJson, points, real, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import { expect, it } from 'vitest';
import { readDatedLanes } from './dated-lanes.js';

const layer = (...rows) => geoJson(rows.map((row) => feature('LineString', points('0 0, 0.01 0'), row)));
const lanes = async (rows, options = {}) => (await readDatedLanes(layer(...rows), options)).value;

it.each([
  [2012, 2012],
  ['2012.0', 2012],
  ['2,012', 2012],
  ['2.012E+03', 2012],
  ['2012-06-30', 2012],
  ['30/06/2012', 2012],
  ['June 2012', 2012],
  ['2012/13', 2012],
  [20120630, 2012],
  [Date.UTC(2012, 5, 30), 2012],
  ['pre-2001', 2000],
  [0, undefined],
  ['Unknown', undefined],
  [null, undefined],
])('reads an opening of %s as %s', async (written, year) => {
  const [lane] = await lanes([
    { kind: 'lane', opened: written },
    { kind: 'lane', opened: 1999 },
  ]);
  expect(lane.opened).toBe(year);
});

it.each(['INSTALLED', 'install_year', 'Year built', 'date_opened', 'instdate', 'year'])('finds %s', async (header) => {
  expect(await lanes([{ kind: 'lane', [header]: 2010 }])).toMatchObject([{ opened: 2010 }]);
});

it('keeps each built lane’s own years and kind', async () => {
  const rows = [
    { type: 'Sharrows', opened: 'long ago' },
    { type: 'Cycle Track', opened: 2004, upgraded: 2015 },
    { type: 'Multi-Use Trail', opened: 2008 },
    { type: 'Bike Lane', opened: 2030, status: 'Proposed' },
  ];
  expect(await lanes(rows)).toMatchObject([
    { kind: 'track', opened: 2004, upgraded: 2015, isOffRoad: false },
    { kind: 'track', opened: 2008, upgraded: undefined, isOffRoad: true },
  ]);
});

it('names what is not a year, and the column that it lacks', async () => {
  expect(await refusal(lanes([{ kind: 'lane', opened: '3/4/12' }]))).toMatch(/"opened": "3\/4\/12" is not a year/);
  expect(await refusal(lanes([{ kind: 'lane', opened: 0 }]))).toContain('no lane has a year in "opened"');
  expect(await refusal(lanes([{ kind: 'lane', since: 2010 }]))).toContain('--column lane-opened=HEADER');
  expect(await lanes([{ kind: 'lane', since: 2010 }], { columns: { 'lane-opened': 'since' } })).toHaveLength(1);
});

it.skipIf(!hasRealData)('reads Toronto’s register as it is', async () => {
  const { value } = await readDatedLanes(real('cities/toronto/bikeways.geojson'), {});
  const years = value.flatMap(({ opened }) => opened ?? []);
  expect([Math.min(...years), Math.max(...years)]).toEqual([2001, 2024]);
});
