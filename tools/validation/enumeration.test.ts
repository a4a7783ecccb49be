import { expect, test } from 'vitest';
import { contest, shortfall } from './enumeration.js';

// The benchmark runs many more cities than there is time for here.
test.each(['full', 'paper'])(
  'on cities small enough to try every plan, the search finds the best, and the bound is above it: %s',
  (preset) => {
    const contests = Array.from({ length: 10 }, (_, i) => contest(i + 1, preset));
    expect(contests.filter(({ capBinds }) => capBinds).length).toBeGreaterThan(2);
    expect(contests.filter(({ keepsLimits }) => !keepsLimits)).toEqual([]);
    expect(contests.filter(({ boundGain, bestGain }) => boundGain < bestGain)).toEqual([]);
    expect(contests.filter((one) => shortfall(one) > 0.01)).toEqual([]);
    expect(contests.filter((one) => shortfall(one) === 0).length).toBe(contests.length);
  },
  600_000,
);

test.each([
  [101, 'paper'],
  [167, 'full'],
])(
  'the search goes on to a best plan that it did not expect, in town %i: %s',
  (seed, preset) => {
    expect(shortfall(contest(seed, preset))).toBe(0);
  },
  60_000,
);
