import { normal, seededRandom, sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { reducedForm, settingsOf } from '../src/index.js';
import { undisruptedMonths } from '../src/reduced/disruptions.js';
import { tripIndexOf } from '../src/reduced/trip-index.js';

const FIRST = 12 * 2005;
const random = seededRandom(4);
let wandering = 0;
/** From three years before the counts. */
const LOGS = Array.from({ length: 36 + 120 }, () => 1 + (wandering = 0.95 * wandering + 0.07 * normal(random)));
const prices = { name: 'fuel', months: LOGS.map((_, t) => FIRST - 36 + t), values: LOGS.map(Math.exp) };
const logPrice = (t) => LOGS[36 + t];
const NO_CHANGE = { fuelTax: 0, fuelChange: 0, fareChange: 0, spike: 0, spikeMonths: 0, months: 30 };

/** 0.1 at once, 0.05 more a month later, and 0.12 more over months 13 to 24. */
const slow = (t) => 0.1 * logPrice(t) + 0.05 * logPrice(t - 1) + 0.01 * sum(LOGS.slice(36 + t - 24, 36 + t - 12));

function seriesOf(logOf, months = 120, units = 2) {
  const noise = seededRandom(5);
  const rows = Array.from({ length: months * units }, (_, k) => [k % units, Math.floor(k / units)]);
  return {
    name: 'weekday',
    unit: Int32Array.from(rows, ([unit]) => unit),
    month: Int32Array.from(rows, ([, t]) => FIRST + t),
    value: Float64Array.from(
      rows,
      ([unit, t]) =>
        1000 *
        (unit + 1) *
        Math.exp(logOf(t) + 0.02 * (t / 12) + 0.3 * Math.sin((Math.PI * t) / 6) + 1e-4 * normal(noise)),
    ),
  };
}

function fitted(series, scenario = undefined, assume = {}) {
  const ridership = [{ name: 'bus', units: ['A', 'B'], rows: series.value.length, series: [series] }];
  const found = reducedForm(
    { ridership, traffic: [], prices, instruments: [] },
    settingsOf({}, assume),
    scenario && { ...NO_CHANGE, ...scenario },
  );
  return { ...found, lags: found.distributedLags.transit, kinds: found.notices.map(({ kind }) => kind) };
}

describe('a response that takes two years', () => {
  const { lags, kinds } = fitted(seriesOf(slow));

  test('is told from growth', () => {
    expect([lags.shortRun, lags.cumulative[12], lags.longRun].map(({ estimate }) => estimate)).toEqual(
      [0.1, 0.15, 0.27].map((own) => expect.closeTo(own, 2)),
    );
    expect(lags.trend.estimate).toBeCloseTo(Math.expm1(0.02), 3);
    expect([lags.stability.isStable, lags.disrupted, kinds.includes('unstable')]).toEqual([true, [], false]);
  });

  test('has a range that takes in shorter lags, and those can be assumed', () => {
    const { longRun, lagMonths } = fitted(seriesOf(slow), undefined, { lagMonths: 12 }).lags;
    expect([lagMonths, lags.longRun.range.over]).toEqual([12, ['lags of 12 months', 'lags of 36 months']]);
    expect(lags.longRun.range.lower).toBeCloseTo(longRun.lower, 9);
  });

  test('gives the paths of a rise, of a tax as large, and of a spike', () => {
    const pathOf = (scenario) =>
      fitted(seriesOf(slow), scenario).scenario.path.map(({ transitChange }) => transitChange.estimate);
    const rise = pathOf({ fuelChange: 0.3 });
    expect([rise[0], rise[29]]).toEqual([0.1, 0.27].map((own) => expect.closeTo(1.3 ** own - 1, 3)));
    expect(pathOf({ fuelTax: (0.3 * sum(prices.values.slice(-12))) / 12 })[29]).toBeCloseTo(rise[29], 9);
    const spike = pathOf({ spike: 0.3, spikeMonths: 1 });
    expect([spike[1], spike[8], spike[15], spike[29]]).toEqual(
      [0.05, 0, 0.01, 0].map((own) => expect.closeTo(1.3 ** own - 1, 3)),
    );
    expect(() => pathOf({ fuelTax: -9 })).toThrow('would make it free');
    expect(() => pathOf({ fuelTax: 50 })).toThrow('in the unit of the prices');
  });
});

test('a response that changes is said to be unstable, and the range has both', () => {
  const { lags, kinds } = fitted(seriesOf((t) => (t < 60 ? 0.1 : 0.3) * (logPrice(t) - 1)));
  expect(lags.stability.halves.map(({ longRun }) => longRun.estimate)).toEqual(
    [0.1, 0.3].map((own) => expect.closeTo(own, 2)),
  );
  expect([kinds.includes('unstable'), lags.longRun.range.lower < 0.101, lags.longRun.range.upper > 0.299]).toEqual([
    true,
    true,
    true,
  ]);
});

test('growth that goes with the price is warned of', () => {
  const withPrice = (t) => 0.1 * logPrice(t) + 0.01 * t * Math.sign(logPrice(119) - logPrice(0));
  const level = (t) => 0.1 * logPrice(t) - 0.02 * (t / 12);
  expect([withPrice, level].map((logOf) => fitted(seriesOf(logOf)).kinds.includes('trends-matter'))).toEqual([
    true,
    false,
  ]);
});

test('a strike and a pandemic are left out, and named', () => {
  const { lags, kinds } = fitted(seriesOf((t) => slow(t) - (t === 3 ? 0.5 : t >= 100 ? 0.8 : 0)));
  expect(lags.disrupted).toEqual([
    { from: '2005-04', to: '2005-04' },
    { from: '2013-05', to: '2014-12' },
  ]);
  expect([lags.longRun.estimate, kinds.includes('disrupted')]).toEqual([expect.closeTo(0.27, 2), true]);
});

test('the recovery from a pandemic is left out with it, though it is the longer', () => {
  const lost = (t) => (t < 50 ? 0 : ([0.15, 0.45, 0.28][t - 50] ?? 0.17 * 0.95 ** (t - 53)));
  const { lags, notices } = fitted(seriesOf((t) => 0.1 * logPrice(t) - lost(t)));
  expect([lags.disrupted, lags.shortRun.estimate]).toEqual([
    [{ from: '2009-03', to: '2014-12' }],
    expect.closeTo(0.1, 2),
  ]);
  expect(notices.find(({ kind }) => kind === 'disrupted').message).toContain('--from 2005-01 --to 2009-02');
});

test('a crash in the price is no disruption', () => {
  const crashing = (month) => logPrice(month - FIRST) / 4 - (month - FIRST >= 60 ? 0.8 : 0);
  const index = tripIndexOf([seriesOf((t) => 0.6 * crashing(FIRST + t))], () => true);
  expect(undisruptedMonths(index, crashing)).toHaveLength(120);
});

test('thirty months give no long run, and a scenario only as long as their lags', () => {
  const { lags, scenario } = fitted(seriesOf(slow, 30), { fuelChange: 0.1 });
  expect([lags.lagMonths, lags.longRun, scenario.path.length]).toEqual([3, undefined, 4]);
});

test('few months give shorter lags, and fewer give none', () => {
  const [short, none] = [50, 20].map((months) => fitted(seriesOf(slow, months)));
  expect([short.lags.lagMonths, short.kinds.includes('short-lags')]).toEqual([12, true]);
  expect([none.lags, none.kinds.includes('no-lags')]).toEqual([undefined, true]);
  expect(() => fitted(seriesOf(slow, 20), { fuelChange: 0.1 })).toThrow('24 months of counts');
});

test('a station that is counted late does not pass for growth, nor strong seasons for a disruption', () => {
  const series = seriesOf((t) => 0.5 * Math.cos((Math.PI * t) / 3));
  const whole = tripIndexOf([series], () => true);
  series.value.forEach((_, row) => series.unit[row] === 1 && row < 100 && (series.value[row] = 0));
  const index = tripIndexOf([series], () => true);
  expect(index.get(FIRST + 119) - index.get(FIRST)).toBeCloseTo(whole.get(FIRST + 119) - whole.get(FIRST), 3);
  expect(undisruptedMonths(index, (month) => logPrice(month - FIRST))).toHaveLength(120);
});
