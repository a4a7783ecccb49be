import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { bikeShareFiles, bikeShareSystem } from '@modeshare/synthetic';
import { chromiumPath, hasBrowser, hasRealData, realData } from '#testing';
import { chromium } from 'playwright-core';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { freshSteps, workplace } from './run.js';

const { summary, run, read, write, path } = workplace();
const MARKUP = '=<img src=x>';
const COARSE = ['--assume', 'gridM=100'];

describe('a generated system', () => {
  const system = bikeShareSystem({ stations: 40, radiusM: 1100, snapshots: 3 * 720, districtsAcross: 1 }, 1);
  system.history.stations[0].name = MARKUP;
  const files = bikeShareFiles(system);
  const status = files.map(({ name }) => name).filter((name) => name.startsWith('status'));
  const given = ['stations.geojson', 'weather.csv', 'population.csv', 'places.csv', 'districts.geojson'];
  const command = [
    'bikeshare',
    '--status',
    ...status,
    ...given.flatMap((name) => [`--${name.split('.')[0]}`, name]),
    ...COARSE,
  ];
  let result;

  beforeAll(async () => {
    for (const { name, text } of files) write(name, text);
    write('changes.csv', 'action,name,lon,lat\nclose,S1,,\nopen,Harbour,-25.001,0.001\n');
    result = await summary([...command, '--changes', 'changes.csv', '--sites', '3', '--out', 'out']);
  });

  test("has the simulator's trips, and its tables add up", () => {
    expect(result.generated).toBe(true);
    expect(result.history.tripsADay / system.truth.tripsADay).toBeCloseTo(1, 1);
    for (const name of ['stations.csv', 'station-windows.csv']) {
      const [header, ...rows] = read(`out/${name}`)
        .trim()
        .split('\r\n')
        .map((line) => line.split(','));
      const lost = rows.reduce((all, row) => all + Number(row[header.indexOf('lost_a_day')]), 0);
      expect(lost).toBeCloseTo(result.effects.lostADay.estimate);
    }
    expect(read('out/stations.csv')).toContain(`'${MARKUP}`);
    expect(JSON.parse(read('out/sites.geojson')).features.map(({ geometry }) => geometry.type)).toEqual([
      'Point',
      'Point',
      'Point',
    ]);
    expect(result.changes.rows.map(({ name, netADay }) => [name, Math.sign(netADay.estimate)])).toEqual([
      [MARKUP, -1],
      ['Harbour', 1],
    ]);
  });

  test('its range holds its interval and the other markets, and its moves add up', () => {
    const { range, lower, upper } = result.effects.lostADay;
    for (const lost of [lower, upper, ...result.marketSensitivity.map(({ effects }) => effects.lostADay)]) {
      expect(lost).toBeGreaterThanOrEqual(range.lower);
      expect(lost).toBeLessThanOrEqual(range.upper);
    }
    expect(result.history.stockOutBikes).toBe(5);
    const rows = read('out/moves.csv').trim().split('\r\n').slice(1);
    expect(rows.reduce((all, row) => all + Number(row.split(',').at(-1)), 0)).toBeCloseTo(result.rebalancing.netADay);
  });

  test("in the paper's plain logit, fewer go to another station in a larger market", async () => {
    const paper = await summary([...command, '--method', 'paper', '--sites', '0', '--moves', '0', '--out', 'paper']);
    const [less, own, more] = paper.marketSensitivity
      .toSorted((a, b) => a.marketTripsADay - b.marketTripsADay)
      .map(({ effects }) => effects.substitution);
    expect(own).toBeLessThan(less);
    expect(more).toBeLessThan(own);
    expect([paper.nesting.estimate, paper.nesting.stdError, paper.rebalancing]).toEqual([1, null, undefined]);
  });

  test('walks are along the streets of a network', async () => {
    const [lon, lat] = system.history.stations[0].place;
    const steps = Array.from({ length: 51 }, (_, k) => 0.001 * (k - 25));
    const lines = steps.flatMap((a) => [steps.map((b) => [lon + a, lat + b]), steps.map((b) => [lon + b, lat + a])]);
    const features = lines.map((coordinates) => ({
      type: 'Feature',
      properties: { highway: 'residential', oneway: 'yes' },
      geometry: { type: 'LineString', coordinates },
    }));
    write('streets.geojson', JSON.stringify({ type: 'FeatureCollection', features }));
    const walked = await summary([...command, '--network', 'streets.geojson', '--sites', '1', '--out', 'walked']);
    // On a square grid, a walk is from 1 to √2 times the straight line, and a little more for reaching the street.
    expect(walked.streets.detour).toBeGreaterThan(1.2);
    expect(walked.streets.detour).toBeLessThan(1.6);
    expect(walked.effects.medianWalkM.estimate).toBeGreaterThan(result.effects.medianWalkM.estimate);
  });

  test('the checks of robustness fan out, reuse the estimate, and survive a history with no weekend', async () => {
    const robust = await summary([...command, '--sites', '0', '--robustness', '--out', 'robust']);
    expect(freshSteps(robust)).toEqual([]);
    expect(robust.run.batches).toMatchObject([{ jobs: 22 }]);
    expect(robust.robustness.filter((row) => 'problem' in row)).toEqual([
      { label: 'Weekends only', problem: 'The history has no weekends.' },
    ]);
    expect(Object.keys(robust.robustness.at(-1).coefficients)).toContain('walk.kmSquared');
    expect(existsSync(path('robust/sites.csv'))).toBe(false);
  });

  test('runs from a study file', async () => {
    write(
      'study.yaml',
      `study: bikeshare\nname: town\nsites: 0\nassume: {gridM: 100}\ninputs:\n  status: {file: ${status[0]}}\n  stations: {file: stations.geojson}\n`,
    );
    const { history, warnings } = await summary('run study.yaml --out file');
    expect(history.snapshots).toBe(720);
    expect(warnings.join()).toContain('spread evenly');
  });

  test.each([
    [['bikeshare'], /--status, or with --trips/],
    [['bikeshare', '--status', status[0]], /--stations/],
    [[...command, '--assume', 'choiceSet=9'], /from 0 to 6/],
  ])('bad usage gets status 2: %#', async (args, message) => {
    expect(await run(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });

  describe.skipIf(!hasBrowser)('its report', () => {
    test('maps every station and site, keeps names as text, and fits a phone', async () => {
      const browser = await chromium.launch({
        executablePath: chromiumPath,
        args: ['--disable-background-networking'],
      });
      onTestFinished(() => browser.close());
      const page = await browser.newPage({ viewport: { width: 375, height: 700 } });
      await page.goto(pathToFileURL(path('out/report.html')).href);
      await page.waitForSelector('.map .station');
      expect(await page.locator('.map .station').count()).toBe(40);
      expect(await page.locator('.map .pin').count()).toBe(3 + 2);
      await page.getByLabel('8–12 h').check();
      expect(await page.innerText('.legend')).toContain('Trips lost a day, 8–12 h');
      await page.getByLabel('Moves', { exact: true }).first().check();
      expect(await page.locator('.map .move').count()).toBe(result.rebalancing.moves.length);
      expect(await page.innerText('#changes')).toContain(`Close ${MARKUP}`);
      expect(await page.locator('#hours .plot, #walking .plot').count()).toBe(4);
      expect(await page.innerText('main')).not.toMatch(/NaN|undefined|null|false/);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(375);
    });
  });
});

describe.skipIf(!hasRealData)('real systems run as they are', () => {
  const data = (name) => realData(`bikeshare/${name}`);
  const inFolder = (folder, prefix) =>
    readdirSync(data(folder))
      .filter((name) => name.startsWith(prefix))
      .map((name) => data(`${folder}/${name}`));
  const study = (args) => summary(['bikeshare', ...args, ...COARSE, '--sites', '1', '--out', 'real']);

  test('Dublin: the trips seen are the falls in its counts, and its nights are shut', async () => {
    const status = inFolder('dublin-2017-02', 'bikes');
    const rows = status.flatMap((file) =>
      String(gunzipSync(readFileSync(file)))
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.split(',').slice(1).map(Number)),
    );
    const falls = rows
      .slice(1)
      .flatMap((row, t) => row.map((bikes, s) => rows[t][s] - bikes).filter((fall) => fall > 0 && fall < 8));
    const { history, weather, coefficients, effects, thresholdSensitivity } = await study([
      '--status',
      ...status,
      '--stations',
      data('dublin-2017-02/station_locations.csv'),
      '--weather',
      ...inFolder('dublin-2017-02', 'weather'),
    ]);
    expect(history).toMatchObject({ stations: 101, snapshots: 20_127 });
    expect(history.tripsSeen / falls.reduce((a, b) => a + b)).toBeCloseTo(1, 1);
    expect(history.byHour.map(({ hour }) => hour)).not.toContain(3);
    expect(Object.keys(weather).join()).toContain('Wind');
    expect(coefficients['walk.near'].source).toBe('borrowed');
    expect(history.stockOutBikes).toBe(0);
    // Its stations are used as often with one bike as with many.
    expect(thresholdSensitivity.at(-1).label).toMatch(/5 bikes \(ruled out/);
    expect(effects.lostADay.range.upper).toBeLessThan(thresholdSensitivity.at(-1).effects.lostADay);
  });

  test('Paris, from a folder with broken snapshots', async () => {
    const { history, warnings, coefficients } = await study([
      '--status',
      data('paris-2024-11/central'),
      '--places',
      data('paris-2024-11/rail_stations_idf.csv'),
    ]);
    expect(history).toMatchObject({ stations: 288, snapshots: 624 });
    expect(warnings.join()).toContain('7 broken snapshots');
    expect(coefficients['share.places.rail'].estimate).toBeGreaterThan(0);
  });

  test('Oslo, whose feed is sparse', async () => {
    const { history, warnings, fullDocks } = await study([
      '--status',
      ...inFolder('oslo-2022-10', 'station_status'),
      '--stations',
      data('oslo-2022-10/station_information.json'),
    ]);
    expect(history.stations).toBe(260);
    expect(fullDocks.knownBy.docksFree).toBeGreaterThan(250);
    expect(warnings.join()).toContain('a loose one');
  });

  test('Jersey City, from trips alone', async () => {
    const { history, effects } = await study(['--trips', data('trips/JC-202102-citibike-tripdata.csv')]);
    expect(history.tripsSeen).toBe(4881);
    expect([effects.lostADay.estimate, effects.substitution.estimate]).toEqual([0, null]);
  });
});
