import { estimate, marketsOf, reducedForm, settingsOf } from '@modeshare/fuel-price';
import { mean } from '@modeshare/numerics';
import { expect, test } from 'vitest';
import { COUNT_WORLDS, countsIn, logitCity } from './fuel-worlds.js';

const covers = ({ lower, upper }, truth) => Number(lower <= truth && truth <= upper);

test('with persistent shocks the intervals cover, where those clustered by month do not', () => {
  const fits = Array.from({ length: 40 }, (_, k) => {
    const { series } = reducedForm(
      countsIn(COUNT_WORLDS['persistent shocks'], k + 1),
      settingsOf({}, { lagMonths: 0 }),
    );
    return series[0].regressions[1].fit;
  });
  expect(mean(fits.map((fit) => covers(fit, 0.1)))).toBeGreaterThanOrEqual(0.85);
  expect(
    mean(fits.map(({ estimate, clusteredError }) => Number(Math.abs(estimate - 0.1) < 2 * clusteredError))),
  ).toBeLessThan(0.75);
});

test("growth passes for a long run by the paper's method alone", () => {
  const errors = [1, 2, 3, 4].map((seed) => {
    const { data, elasticity } = logitCity(seed);
    const [robust, paper] = ['robust', 'paper'].map((method) => {
      const settings = settingsOf({ method, model: 'no-random-coefficient' }, {});
      return estimate(marketsOf(data, settings).markets, settings).row.elasticities.fuel.longRun.transit;
    });
    expect(Math.abs(robust.estimate - elasticity)).toBeLessThan(3 * robust.stdError);
    return [robust, paper].map(({ estimate }) => Math.abs(estimate - elasticity));
  });
  expect(mean(errors.map(([, paper]) => paper))).toBeGreaterThan(3 * mean(errors.map(([robust]) => robust)));
});
