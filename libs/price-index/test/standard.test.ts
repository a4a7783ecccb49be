import { readFileSync } from 'node:fs';
import { hasReference, reference } from '#testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { indexBlock, prepare, settingsOf } from '../src/index.js';
import { indexOf, panelOf, salesOf } from './panels.js';

const BILATERAL = ['laspeyres', 'paasche', 'fisher', 'tornqvist', 'jevons'];
const MULTILATERAL = {
  geks: 'geksFisher',
  'geks-tornqvist': 'geksTornqvist',
  'time-product-dummy': 'timeProductDummy',
  'geary-khamis': 'gearyKhamis',
};
const MATCHED = [...BILATERAL, ...Object.keys(MULTILATERAL)];
const close = (values) => values.map((value) => expect.closeTo(value, 9));

test.skipIf(!hasReference).each(['milk', 'sugar'])("every index of %s is IndexNumR's", (name) => {
  const text = (file) => readFileSync(reference(`index-${name}/${file}`), 'utf8');
  const expected = JSON.parse(text('expected.json'));
  const rows = text('data.csv')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  expect(indexOf('unit-value', rows)).toEqual(close(expected.unitValue));
  for (const method of BILATERAL) {
    expect(indexOf(method, rows), method).toEqual(close(expected.fixedBase[method]));
    expect(indexOf(method, rows, { chain: true }), method).toEqual(close(expected.chained[method]));
  }
  for (const [method, key] of Object.entries(MULTILATERAL)) {
    expect(indexOf(method, rows), method).toEqual(close(expected.multilateral[key]));
    for (const splice of method === 'time-product-dummy' ? [] : ['movement', 'mean'])
      expect(indexOf(method, rows, { window: 13, splice }), `${method} ${splice}`).toEqual(
        close(expected.rolling13[`${splice}Splice`][key]),
      );
  }
});

describe('axioms', () => {
  const amount = fc.double({ min: 0.1, max: 50, noNaN: true });
  const baskets = (periods) =>
    fc.array(fc.array(fc.tuple(amount, amount), { minLength: 4, maxLength: 4 }), {
      minLength: periods,
      maxLength: periods,
    });
  const rowsOf = (periods) =>
    periods.flatMap((sold, t) => sold.map(([price, quantity], product) => [t, product, price, quantity]));
  const holds = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 30 });

  test.each(MATCHED)(
    '%s: prices that all change by a factor, or not at all, move it by that, whatever is bought',
    (method) => {
      holds(baskets(3), fc.oneof(fc.constant(1), amount), (periods, factor) => {
        const scaled = periods.map((sold, t) =>
          sold.map(([, quantity], p) => [periods[0][p][0] * factor ** Math.min(t, 1), quantity]),
        );
        expect(indexOf(method, rowsOf(scaled))).toEqual(close([1, factor, factor]));
      });
    },
  );

  test.each(['unit-value', ...MATCHED.slice(2)])('%s: reversing time inverts it', (method) => {
    holds(baskets(2), (periods) => {
      expect(indexOf(method, rowsOf(periods))[1] * indexOf(method, rowsOf(periods.toReversed()))[1]).toBeCloseTo(1, 9);
    });
  });

  test('Laspeyres reversed is the inverse of Paasche', () => {
    holds(baskets(2), (periods) => {
      expect(
        indexOf('laspeyres', rowsOf(periods))[1] * indexOf('paasche', rowsOf(periods.toReversed()))[1],
      ).toBeCloseTo(1, 9);
    });
  });

  test.each(['unit-value', 'jevons', ...Object.keys(MULTILATERAL)])(
    '%s is transitive: the base does not matter',
    (method) => {
      holds(baskets(3), ([a, b, c]) => {
        const [fromA, fromB] = [indexOf(method, rowsOf([a, b, c])), indexOf(method, rowsOf([b, c, a]))];
        expect((fromA[1] * fromB[1]) / fromA[2]).toBeCloseTo(1, 9);
      });
    },
  );

  test('a chained Fisher drifts where prices and sales come back to the start, and GEKS does not', () => {
    const rows = rowsOf([
      [
        [1, 10],
        [1, 10],
      ],
      [
        [0.5, 100],
        [1, 10],
      ],
      [
        [1, 1],
        [1, 10],
      ],
      [
        [1, 10],
        [1, 10],
      ],
    ]);
    expect(indexOf('fisher', rows, { chain: true })[3]).toBeLessThan(0.95);
    expect(indexOf('geks', rows)[3]).toBeCloseTo(1, 12);
  });

  test.each([
    ['movement', 4],
    ['window', 1],
    ['half', 3],
  ])('the %s splice links at period %i', (splice, link) => {
    holds(baskets(6), (periods) => {
      const [old, next] = [0, 1].map((first) => indexOf('time-product-dummy', rowsOf(periods.slice(first, first + 5))));
      expect(indexOf('time-product-dummy', rowsOf(periods), { window: 5, splice })).toEqual(
        close([...old, (old[link] * next[4]) / next[link - 1]]),
      );
    });
  });
});

test('a product that is twice in a period is merged, with a note', () => {
  const sales = salesOf([
    [1, 'a', 1, 10],
    [2, 'a', 3, 1],
    [1, 'a', 2, 30],
  ]);
  const { panels, notices } = prepare(sales, settingsOf({}));
  const [{ price, quantity }] = panels;
  expect(notices.filter(({ option }) => !option)).toMatchObject([
    { kind: 'merged', message: expect.stringMatching(/^1 row repeated/) },
  ]);
  expect([[...price], [...quantity]]).toEqual([
    [1.75, 3],
    [40, 1],
  ]);
});

test('periods that share no product have no link, and are named', () => {
  const rows = [
    [1, 'a', 1, 1],
    [2, 'a', 2, 1],
    [2, 'b', 1, 1],
    [3, 'b', 3, 1],
    [4, 'c', 1, 1],
  ];
  const { block, notices } = indexBlock(panelOf(rows), settingsOf({ methods: ['fisher', 'geks', 'geary-khamis'] }), 1);
  expect(block.series.fisher.values).toEqual([1, 2, NaN, NaN]);
  for (const method of ['geks', 'geary-khamis'])
    expect(block.series[method].values).toEqual([...close([1, 2, 6]), NaN]);
  expect(notices.map(({ message }) => message)).toEqual([
    'Periods 1 and 3 share no product (1 more pair like them), so fisher is undefined in 2 periods.',
    'Periods 3 and 4 share no product, so geks is undefined in 1 period.',
    'Periods 3 and 4 share no product, so geary-khamis is undefined in 1 period.',
  ]);
});

test('a rolling index goes on after a period that it cannot link', () => {
  const rows = [1, 2, 3, 4, 5, 6].map((t) => [t, t === 4 ? 'b' : 'a', t, 1]);
  expect(indexOf('geks', rows, { window: 3 })).toEqual(close([1, 2, 3, 0, 5, 6]).with(3, NaN));
});

test("the band of an unweighted index is the t interval of its products' changes", () => {
  const changes = [0.01, 0.05, -0.02, 0.1, 0.03, 0, 0.07, -0.04, 0.02, 0.08];
  const rows = changes.flatMap((change, p) => [
    [1, p, 1, 1],
    [2, p, Math.exp(change), 1],
  ]);
  const { margins } = indexBlock(panelOf(rows), settingsOf({ methods: ['jevons'] }), 1).block.series.jevons;
  const variance = changes.reduce((total, change) => total + (change - 0.03) ** 2, 0) / 9;
  expect(margins[1]).toBeCloseTo(2.262157 * Math.sqrt(variance / 10), 7);
});
