import { normal, seededRandom } from '@modeshare/numerics';
import { expect, test } from 'vitest';
import { assumptionsOf, estimateLearning } from '../src/index.js';

/** Two products of fixed quality. */
function unusedOver(weeks, options = {}) {
  const random = seededRandom(1);
  const column = (valueOf) => Float64Array.from({ length: 2 * weeks }, valueOf);
  const panel = {
    block: 'Nights',
    periods: Array.from({ length: weeks }, (_, at) => ({ at, label: String(at) })),
    products: ['Taxi', 'App'],
    firstRow: Int32Array.from({ length: weeks + 1 }, (_, t) => 2 * t),
    period: Int32Array.from(column((_, row) => row >> 1)),
    product: Int32Array.from(column((_, row) => row % 2)),
    price: column(() => Math.exp(0.2 * normal(random))),
    quantity: column(() => 1000 * Math.exp(0.1 * normal(random))),
    characteristics: [],
    pricing: [],
  };
  const given = { ...assumptionsOf({}), likelihood: 'filter', reference: '', marketSize: 0, seed: 1, ...options };
  const unused = estimateLearning(panel, given).notices.filter(({ kind }) => kind === 'no-effect');
  return Object.fromEntries(unused.map(({ option, message }) => [option.replace('assume.', ''), message]));
}

test('no option of the model has an effect where there are too few periods for it', () => {
  expect(Object.keys(unusedOver(5)).sort()).toEqual([
    'kernel',
    'marketMultiple',
    'marketSize',
    'reference',
    'signalShare',
    'simulations',
  ]);
});

test('those of learning have none where the data show no learning', () => {
  const reason = 'the data show no learning';
  expect(unusedOver(30, { likelihood: 'paper' })).toEqual({ kernel: reason, simulations: reason, signalShare: reason });
});

test("those of the simulation have none with the filter, nor the multiple with a market's size", () => {
  expect(unusedOver(30, { marketSize: 9000 })).toMatchObject({
    kernel: expect.stringContaining('--method paper'),
    simulations: expect.stringContaining('--method paper'),
    marketMultiple: "the market's size was given",
  });
});
