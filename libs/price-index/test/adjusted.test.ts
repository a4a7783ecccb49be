import { mondayOf } from '@modeshare/calendar';
import { seededRandom } from '@modeshare/numerics';
import { groupingOf, indexBlock, panelsOf, publish, salesOfTrips, settingsOf, tallyWeek } from '../src/index.js';
import { panelOf } from './panels.js';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';

const HEDONIC = settingsOf({ methods: ['unit-value', 'hedonic', 'fe-price', 'fe-quality'] });
const close = (values) => values.map((value) => expect.closeTo(value, 8));

/** Pure prices rise 2% a period. Size adds 30% a unit, and each product a fixed premium. */
function market(products, periods, noise = 0) {
  const random = seededRandom(1);
  return Array.from({ length: periods * products }, (_, row) => {
    const [t, p] = [Math.floor(row / products), row % products];
    const size = random() + 0.1 * t;
    return [t, p, 1.02 ** t * Math.exp(0.3 * size + 0.05 * p + noise * random()), 1 + t * p + 10 * random(), size];
  });
}

test.each([3, 12])('with %i products, quality is taken out exactly, and the split adds up', (products) => {
  const { series, splits } = indexBlock(panelOf(market(products, 5)), HEDONIC, 1).block;
  expect(series['fe-quality'].values).toEqual(close([0, 1, 2, 3, 4].map((t) => 1.02 ** t)));
  expect(series['fe-price'].values[4]).toBeGreaterThan(1.005 * 1.02 ** 4);
  const { price, characteristics, learned, shift } = splits.find(({ method }) => method === 'fe-quality');
  expect(Math.exp(price[4] + characteristics[4] + shift[4])).toBeCloseTo(series['unit-value'].values[4], 9);
  expect(learned[4]).toBeCloseTo(0, 9);
});

test('one product that only grows has no shift and no change in price', () => {
  const rows = [0, 1].flatMap((t) => [0, 1, 2].map((p) => [t, p, Math.exp(0.3 * (p + t)), 1, p + t]));
  const [split] = indexBlock(panelOf(rows), settingsOf({ methods: ['hedonic'] }), 1).block.splits;
  expect([split.price[1], split.characteristics[1], split.shift[1]]).toEqual(close([0, 0.3, 0]));
});

describe('a flat fee on the same basket', () => {
  const rows = [0, 1].flatMap((t) => [1, 2, 4, 8, 16].map((km) => [t, km, 4 + 2 * km + 2.5 * t, 32 / km, km]));
  // The 62 trips cost 568, and then 155 more.
  test('raises every adjusted index by what the basket costs, with no shift', () => {
    const { series, splits } = indexBlock(panelOf(rows), HEDONIC, 1).block;
    expect(HEDONIC.methods.map((method) => series[method].values[1])).toEqual(close(new Array(4).fill(723 / 568)));
    expect(splits.map(({ shift }) => shift[1])).toEqual(close([0, 0, 0]));
  });

  test("is overstated by the paper's (19), a mean over trips of their price relatives", () => {
    const { series } = indexBlock(panelOf(rows), settingsOf({ methods: ['paper'] }), 1).block;
    expect(series['fe-quality'].values[1]).toBeGreaterThan(1.02 * (723 / 568));
  });
});

test('one trip whose length is far beyond all others does not swamp the index', () => {
  const rows = [...market(12, 3).map((row) => row.with(3, 1e6)), [2, 99, 1.5, 1, 80]];
  expect(indexBlock(panelOf(rows), HEDONIC, 1).block.series.hedonic.values[2]).toBeCloseTo(1.02 ** 2, 1);
});

test('the fit and its criteria are those of weighted least squares on dummies', () => {
  const rows = market(3, 6, 0.2);
  const spent = (t) => rows.filter((row) => row[0] === t).reduce((total, row) => total + row[2] * row[3], 0);
  const roots = rows.map(([t, , price, quantity]) => Math.sqrt((3 * price * quantity) / spent(t)));
  const x = new Matrix(
    rows.map((row) => [row[4], ...[0, 1, 2, 3, 4, 5].map((t) => Number(t === row[0]))]),
  ).mulColumnVector(roots);
  const y = Matrix.columnVector(rows.map((row) => Math.log(row[2]))).mulColumnVector(roots);
  const beta = solve(x, y);
  const ssr = x.mmul(beta).sub(y).norm('frobenius') ** 2;
  const deviance = 18 * (1 + Math.log((2 * Math.PI * ssr) / 18));
  const [{ coefficients, aic, bic }] = indexBlock(panelOf(rows), HEDONIC, 1).block.hedonic;
  expect([coefficients.size.estimate, aic, bic]).toEqual(
    close([beta.get(0, 0), deviance + 14, deviance + 7 * Math.log(18)]),
  );
});

