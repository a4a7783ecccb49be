import { livedWorld, USUAL_WORLD } from '@modeshare/synthetic';
import { expect, test } from 'vitest';
import { usageNotices } from '../src/history/notices.js';
import { otherThresholds, thresholdAt } from '../src/history/threshold.js';
import { usageOf } from '../src/history/usage.js';
import { DEFAULTS } from '../src/index.js';

const usageIn = (world, seed = 1) =>
  usageOf(
    { history: livedWorld({ ...USUAL_WORLD, stations: 12, days: 7, snapshotMinutes: 5, ...world }, seed).history },
    DEFAULTS,
  );

test.each([1, 2])('where every bike can be taken, the threshold is 0 after %d days', (days) => {
  for (const seed of [1, 2, 3]) {
    const usage = usageIn({ days }, seed);
    expect(usage.stockOutBikes).toBe(0);
    expect(usageNotices(usage, false, DEFAULTS).some(({ kind }) => kind === 'assumed-threshold')).toBe(days === 1);
  }
});

test('the threshold is the number of broken bikes, and one low ratio above usual ones does not raise it', () => {
  expect(usageIn({ brokenBikes: 2 }).stockOutBikes).toBe(2);
  expect(thresholdAt([0.2, 1, 1, 1, 1, 1, 1, 0.4], 0.5)).toBe(1);
});

test("one day does not rule out the paper's threshold", () => {
  expect(otherThresholds(usageIn({ days: 1 }))).toEqual([5]);
});
