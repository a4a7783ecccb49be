import { expect, test } from 'vitest';
import { thresholdAt } from '../src/history/threshold.js';

test('one low ratio above usual ones does not raise the threshold', () => {
  expect(thresholdAt([0.2, 1, 1, 1, 1, 1, 1, 0.4], 0.5)).toBe(1);
});
