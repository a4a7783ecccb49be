import { hasRealData, realData } from '#testing';
import { expect, test } from 'vitest';
import { chicagoPrices, GROWING, simulated, trueValues } from './fuel-market.js';

test("simulated travellers' tastes and long run are recovered as transit grows and shocks persist, and the static model misses the long run", async () => {
  const { truth, fit } = await simulated(1, hasRealData ? await chicagoPrices(realData('fuel')) : undefined, GROWING);
  const [dynamic, still] = [fit({}), fit({ model: 'static' })];
  const errorsOff = ({ estimate, stdError }, value) => Math.abs(estimate - value) / stdError;
  expect(dynamic.converged).toBe(true);
  for (const [name, value] of Object.entries(trueValues(truth))) {
    expect(errorsOff(dynamic.coefficients[name], value), name).toBeLessThan(3);
    expect(dynamic.coefficients[name].stdError, name).toBeLessThan(0.2 * Math.abs(value));
  }
  ['car', 'transit'].forEach((mode, k) => {
    expect(errorsOff(dynamic.elasticities.fuel.longRun[mode], truth.longRunElasticities[k]), mode).toBeLessThan(3);
    expect(errorsOff(still.elasticities.fuel.longRun[mode], truth.longRunElasticities[k]), mode).toBeGreaterThan(3);
  });
}, 240_000);