test('a characteristic that the effects absorb is named, and the index still comes', () => {
  const rows = market(12, 3).map(([t, p, , quantity]) => [t, p, 1.02 ** t * (1 + p), quantity, p]);
  const { block, notices } = indexBlock(panelOf(rows), HEDONIC, 1);
  expect(block.series['fe-quality'].values).toEqual(close([1, 1.02, 1.02 ** 2]));
  expect(notices.map(({ message }) => message).join()).toMatch(/size \(absorbed by the product effects/);
});

test('a period in which much of the spending lacks a characteristic has no adjusted index', () => {
  const { block, notices } = indexBlock(
    panelOf(market(3, 5).map((row, k) => (k === 8 ? row.with(4, NaN) : row))),
    HEDONIC,
    1,
  );
  expect(block.series['fe-quality'].values).toEqual(close([1, 1.02, 0, 1.02 ** 3, 1.02 ** 4]).with(2, NaN));
  expect(notices[0].message).toMatch(/lack of size.*: 2\.$/);
});

describe('publishing', () => {
  const settings = settingsOf({ methods: ['geks'] });
  const run = (blocks, published?) =>
    publish(
      {
        isDated: false,
        data: {},
        blocks: blocks.map((rows, b) => ({ ...indexBlock(panelOf(rows), settings, 1).block, name: `b${b}` })),
      },
      settings,
      published,
    ).report.figures;
  const rows = market(4, 6, 0.5);
  const publishedOf = ({ indexes }) => ({
    isDated: false,
    rows: indexes.geks.map((geks, at) => ({ period: { at, label: String(at) }, block: '', values: { geks } })),
  });
  const before = run([rows.filter(([t]) => t < 5)]);

  test('a new period moves no published value, though it would revise them all', () => {
    const [fresh, extended] = [run([rows]), run([rows], publishedOf(before))];
    expect(fresh.indexes.geks[4]).not.toBeCloseTo(before.indexes.geks[4], 4);
    expect(extended.indexes.geks).toEqual([
      ...before.indexes.geks,
      expect.closeTo((before.indexes.geks[4] * fresh.indexes.geks[5]) / fresh.indexes.geks[4], 12),
    ]);
  });

  test('data that have dropped their first periods keep them, but must reach back to one that is published', () => {
    expect(run([rows.filter(([t]) => t > 2)], publishedOf(before)).indexes.geks.slice(0, 5)).toEqual(
      before.indexes.geks,
    );
    expect(() => run([rows.map(([t, ...rest]) => [t + 9, ...rest])], publishedOf(before))).toThrow('cannot be linked');
  });

  test('a block that sold nothing in a period leaves the aggregate undefined there', () => {
    const steady = [0, 1, 2].map((t) => [t, 'a', 1, 1]);
    expect(
      run([
        steady,
        [
          [0, 'a', 1, 1],
          [2, 'a', 1, 1],
        ],
      ]).indexes.geks,
    ).toEqual([1, NaN, 1]);
  });

  test('the range keeps its published values, and then moves with its index', () => {
    const { report, rows: table } = publish(
      { isDated: false, data: {}, blocks: [indexBlock(panelOf(rows), HEDONIC, 1).block] },
      HEDONIC,
      {
        isDated: false,
        rows: [1, 2].map((level, at) => ({
          period: { at, label: String(at) },
          block: '',
          values: { 'fe-quality': level, range_lower: 1, range_upper: level },
        })),
      },
    );
    const { range, indexes } = report.figures;
    expect([range.lower[1], range.upper[1], table[1].range_upper]).toEqual([1, 2, 2]);
    expect(range.lower[5]).toBeLessThanOrEqual(indexes['fe-quality'][5]);
    expect(range.upper[5]).toBeGreaterThanOrEqual(indexes['fe-quality'][5]);
  });

  test('the range holds the indexes that it spans, though the data have dropped the periods in which they parted', () => {
    const { range, indexes } = publish(
      { isDated: false, data: {}, blocks: [indexBlock(panelOf(rows.filter(([t]) => t > 2)), HEDONIC, 1).block] },
      HEDONIC,
      {
        isDated: false,
        rows: [0, 1, 2, 3].map((at) => ({
          period: { at, label: String(at) },
          block: '',
          values: { 'fe-quality': 1, 'fe-price': 1 + at, range_lower: 1, range_upper: 1 + at },
        })),
      },
    ).report.figures;
    expect(indexes['fe-price'][4]).toBeGreaterThan(3);
    expect(range.upper[4]).toBeGreaterThanOrEqual(indexes['fe-price'][4]);
  });

  test('characteristics that explain nothing do not make the hedonic index the headline', () => {
    const random = seededRandom(1);
    // Each period's six new products are 2.5% better, last five periods, and never change their price.
    const cohorts = Array.from({ length: 24 * 30 }, (_, row) => {
      const [t, product] = [Math.floor(row / 30), 6 * Math.floor(row / 30) + (row % 30)];
      return [t, product, 1.025 ** Math.floor(product / 6), 1, random()];
    });
    const both = settingsOf({ methods: ['geks', 'hedonic'] });
    const blocks = [indexBlock(panelOf(cohorts), both, 1).block];
    const { headlineMethod, indexes } = publish({ isDated: false, data: {}, blocks }, both).report.figures;
    expect([headlineMethod, indexes[headlineMethod][23]]).toEqual(['geks', expect.closeTo(1, 9)]);
  });

  test('blocks combine by their mean shares of spending', () => {
    const { indexes } = run([
      [
        [0, 'a', 1, 3],
        [1, 'a', 2, 1],
      ],
      [
        [0, 'a', 1, 1],
        [1, 'a', 1, 2],
      ],
    ]);
    expect(indexes.geks[1]).toBeCloseTo(2 ** ((3 / 4 + 1 / 2) / 2), 12);
  });
});

describe('trips', () => {
  const grouping = groupingOf({ products: 'mode', period: 'week', blocks: {} });
  const at = (day, hour, minute = 0) => 1440 * day + 60 * hour + minute;
  /** From rows of minute, service, zone, fare and multiplier. */
  const records = (rows) => ({
    services: [{ name: 'Taxi' }, { name: 'App' }],
    zones: ['1', '2'],
    ...Object.fromEntries(
      ['minute', 'service', 'origin', 'fare', 'surge'].map((name, k) => [name, rows.map((row) => row[k] ?? NaN)]),
    ),
    destination: rows.map(() => 0),
  });
  const week = (mondayOf(2020, 53) + 3) / 7;
  const tally = (number, rows, quotes = []) =>
    tallyWeek(number, [{ records: records(rows), rate: 0.5 }], [records(quotes)], grouping);

  test("fall into the paper's blocks, with the multipliers that were charged or quoted", () => {
    const rows = [
      [at(0, 8), 0, 0, 10],
      [at(0, 8, 5), 0, 1, 20],
      [at(0, 8, 10), 1, 0, 30],
      [at(0, 8, 40), 1, 0, 12, 1],
      [at(4, 2), 0, 0, 9],
      [at(3, 2), 0, 0, 9],
      [-5, 0, 0, 9],
    ];
    const { cells, leftOut } = tally(week, rows, [[at(0, 8, 20), 1, 0, NaN, 2]]);
    expect(cells).toMatchObject([
      {
        period: { label: '2020-W53' },
        block: 'Morning rush',
        product: 'Taxi',
        trips: 4,
        fare: 15,
        multiplier: 1,
        surgeTrips: 2,
      },
      { block: 'Morning rush', product: 'App', trips: 4, fare: 21, multiplier: 1.5, surgeTrips: 2 },
      { block: 'Bar hours', trips: 2 },
    ]);
    expect(leftOut).toEqual({ 'in no time block': 1 });
  });

  test('a first or last week that is not whole is left out', () => {
    const days = [[5, 6], [0, 1, 2, 3, 4, 5, 6], [0, 1, 2, 3, 4, 5, 6], [0]];
    const { sales } = salesOfTrips(
      days.map((own, k) =>
        tally(
          week - 1 + k,
          own.map((day) => [at(day, 12), 0, 0, 10]),
        ),
      ),
      grouping,
      [],
    );
    expect(panelsOf(sales)[0].periods.map(({ label }) => label)).toEqual(['2020-W53', '2021-W01']);
    expect(sales.leftOut).toEqual({ 'in a period that the trips do not cover': 3 });
  });
});
