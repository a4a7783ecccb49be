// Each study once, on small generated files, from the command to its report in a browser.
import { pathToFileURL } from 'node:url';
import { chromiumPath, hasBrowser } from '#testing';
import {
  backtestFiles,
  bikeShareFiles,
  bikeShareSystem,
  cityFiles,
  COUNTER_SIZES,
  counterFiles,
  counterHistory,
  fuelFiles,
  HISTORY_SIZES,
  laneHistory,
  MARKET_SIZES,
  rideHailFiles,
  rideMarketFiles,
} from '@modeshare/synthetic';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { BRAESS_LINKS, BRAESS_TRIPS, workplace } from './run.js';

const { summary, write, read, path } = workplace();
const CITY = '--network streets.geojson --zones zones.geojson --od od.csv --assume pointsPerZone=1';

/** Writes files, and gives a function that lists those whose names start in some way. */
function written(files) {
  const all = [...files];
  for (const { name, text, bytes } of all) write(name, text ?? bytes);
  return (start) => all.flatMap(({ name }) => (name.startsWith(start) ? name : [])).join(' ');
}

const city = () => written(cityFiles({ size: 'small', seed: 1 }));
const mainRoads = () =>
  JSON.parse(read('streets.geojson'))
    .features.filter(({ properties }) => properties.highway === 'primary')
    .slice(0, 12);

/** Each writes its study's files, and gives its arguments. */
const STUDIES = {
  plan() {
    city();
    return `${CITY} --budget 1km,2km --max-delay 10% --effort 0.1`;
  },
  evaluate() {
    city();
    write('lanes.geojson', JSON.stringify({ type: 'FeatureCollection', features: mainRoads() }));
    return `${CITY} --lanes lanes.geojson`;
  },
  calibrate() {
    city();
    const counts = mainRoads().map(({ geometry }, i) => `s${i},${geometry.coordinates[0]},${15_000 + 500 * i}`);
    write('counts.csv', ['site,longitude,latitude,aadt', ...counts].join('\n'));
    return `${CITY} --counts counts.csv`;
  },
  backtest() {
    written(backtestFiles(laneHistory({ ...HISTORY_SIZES.small, zones: 15, pairs: 90 }, 1), { effect: 2 }, 1));
    return `${CITY} --lanes lanes.geojson --observed observed.csv`;
  },
  impact: () => `${written(counterFiles(counterHistory(COUNTER_SIZES.small, 1)))('counts')} --scale count`,
  assign() {
    write('links.csv', BRAESS_LINKS);
    write('trips.csv', BRAESS_TRIPS);
    return '--network links.csv --od trips.csv';
  },
  regress() {
    write('points.csv', 'y,x\n1,1\n3,2\n2,3\n5,4\n4,5\n');
    return 'points.csv --formula y~x';
  },
  bikeshare() {
    const system = bikeShareSystem({ stations: 20, radiusM: 600, snapshots: 2 * 720, districtsAcross: 1 }, 1);
    return `--status ${written(bikeShareFiles(system))('status')} --stations stations.geojson --assume gridM=100`;
  },
  ridehail() {
    const size = { ...MARKET_SIZES.small, districtsAcross: 1, areas: 1, days: 2, travellers: 900 };
    const trips = written(rideHailFiles(size, 1))('trips');
    return `--trips ${trips} --zones zones.geojson --transit transit.csv --market-sizes market-sizes.csv`;
  },
  fuel() {
    written(fuelFiles({ routes: 2, months: 60, travellers: 20_000 }, 1));
    return '--ridership ridership.csv --prices prices.csv --cpi cpi.csv';
  },
  index: () => written(rideMarketFiles({ blocks: 1, weeks: 30 }, 1))('fares'),
};
const WITHOUT_CHARTS = ['evaluate', 'regress'];

let browser;
beforeAll(async () => {
  const args = ['--disable-background-networking', '--disable-3d-apis'];
  if (hasBrowser) browser = await chromium.launch({ executablePath: chromiumPath, args });
});
afterAll(() => browser?.close());

test.for(Object.keys(STUDIES))(
  '%s runs, and its charts keep the policy, fit a phone and pass axe',
  async (study, { skip }) => {
    expect(await summary(`${study} ${STUDIES[study]()} --out ${study}`)).toMatchObject({ study });
    if (WITHOUT_CHARTS.includes(study)) return;
    skip(!hasBrowser);

    const page = await browser.newPage({ viewport: { width: 375, height: 700 } });
    onTestFinished(() => page.close());
    const faults = [];
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', ({ message }) => faults.push(message));
    await page.goto(pathToFileURL(path(`${study}/report.html`)).href);
    const chart = page.locator('.plot > svg[role=img][aria-label]').first();
    await expect.poll(async () => Number(await chart.getAttribute('width')), { timeout: 30_000 }).toBeLessThan(375);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
    expect((await page.locator('.plot').allTextContents()).join()).not.toMatch(/NaN|undefined|null|⚠|\.0{5}/);
    await page.evaluate(axe.source);
    expect(await page.evaluate("axe.run('.plot').then(({ violations }) => violations)")).toEqual([]);
    expect(faults).toEqual([]);
  },
);
