import { pathToFileURL } from 'node:url';
import { fuelFiles } from '@modeshare/synthetic';
import { chromiumPath, hasBrowser, hasRealData, realData } from '#testing';
import { chromium } from 'playwright-core';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { freshSteps, workplace } from './run.js';

const { summary, run, read, write, path } = workplace();
const MARKUP = '<img src=x>';

describe('a generated city', () => {
  const flags = (roles) => ['fuel', ...roles.flatMap((role) => [`--${role}`, `${role}.csv`])];
  const command = [
    ...flags(['ridership', 'traffic', 'prices', 'cpi', 'routes', 'fares', 'stayers']),
    '--assume',
    'types=3',
  ];
  let taxed;

  beforeAll(async () => {
    for (const { name, text } of fuelFiles({ routes: 2, months: 60, travellers: 20_000 }, 1))
      write(name, text.replaceAll('Harbour', MARKUP));
    taxed = await summary([...command, '--fuel-tax', '0.5', '--out', 'out']);
  });

  test('a tax moves drivers to transit, more in time, and costs travellers more than it raises', () => {
    const { models, scenario } = taxed.dynamic;
    const [first, last] = [scenario.path[0], scenario.path[59]];
    expect(models.map(({ converged }) => converged)).toEqual([true, true, true, true, true]);
    expect([last.carChange.upper < first.carChange.lower, first.carChange.upper < 0]).toEqual([true, true]);
    expect([last.transitChange.lower > first.transitChange.upper, first.transitChange.lower > 0]).toEqual([true, true]);
    expect(-last.surplusADay.estimate).toBeGreaterThan(last.taxRevenueADay.estimate);
    expect(read('out/scenario.csv').trim().split('\r\n')).toHaveLength(61);
  });

  test('another scenario estimates nothing again, and a spike leaves nothing behind', async () => {
    const spiked = await summary([...command, '--spike', '20%', '--out', 'spiked']);
    const cars = spiked.dynamic.scenario.path.map(({ carChange }) => carChange.estimate);
    expect(freshSteps(spiked).filter((step) => step.endsWith('Fuel'))).toEqual(['demand.SimulateFuel']);
    expect(cars.indexOf(Math.min(...cars))).toBe(2);
    expect(cars[59]).toBeCloseTo(0, 5);
  });

  test('the headline has a range that holds its interval, and comes from lags where there are no routes', async () => {
    const { source, transit } = taxed.elasticity;
    const { estimate, lower, range } = transit.longRun;
    expect([source, estimate]).toEqual(['dynamic', taxed.dynamic.models[0].elasticities.fuel.longRun.transit.estimate]);
    expect([range.over, range.lower <= lower]).toEqual([['the myopic model'], true]);

    const alone = await summary([...flags(['ridership', 'prices', 'cpi']), '--fuel-change', '30%', '--out', 'alone']);
    const { longRun } = alone.elasticity.transit;
    expect([alone.elasticity.source, longRun.lower > 0]).toEqual(['distributedLags', true]);
    expect(alone.scenario.path[59].transitChange.estimate).toBeCloseTo(1.3 ** longRun.estimate - 1, 9);
    expect(read('alone/scenario.csv')).toMatch(/^\W*month,transit_change,transit_change_lower_95/);
  });

  test('warns of a series that no file has, and of options that only the dynamic model uses', async () => {
    const idle = ['--series', 'diesel', '--months', '9', '--assume', 'types=3'];
    const { warnings } = await summary([...flags(['ridership', 'prices']), ...idle]);
    expect(warnings.filter((one) => one.includes('had no effect'))).toEqual([
      '--series diesel had no effect, since no file has a series of that name: prices.csv has price.',
      '--assume types had no effect, since it needs the dynamic model, and so --routes.',
      '--months had no effect, since it needs a scenario, and an estimate of the response to the price.',
    ]);
  });

  test.each([
    [['--fare-change', '10%'], 'need --ridership, --traffic and --routes'],
    [['--from', '2020'], 'No month of the period has both counts and a price'],
  ])('refuses %j', async (args, message) => {
    const { status, stderr } = await run([...flags(['ridership', 'prices']), ...args]);
    expect([status, stderr.includes(message)], stderr).toEqual([2, true]);
  });

  test.skipIf(!hasBrowser)('its report keeps names as text, and fits a phone', async () => {
    const browser = await chromium.launch({ executablePath: chromiumPath, args: ['--disable-background-networking'] });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 375, height: 700 } });
    await page.goto(pathToFileURL(path('out/report.html')).href);
    await page.waitForSelector('main svg');
    const text = await page.textContent('main');
    expect(text).toContain(MARKUP);
    expect(text).not.toMatch(/NaN|undefined|null|false/);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(375);
  });
});

test.skipIf(!hasRealData)("Chicago's weekday elasticities are those of an independent regression", async () => {
  const files = (...names) => names.map((name) => realData(`fuel/${name}.csv`));
  const { series } = await summary([
    ...['fuel', '--ridership', ...files('cta_rail_station_monthly', 'cta_bus_route_monthly')],
    ...['--prices', ...files('chicago_gasoline_weekly'), '--cpi', ...files('cpi_u_monthly')],
    ...['--price-instruments', ...files('us_gasoline_weekly', 'wti_monthly'), '--series', 'A1'],
    ...['--from', '2001-01', '--to', '2009-08', '--method', 'paper', '--out', 'real'],
  ]);
  // OLS, its error, and IV: alone, with unit trends, and with year effects.
  const expected = [
    { used: 14_632, values: [0.1599, 0.0195, 0.1554, 0.0504, 0.0239, 0.0401, 0.0211, 0.0237, 0.0196] },
    { used: 14_798, values: [0.0975, 0.0189, 0.0928, 0.0596, 0.0201, 0.057, 0.0888, 0.0243, 0.1055] },
  ];
  const found = series
    .filter((one) => one.series === 'weekday')
    .map(({ used, regressions }) => ({
      used,
      values: [0, 1, 2].flatMap((k) => [
        regressions[k].fit.estimate,
        regressions[k].fit.stdError,
        regressions[k + 4].fit.estimate,
      ]),
    }));
  expect(found).toEqual(
    expected.map(({ used, values }) => ({ used, values: values.map((value) => expect.closeTo(value, 4)) })),
  );
});
