import { estimatesOf } from '@modeshare/econometrics';
import { seededRandom, sum } from '@modeshare/numerics';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { valueOfTime } from '../src/demand/value-of-time.js';
import { systematicSampler } from '../src/panel/systematic-sample.js';
import { bestOption } from '../src/welfare/best-option.js';
import { logSum } from '../src/welfare/log-sum.js';
import { lookupOf } from '../src/welfare/lookup.js';
import { scenarioEffects } from '../src/welfare/scenario.js';
import { fitTaxiWait } from '../src/welfare/taxi-wait.js';
import { recordsOf, times, townOf } from './town.js';

const { definition } = townOf([
  recordsOf(
    'trips',
    ['Taxi', 'Uber', 'Uber Black'].map((service) => ({ minute: 0, service, from: 'A' })),
  ),
]);
const TASTES = [{ alpha: 0.2, beta: 0.4, luxury: 0.1, capacity: 0 }];
const PLAIN = { lambda: 1, odds: 1 };
const effectsOf = (sample, scenario, nest = PLAIN) =>
  scenarioEffects(sample, definition, TASTES, nest, scenario).figures;
const offer = (service, trips, price, wait, more = {}) => ({
  service,
  trips,
  price,
  wait,
  surge: 1,
  share: NaN,
  ...more,
});
const market = (transitMinutes, taxi, apps) => ({
  weight: 1,
  zone: 0,
  hour: 0,
  isRush: false,
  kind: 0,
  minutes: 10,
  transitMinutes,
  taxiWait: 6,
  hailedWait: 4,
  taxi,
  apps,
  trips: taxi.trips + sum(apps.map(({ trips }) => trips)),
});
const sampleOf = (markets) => ({ markets, days: 2, hours: [{ trips: 12, hailedWait: 4, isRush: false }] });

test('the best-option surplus, worked by hand', () => {
  // A taxi's utility before comfort is −0.2 × 10 + 0.4 × (transit − 16): −0.4 on the first route, and −2.4 on the second.
  const sample = sampleOf([
    market(20, offer(0, 10, 10, NaN), [offer(1, 4, 11, 2), offer(2, 1, 30, 2)]),
    market(15, offer(0, 2, 10, NaN), [offer(1, 5, 6, 1)]),
  ]);
  const { figures } = bestOption(sample, definition, TASTES, 'taxiWait', { capacity: 0, rush: 0, other: 500 });
  // The first route's 15 riders are enough to fill today's 12 taxi trips, so comfort is 0.4 over its 10 minutes.
  expect(figures.comfort.other).toBeCloseTo(0.04);
  // Against a taxi: 2 × 4 − 1 for Uber, and 8 − 20 + 5 for Black, which counts as 0. Against transit: 2 × 4 − 6 + 2.
  expect(figures.aDay).toBeCloseTo((4 * 7 + 5 * 4) / 2);
  expect(figures.perFare).toBeCloseTo(48 / (44 + 30 + 30));
  expect(figures.perFareByService['Uber Black']).toBe(0);
  for (const [channel, value] of Object.entries({ time: 7.2, price: -3.4, luxury: 0, comfort: 1 }))
    expect(figures.channels[channel]).toBeCloseTo(value);
  expect([figures.noGainShare, figures.toTaxiShare]).toEqual([0.1, 0.5]);
  // Three more taxi trips add 1.5 minutes, at 2 a minute, for the 10 who stay, of 120 in fares.
  expect(figures.taxiRidersPerFare).toBeCloseTo((10 * 1.5 * 2) / 120);
});

test.each([1, 0.4])("with a nesting of %d, the log-sum and a scenario are the nested logit's own", (lambda) => {
  const nest = { lambda, odds: 1 };
  const size = 1000;
  const logit = (utilities) => {
    const within = sum(utilities.map(Math.exp));
    const total = 1 + within ** lambda;
    return {
      shares: utilities.map((utility) => (Math.exp(utility) / within) * (1 - 1 / total)),
      surplus: (size * Math.log(total)) / (0.2 * lambda),
    };
  };
  const today = logit([-1, 0.3, -2]);
  const [taxi, ...apps] = today.shares.map((share, s) =>
    offer(s, size * share, 12, 3, { share, surge: s === 1 ? 2 : 1.2 }),
  );
  const sample = sampleOf([market(20, taxi, apps)]);
  expect(2 * logSum(sample, definition, TASTES, nest).figures.aDay).toBeCloseTo(today.surplus - logit([-1]).surplus, 8);

  const changed = logit([-1 - 0.2 * 0.5, 0.3 - 0.2 * (2 - 3) - 0.4, -2 - 0.2 * 2 - 0.4]);
  const effects = effectsOf(sample, { fee: 2, taxiFee: 0.5, surgeCap: 1.5, extraWait: 1 }, nest);
  expect(2 * effects.surplusADay).toBeCloseTo(changed.surplus - today.surplus, 8);
  expect(2 * effects.feesADay).toBeCloseTo(
    size * (0.5 * changed.shares[0] + 2 * (changed.shares[1] + changed.shares[2])),
    8,
  );
  expect(effects.tripsChange['Taxi']).toBeCloseTo(changed.shares[0] / today.shares[0] - 1, 10);
  expect(effects.totalTripsChange).toBeCloseTo(sum(changed.shares) / sum(today.shares) - 1, 10);

  // A small fee on all moves trips by −αλ(1 − S) for each unit of it.
  const { elasticity } = effectsOf(sample, { fee: 1e-4, taxiFee: 1e-4, surgeCap: 0, extraWait: 0 }, nest);
  expect(elasticity).toBeCloseTo(-0.2 * lambda * (1 - sum(today.shares)) * 12, 4);
});

