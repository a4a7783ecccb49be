import { median } from '@modeshare/numerics';
import { HISTORY_SIZES } from '@modeshare/synthetic';
import { beforeAll, describe, expect, test } from 'vitest';
import { pastsOf, rejects, shareWhere } from './generated-backtests.js';

const SIZE = { ...HISTORY_SIZES.small, pairs: 320 };
let cities;
beforeAll(async () => {
  cities = await Promise.all([1, 2].map((seed) => pastsOf({ size: SIZE, seed, preset: 'paper' })));
});

// Of 120 pasts, a test at the 5% level rejects in 12% or more about once in a thousand times.
describe.each(['zone', 'counter'])('on generated cities, by %s', (by) => {
  const pasts = (causes, each) => cities.flatMap((city) => city(by, causes, each));

  test('it finds a true effect, at about its size, and none of the placebo', () => {
    const all = pasts({ effect: 2 }, 20);
    expect(shareWhere(all, ({ finding }) => finding === 'effect')).toBeGreaterThan(0.6);
    const size = median(all.map(({ coefficients }) => coefficients.forecast.estimate));
    expect(Math.abs(Math.log2(size))).toBeLessThan(1);
    expect(shareWhere(all, ({ coefficients }) => rejects(coefficients.placebo))).toBeLessThan(0.2);
  });

  test('it finds none where there is none', () => {
    const all = pasts({ effect: 0 }, 60);
    for (const term of ['forecast', 'placebo'])
      expect(shareWhere(all, ({ coefficients }) => rejects(coefficients[term]))).toBeLessThan(0.12);
  });
});
