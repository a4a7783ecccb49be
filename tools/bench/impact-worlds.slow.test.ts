import { expect, test } from 'vitest';
import { DRIFTING, tryWorld, WORLDS } from './impact-worlds.js';

// The benchmark has more worlds and runs. With 100, a true 95% falls below 88% less than once in 500.
test.each([
  '1 of 20 opens, and noise is uneven',
  '5 of 20 open, with 8 cyclists a month, as counts',
  '3 of 12 corridors of 4 open, clustered',
])('%s: the intervals cover, and few runs warn', (name) => {
  const { covered, eventsCovered, errorRatio, warned } = tryWorld(WORLDS[name], 100);
  expect(Math.min(covered, eventsCovered)).toBeGreaterThanOrEqual(0.88);
  expect(Math.abs(Math.log(errorRatio))).toBeLessThan(0.25);
  expect(warned).toBeLessThan(0.1);
});

test('a drift brings the warning, and the range still covers', () => {
  const { warned, inRange } = tryWorld(DRIFTING['5 of 20 open, and drift by 10% a year'], 30);
  expect(Math.min(warned, inRange)).toBeGreaterThan(0.8);
});
