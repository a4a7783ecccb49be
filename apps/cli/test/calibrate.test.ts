import { chromiumPath, hasBrowser } from '#testing';
import { cityFiles } from '@modeshare/synthetic';
import { chromium } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { freshSteps, unusedOptions, workplace } from './run.js';

const { run, summary, write, read, path } = workplace();
const CITY = '--network streets.geojson --zones zones.geojson --od od.csv --assume pointsPerZone=1';
let calibrated;

beforeAll(async () => {
  for (const { name, text } of cityFiles({ size: 'small', seed: 1 })) write(name, text);
  const roads = JSON.parse(read('streets.geojson')).features.filter(
    ({ properties }) => properties.highway === 'primary',
  );
  const counts = roads.slice(0, 12).map(({ geometry }, i) => `s${i},${geometry.coordinates[0]},${15_000 + 500 * i}`);
  write('counts.csv', ['site,longitude,latitude,aadt', ...counts, '<b>far</b>,100,10,900'].join('\n'));
  const zones = JSON.parse(read('zones.geojson')).features.map(({ properties }) => Object.values(properties)[0]);
  write('origins.csv', ['zone,trips,bicycle,car_driver', ...zones.map((zone) => `${zone},1000,50,500`)].join('\n'));
  calibrated = await summary(`calibrate ${CITY} --counts counts.csv --out calibrated`);
}, 200_000);

test('calibrate accounts for every count, and gives no number for what they do not identify', () => {
  expect(calibrated.congestion.counts).toMatchObject({ matched: 12, unmatched: 1 });
  expect(read('calibrated/counts.csv').trim().split('\n')).toHaveLength(14);
  expect(calibrated.congestion.identified).not.toBe('theta');
  expect(calibrated.coefficients).not.toHaveProperty(['congestion.crowding']);
  expect(calibrated.warnings.join('\n')).toMatch(/found no street, at <b>far/);
});

test('plan reuses the calibration, and says where each parameter came from', async () => {
  const plan = await summary(
    `plan ${CITY} --counts counts.csv --budget 4km --max-delay 10% --effort 0.1 --out planned`,
  );
  expect(freshSteps(plan).filter((step) => !step.startsWith('ingestion.Write'))).toEqual([
    'equilibrium.Appraise',
    'equilibrium.Evaluate',
    'equilibrium.WeighCorridors',
    'optimiser.ChooseLanes',
    'optimiser.DrawSample',
    'optimiser.ListCandidates',
    'optimiser.PhasePlan',
    'optimiser.PlanBenchmarks',
  ]);
  expect(plan.coefficients).toEqual(calibrated.coefficients);
  expect(plan.assumptions.find(({ name }) => name === 'choice.coverage').source).toMatch(/^Borrowed.*\)\. \w/);
  expect(plan.worstDelay).toBeLessThanOrEqual(0.1);
}, 200_000);

test("the paper's method tries each λ, with destinations imputed from origins", async () => {
  const city = CITY.replace('--od od.csv', '--origins origins.csv');
  const { congestion, warnings } = await summary(
    `calibrate ${city} --counts counts.csv --method paper --lambda 50,500 --out paper`,
  );
  expect(congestion.attempts.map(({ lambda }) => lambda)).toEqual([50, 500]);
  expect(congestion.attempts[0].flowError).toBeLessThan(congestion.flowErrorAssumed);
  expect(warnings.join('\n')).toMatch(/Only origins are known/);
}, 200_000);

test('each option that changed nothing gets a warning that says why', async () => {
  write('heights.csv', 'lon,lat,elevation_m\n100,10,10\n100.01,10,20\n');
  const idle = '--lambda 5 --hold-out 10% --elevations heights.csv --assume cyclingShare=5% --crs EPSG:27700';
  const flags = `${idle} --peak 8-9 --time-zone Europe/Oslo --assume speed.motorway=90`;
  expect(unusedOptions(await summary(`calibrate ${CITY} --counts counts.csv ${flags}`))).toEqual([
    '--assume cyclingShare',
    '--assume speed.motorway',
    '--crs',
    '--elevations',
    '--hold-out',
    '--lambda',
    '--peak',
    '--time-zone',
  ]);
  expect(calibrated.warnings.join()).not.toContain('had no effect');
});

test('traits that give the gains by group, and a peak that picks among hourly counts, have their effect', async () => {
  const [, lon, lat] = read('counts.csv').split('\n')[1].split(',');
  const hours = [7, 8, 9].map((hour) => `s,${lon},${lat},2024-05-14,${hour},${100 * hour}`);
  write('hourly.csv', ['site,longitude,latitude,date,hour,vehicles', ...hours].join('\n'));
  const own = '--counts hourly.csv --peak 8-9 --traits attributes.csv --by income';
  expect(unusedOptions(await summary(`evaluate ${CITY} --lanes planned/plan.geojson ${own}`))).toEqual([]);
});

test.each([
  ['', /Give something to estimate from/],
  ['--counts counts.csv --routes zones.geojson', /routes need their times/],
  ['--counts od.csv', /od\.csv/],
  ['--counts counts.csv --column nonsense=aadt', /no role "nonsense"/],
])(
  'calibrate %s is refused',
  async (flags, message) => {
    const { status, stderr } = await run(`calibrate ${CITY} ${flags}`.trim());
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  },
  100_000,
);

test.skipIf(!hasBrowser)(
  'the report plots each count, and keeps a site name as text',
  async () => {
    const browser = await chromium.launch({ executablePath: chromiumPath });
    try {
      const page = await browser.newPage();
      await page.goto(`file://${path('calibrated/report.html')}`);
      expect(await page.locator('#errors .map .sites > *').count()).toBe(12);
      expect(await page.locator('#unmatched table').textContent()).toContain('<b>far</b>');
    } finally {
      await browser.close();
    }
  },
  100_000,
);
