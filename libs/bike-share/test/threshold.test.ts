import { expect, test } from 'vitest';
import { otherThresholds, thresholdAt } from '../src/history/threshold.js';

test('one low ratio above usual ones does not raise the threshold', () => {
  expect(thresholdAt([0.2, 1, 1, 1, 1, 1, 1, 0.4], 0.5)).toBe(1);
});

test.each([
  [[1, 1, 1, 1, 1], 0, 'nested', [], [5]],
  [[0, 0.6, 1, 1, 1], 1, 'nested', [2], [5]],
  [[0.3, 0.5, 0.6, 0.7, 0.75], 1, 'nested', [0, 5], []],
  [[1, 1, 1, 1, 1], 5, 'paper', [0], []],
])(
  'with use of %j at low stock and a threshold of %d, the %s range has %j and not %j',
  (lowStockUse, stockOutBikes, method, kept, ruledOut) => {
    const others = otherThresholds({ lowStockUse, stockOutBikes, isThresholdUntold: false }, method);
    const those = (wanted) => others.filter(({ isRuledOut }) => isRuledOut === wanted).map(({ bikes }) => bikes);
    expect([those(false), those(true)]).toEqual([kept, ruledOut]);
  },
);
