import { assumptionsOf } from '@modeshare/ride-hail';
import { describe, expect, test } from 'vitest';
import { CORDON, recover, THICK, THIN, trueTastes } from './ride-market.js';

const errorsOff = ({ estimate, stdError }, value) => Math.abs(estimate - value) / stdError;

describe.each([
  ['quotes', true],
  ['trip records alone', false],
])('a simulated market, with prices from %s', async (_, useQuotes) => {
  const { truth, demand, welfare } = await recover(1, THICK, { useQuotes });
  const { price, wait, luxury, capacity } = truth.tastes;

  test('least squares is biased towards 0, and the instruments recover the tastes', () => {
    const { ols, fg2sls, counts } = demand.pooled.estimates;
    expect(ols.price.upper).toBeLessThan(0.8 * price);
    expect(ols.wait.upper).toBeLessThan(0.9 * wait);
    for (const [name, value] of Object.entries({ price, wait, luxury, capacity }))
      for (const fit of [fg2sls, counts]) expect(errorsOff(fit[name], value), name).toBeLessThan(3);
    expect(fg2sls.price.stdError).toBeLessThan(0.15 * price);
  });

  test("the log-sum, and the loss from a fee, are the riders' own", () => {
    const { logSum, scenario, appTripsADay } = welfare({
      tastes: trueTastes(truth),
      assumptions: assumptionsOf({ nesting: 1 }),
    });
    expect(appTripsADay * truth.days).toBeCloseTo(truth.appTrips, 0);
    expect(Math.abs((logSum!.aDay.estimate * truth.days) / truth.surplus - 1)).toBeLessThan(0.03);
    expect(Math.abs((-scenario!.surplusADay.estimate * truth.days) / truth.lossFromFee - 1)).toBeLessThan(0.005);
  });
});

describe('a nested market of thin cells, with a cordon charge', async () => {
  const { truth, demand, remarks, welfare } = await recover(1, THIN, { nesting: 0.5, ...CORDON });

  test('the counts recover the price coefficient where the log-odds do not, and total trips the nesting', () => {
    const { fg2sls, counts } = demand.pooled.estimates;
    expect([demand.estimator, fg2sls.price.upper < 0.1]).toEqual(['counts', true]);
    expect(errorsOff(counts.price, truth.tastes.price)).toBeLessThan(3);
    const { nesting } = welfare();
    expect([nesting.source, nesting.upper < 1]).toEqual(['estimated', true]);
    expect(errorsOff(nesting, 0.5)).toBeLessThan(3);
    expect(remarks.map(({ kind }) => kind)).not.toContain('taxis-apart');
  });

  test('with the true tastes, the charge does what it does to the riders who are really charged', () => {
    const { scenario, notices } = welfare({ tastes: trueTastes(truth), assumptions: assumptionsOf({ nesting: 0.5 }) });
    const over = (figure, own) => Math.abs(figure.estimate / own - 1);
    expect(over(scenario.feesADay, truth.feesPaid / truth.days)).toBeLessThan(0.02);
    expect(over(scenario.surplusADay, -truth.lossFromFee / truth.days)).toBeLessThan(0.02);
    expect(over(scenario.totalTripsChange, -truth.tripsGivenUp / (truth.appTrips + truth.taxiTrips))).toBeLessThan(
      0.06,
    );
    expect(notices.map(({ kind }) => kind)).toContain('fees-divide-districts');
  });
});

test("a warning says so where taxis are outside the apps' nest", async () => {
  const { remarks } = await recover(1, THIN, { nesting: 0.4, areTaxisApart: true });
  expect(remarks.map(({ kind }) => kind)).toContain('taxis-apart');
});
