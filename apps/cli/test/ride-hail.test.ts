import { pathToFileURL } from 'node:url';
import { MARKET_SIZES, rideHailFiles } from '@modeshare/synthetic';
import { chromiumPath, hasBrowser, hasRealData, realData } from '#testing';
import { chromium } from 'playwright-core';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { freshSteps, unusedOptions, workplace } from './run.js';

const { summary, run, read, write, path } = workplace();
const MARKUP = '=<img src=x>';

async function open(folder, width) {
  const browser = await chromium.launch({ executablePath: chromiumPath, args: ['--disable-background-networking'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width, height: 700 } });
  await page.goto(pathToFileURL(path(`${folder}/report.html`)).href);
  await page.waitForSelector('.map .zone');
  expect(await page.textContent('main')).not.toMatch(/NaN|undefined|null|false/);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
  return page;
}

describe('a generated city', () => {
  const files = [
    ...rideHailFiles({ ...MARKET_SIZES.small, districtsAcross: 1, areas: 1, firstDay: 4, days: 9, travellers: 900 }, 1),
  ];
  const named = (start) => files.map(({ name }) => name).filter((name) => name.startsWith(start));
  const tables = ['zones.geojson', 'weather.csv', 'transit.csv', 'taxi-waits.csv', 'market-sizes.csv'].flatMap(
    (name) => [`--${name.split('.')[0]}`, name],
  );
  const command = (weeks) => {
    const wanted = (start) => named(start).filter((name) => weeks.some((week) => name.includes(week)));
    return [
      'ridehail',
      '--trips',
      ...wanted('trips'),
      '--quotes',
      ...wanted('quotes'),
      ...tables,
      '--areas',
      'areas.csv',
      '--block',
      'Rush=Mon-Fri 7-10, Mon-Fri 16-20',
    ];
  };
  let first, result, truth;

  beforeAll(async () => {
    for (const file of files) write(file.name, file.text ?? file.bytes);
    write(
      'areas.csv',
      `zone,area,borough\n${Array.from({ length: 6 }, (_, z) => `${z + 1},${MARKUP},${MARKUP}`).join('\n')}`,
    );
    write('fees.csv', 'fee,services\n0.75,Arrow;Breeze');
    truth = JSON.parse(read('truth.json'));
    first = await summary([...command(['06-06']), '--out', 'first']);
    result = await summary([
      ...command(['06-06', '06-13']),
      '--fee',
      '0.25',
      '--fees',
      'fees.csv',
      '--robustness',
      '--out',
      'out',
    ]);
  });

  test('files that arrive later are the only ones read, and a week that they leave alone keeps its panel', () => {
    const fresh = (of, step) => freshSteps(of).filter((one) => one.endsWith(step)).length;
    expect([first, result].map((one) => fresh(one, 'ReadRideRecords'))).toEqual([3, 3]);
    expect(result.run.jobs.filter(({ step, reused }) => step.endsWith('BuildRidePanel') && reused)).toHaveLength(1);
  });

  test("has every trip, the simulator's loss from a fee, and tables that add up", () => {
    const { generated, missing, services, welfare, robustness, coefficients, demand } = result;
    expect([generated, missing]).toEqual([true, []]);
    expect(services.find(({ service }) => service === 'Taxi').records).toBe(truth.taxiTrips);
    expect((-welfare.scenario.surplusADay.estimate * 9) / truth.lossFromFee).toBeCloseTo(1, 1);
    expect([demand.estimator, coefficients]).toEqual(['counts', demand.byCell.estimates.counts]);
    expect(Object.values(welfare.benchmark.channels).reduce((all, { estimate }) => all + estimate, 0)).toBeCloseTo(
      welfare.benchmark.perTrip.estimate,
    );
    expect(robustness.map(({ rows }) => Math.round((4 * rows) / demand.rows))).toEqual([3, 2, 2]);
    const [header, ...rows] = read('out/zones.csv')
      .trim()
      .split('\r\n')
      .map((line) => line.split(','));
    expect(rows.reduce((all, row) => all + Number(row[header.indexOf('log_sum_a_day')]), 0)).toBeCloseTo(
      welfare.logSum.aDay.estimate,
      3,
    );
    expect(rows.reduce((all, row) => all + Number(row[header.indexOf('scenario_fees_a_day')]), 0)).toBeCloseTo(
      welfare.scenario.feesADay.estimate,
      3,
    );
    expect(read('out/scenario-blocks.csv')).toMatch(/^\W?block,trips_change,.*\r\nOther hours,-0\.0/);
    expect(read('out/value-of-time.csv')).toContain(`'${MARKUP}`);
  });

  test('says that a fee had no effect where the data give no demand', async () => {
    const idle = ['--fee', '1', '--transit', 'transit.csv', '--zones', 'zones.geojson'];
    const { warnings, missing } = await summary(['ridehail', '--trips', 'trips-taxi-2025-06-06.csv.gz', ...idle]);
    expect(missing.map(({ output }) => output)).toContain('Your scenario');
    expect(warnings.join()).toContain('Your scenario was not run. It needs trips of two or more services');
    expect(warnings.filter((one) => one.includes('had no effect'))).toEqual(
      ['--transit', '--fee'].map(
        (flag) =>
          `${flag} had no effect, since it needs data in which riders are seen to dislike both fares and waits.`,
      ),
    );
    expect(result.warnings.join()).not.toContain('had no effect');
  });

  test('--method paper is FG2SLS and a plain logit', async () => {
    const { coefficients, demand, welfare } = await summary([
      ...command(['06-06']),
      '--method',
      'paper',
      '--out',
      'paper',
    ]);
    expect([demand.estimator, coefficients]).toEqual(['fg2sls', (demand.byCell ?? demand.pooled).estimates.fg2sls]);
    expect(welfare.nesting).toMatchObject({ source: 'plain logit', estimate: 1 });
  });

  test('warns of a --service that renames nothing, and not of one that does', async () => {
    const flags = '--trips trips-taxi-2025-06-06.csv.gz --service B99999=Foo --service taxi=Cabs';
    expect(unusedOptions(await summary(`ridehail ${flags}`))).toEqual(['--service B99999']);
  });

  test.each([
    [['--trips', 'trips-taxi-2025-06-06.csv.gz', 'trips-taxi-2025-06-06.csv.gz'], 'would count twice'],
    [['--trips', 'trips-taxi-2025-06-06.csv.gz', '--sample-rate', 'yellow*=1%'], 'No file is called "yellow*"'],
    [['--trips', 'weather.csv'], 'No column was found for origin'],
  ])('refuses %j', async (args, message) => {
    const { status, stderr } = await run(['ridehail', ...args]);
    expect([status, stderr.includes(message)], stderr).toEqual([2, true]);
  });

  test.skipIf(!hasBrowser)('its report maps every zone, keeps names as text, and fits a phone', async () => {
    const page = await open('out', 375);
    expect(await page.locator('.map .zone').count()).toBe(13);
    await page.getByLabel('Apps’ share', { exact: true }).check();
    expect(await page.innerText('.legend')).toContain('Apps’ share of trips by taxi or app');
    for (const section of ['#value-of-time', '#surplus']) expect(await page.innerText(section)).toContain(MARKUP);
  });
});

test.skipIf(!hasRealData || !hasBrowser)(
  'three hours of Uber against Lyft give shares, and say that their instruments are weak',
  async () => {
    const [trips, zones] = ['nyc-hvfhv', 'nyc-zones/taxi_zones.zip'].map((name) => realData(`ridehail/${name}`));
    const { evidence, demand, welfare, warnings, missing } = await summary([
      'ridehail',
      '--trips',
      trips,
      '--zones',
      zones,
      '--reference',
      'Lyft',
      '--out',
      'real',
    ]);
    expect(evidence.shares.find(({ company }) => company === 'Uber').share).toBeCloseTo(0.7, 2);
    expect([demand.reference, welfare, missing[0].output]).toEqual(['Lyft', undefined, 'Welfare']);
    expect(new Set(demand.cells.map(({ area }) => area))).toContain('Midtown');
    expect(warnings.join()).toMatch(/instruments are weak.*footnote 25/);
    expect(await (await open('real', 1200)).locator('.map .zone').count()).toBe(263);
  },
);
