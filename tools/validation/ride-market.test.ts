import { assumptionsOf, checkCounts } from '@modeshare/ride-hail';
import { describe, expect, test } from 'vitest';
import { recover, THICK, trueTastes } from './ride-market.js';

describe.each([
  ['quotes', true],
  ['trip records alone', false],
])('a simulated market, with prices from %s', async (_, useQuotes) => {
  const { truth, demand, markets, welfare } = await recover(1, THICK, { useQuotes });
  const { price, wait, luxury, capacity } = truth.tastes;
  const errorsOff = ({ estimate, stdError }, value) => Math.abs(estimate - value) / stdError;

  test('least squares is biased towards 0, and the instruments recover the tastes', () => {
    const { ols, fg2sls } = demand.pooled.estimates;
    expect(ols.price.upper).toBeLessThan(0.8 * price);
    expect(ols.wait.upper).toBeLessThan(0.9 * wait);
    for (const [name, value] of Object.entries({ price, wait, luxury, capacity }))
      expect(errorsOff(fg2sls[name], value), name).toBeLessThan(3);
    expect(fg2sls.price.stdError).toBeLessThan(0.15 * price);
    expect(errorsOff(checkCounts(markets, assumptionsOf({})).price, price)).toBeLessThan(3);
  });

  test("the log-sum, and the loss from a fee, are the riders' own", () => {
    const { logSum, scenario, appTripsADay } = welfare(trueTastes(truth));
    expect(appTripsADay * truth.days).toBeCloseTo(truth.appTrips, 0);
    expect(Math.abs((logSum!.aDay.estimate * truth.days) / truth.surplus - 1)).toBeLessThan(0.03);
    expect(Math.abs((-scenario!.surplusADay.estimate * truth.days) / truth.lossFromFee - 1)).toBeLessThan(0.005);
  });
});