test('a scenario that prices every service out loses the whole log-sum, and no more', () => {
  const sample = sampleOf([market(20, offer(0, 10, 12, 3, { share: 0.1 }), [offer(1, 5, 12, 3, { share: 0.05 })])]);
  // At α = 0.2, each utility falls by 800.
  const effects = effectsOf(sample, { fee: 4000, taxiFee: 4000, surgeCap: 0, extraWait: 0 });
  expect(2 * effects.surplusADay).toBeCloseTo((100 * Math.log(0.85)) / 0.2, 8);
  expect([effects.feesADay, ...Object.values(effects.tripsChange)]).toEqual([0, -1, -1]);
});

test('a scenario that raises a utility by 800 has a finite log-sum', () => {
  const sample = sampleOf([market(20, offer(0, 10, 12, 3, { share: 0.1 }), [offer(1, 5, 12, 3, { share: 0.05 })])]);
  const effects = effectsOf(sample, { fee: -4000, taxiFee: 0, surgeCap: 0, extraWait: 0 });
  expect(2 * effects.surplusADay).toBeCloseTo((100 * (800 + Math.log(0.05))) / 0.2, 6);
  expect(Object.values(effects.tripsChange)).toEqual([-1, expect.closeTo(19, 10)]);
});

test('the taxi-wait relation is fitted above the capacity, for rush hours apart', () => {
  const hours = times(80, (k) => ({
    trips: 250 * k + 1,
    isRush: k % 2 === 0,
    hailedWait: 3 + ((k % 2 === 0 ? 0.155 : 0.057) * Math.max(0, 250 * k - 10_000)) / 1000,
  }));
  const { rush, other } = fitTaxiWait({ ...sampleOf([]), hours }, 10_000)!;
  expect([rush!.estimate.toFixed(6), other!.estimate.toFixed(6), rush!.hours]).toEqual(['0.155000', '0.057000', 20]);
});

test('a table gives its row for the zone and hour, and else the one for all', () => {
  const table = {
    origin: ['A', 'A', ''],
    destination: ['', '', ''],
    hour: Float64Array.of(8, NaN, NaN),
    value: Float64Array.of(1, 2, 3),
  };
  const lookup = lookupOf(table, definition, 'waits', 'mean');
  expect([lookup(0, 1, 8), lookup(0, 1, 9), lookup(2, 1, 8)]).toEqual([1, 2, 3]);
});

test("each end of Fieller's interval is a ratio that a t test just rejects", () => {
  const covariance = [
    [0.002, 0.001],
    [0.001, 0.004],
  ];
  const estimates = (alpha) => estimatesOf(['price', 'wait'], [alpha, 0.5], new Matrix(covariance), Infinity);
  const { lower, upper } = valueOfTime(estimates(0.2))!;
  const t = (ratio) => (0.5 - 0.2 * ratio) / Math.sqrt(0.004 - 2 * ratio * 0.001 + ratio ** 2 * 0.002);
  expect([t(lower).toFixed(2), t(upper).toFixed(2)]).toEqual(['1.96', '-1.96']);
  expect(valueOfTime(estimates(0.08))).toBeUndefined();
});

test('a thinned sample keeps the totals', () => {
  const random = seededRandom(1);
  const sizes = times(50_000, () => 0.01 / (random() + 1e-4));
  const weightOf = systematicSampler(sum(sizes), sizes.length, 2000);
  const weights = sizes.map(weightOf);
  expect(weights.filter(Boolean).length).toBeLessThanOrEqual(2000);
  expect(sum(weights.map((weight, k) => weight * sizes[k])) / sum(sizes)).toBeCloseTo(1, 2);
});
