import { hasRealData, realData } from '#testing';
import { backtestFiles, HISTORY_SIZES, laneHistory } from '@modeshare/synthetic';
import { beforeAll, expect, test } from 'vitest';
import { unusedOptions, workplace } from './run.js';

const { run, summary, write, read } = workplace();
const CITY = '--network streets.geojson --zones zones.geojson --od od.csv --assume pointsPerZone=1';
const BACKTEST = `backtest ${CITY} --lanes lanes.geojson`;

beforeAll(() => {
  const history = laneHistory({ ...HISTORY_SIZES.small, zones: 15, pairs: 90, counters: 20 }, 1);
  for (const { name, text } of backtestFiles(history, { effect: 2 }, 1)) write(name, text);
  write('counters.csv', `${backtestFiles(history, { effect: 2 }, 1, 'counter').at(-1).text}At sea,-24,0,5,6\n`);
});

test('by counter, every site is accounted for', async () => {
  const result = await summary(`${BACKTEST} --observed counters.csv --cutoff 800m --out counters`);
  expect(result).toMatchObject({ by: 'counter', from: 2010, to: 2020, compared: 20, cutoffKm: 0.8, generated: true });
  expect(Object.values(result.leftOut)).toEqual([1]);
  expect(unusedOptions(result)).toEqual([]);
  const rows = read('counters/backtest.csv').trim().split(/\r?\n/);
  expect([rows.length, rows.at(-1)]).toEqual([22, expect.stringMatching(/^At sea,.*,5,6,.*no street or path/)]);
});

test('by zone, the counters’ places are said to have no effect', async () => {
  const { stdout, stderr } = await run(`${BACKTEST} --observed observed.csv --count-sites counters.csv --out zones`);
  expect(stdout).toMatch(/^15 zones had [\d,]+ cyclists in 2010[^]*Beyond proportional growth/);
  expect(stderr).toContain('--count-sites had no effect');
});

test.each([
  ['--from 2020 --to 2010', 'must be before'],
  ['--from 2011', 'is of 2010, 2020, so --from cannot be 2011'],
  ['--cutoff 5', 'Give a length with its unit'],
])('%s is refused', async (flags, message) => {
  const { status, stderr } = await run(`${BACKTEST} --observed observed.csv ${flags}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test.skipIf(!hasRealData)('Toronto’s files run as they are', async () => {
  const files = Object.entries({
    network: 'arterials.geojson',
    zones: 'zones.geojson',
    od: 'od_work_2016.csv',
    lanes: 'bikeways.geojson',
    observed: 'census_commute.csv',
  }).flatMap(([flag, name]) => [`--${flag}`, realData(`cities/toronto/${name}`)]);
  const flags = '--from 2006 --to 2016 --model paper --assume pointsPerZone=1 --out toronto'.split(' ');
  const { compared, observed, forecast } = await summary(['backtest', ...files, ...flags]);
  // One of the 140 neighbourhoods has no trips. The shares are the censuses', and release 0.1.0 forecast about 6%.
  expect(compared).toBe(139);
  expect([observed.shareBefore, observed.shareAfter]).toEqual([0.017, 0.0274].map((share) => expect.closeTo(share, 3)));
  expect(forecast.growth).toBeGreaterThan(0.03);
  expect(forecast.growth).toBeLessThan(0.09);
});
