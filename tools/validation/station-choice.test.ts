import { DEFAULTS, effectsOf, estimate, pointEffectsOf, settingsOf } from '@modeshare/bike-share';
import { bikeShareSystem, SYSTEM_SIZES } from '@modeshare/synthetic';
import { expect, test } from 'vitest';
import { CROWDED, ESTIMATORS, recover, simulate, SLOPES, SPREAD } from './station-choice.js';

const PAPER = settingsOf({ method: 'paper' }, {});

// The paper's Table 10 has spreads of about 0.5 and 1.4 for one data set. These are three of those, for a mean of three.
test.each(ESTIMATORS.slice(0, 3))("the paper's simulation is recovered: %s", { timeout: 120_000 }, (estimator) => {
  const design = estimator === 'time domain' ? SPREAD : { ...SPREAD, considered: 4 };
  const fits = [1, 2, 3].map((seed) => recover(simulate(seed, design), estimator));
  expect(fits.every(({ converged }) => converged)).toBe(true);
  [0.5, 1.4].forEach((spread, k) => {
    const mean = fits.reduce((total, { estimates }) => total + estimates[k], 0) / 3;
    expect(Math.abs(mean - SLOPES[k])).toBeLessThan((3 * spread) / Math.sqrt(3));
  });
});

// The far slope is still about a tenth too steep there, as docs/benchmarks.md says. The nearest four give a near slope of about 0.
test('where stations crowd, choice sets by distance recover the near slope, and both intervals cover', () => {
  const fits = [1, 2, 3].map((seed) => recover(simulate(seed, CROWDED), 'top states, by distance'));
  expect(fits.flatMap(({ converged, covers }) => [converged, ...covers])).not.toContain(false);
  const near = fits.reduce((total, { estimates }) => total + estimates[0], 0) / 3;
  expect(Math.abs(near - SLOPES[0])).toBeLessThan((3 * 0.5) / Math.sqrt(3));
});

test("a generated system's parameters, trips and losses are recovered from its counts", { timeout: 180_000 }, () => {
  const system = bikeShareSystem(SYSTEM_SIZES.small, 1);
  const { fit, usage, coefficients, unrestricted = coefficients, overidentification } = estimate(system, PAPER);
  for (const [name, truth] of Object.entries(system.truth.coefficients)) {
    const { estimate: found, stdError } = unrestricted[name];
    expect(Math.abs(found - truth), name).toBeLessThanOrEqual(3 * stdError);
  }
  expect(unrestricted['share.places.rail'].stdError).toBeLessThan(0.03);
  expect(overidentification.pValue).toBeGreaterThan(0.001);
  expect(Math.abs(usage.trips.aDay / system.truth.tripsADay - 1)).toBeLessThan(0.03);

  const { figures, neighbourUpliftSeen } = effectsOf(fit);
  expect(Math.abs(figures.lostADay.estimate / system.truth.lostADay - 1)).toBeLessThan(0.05);
  expect(Math.abs(figures.neighbourUplift.estimate - neighbourUpliftSeen.estimate)).toBeLessThan(
    3 * neighbourUpliftSeen.stdError,
  );
});

test("the nested model finds that system's plain logit, its threshold, its trips and its losses", () => {
  const system = bikeShareSystem({ stations: 60, radiusM: 1400, snapshots: 10 * 720, districtsAcross: 1 }, 1);
  const { fit, usage } = estimate(system, { ...DEFAULTS, gridM: 100 });
  expect(usage.stockOutBikes).toBe(5);
  expect(Math.abs(fit.nesting - 1)).toBeLessThan(3 * Math.sqrt(fit.covariance.at(-1).at(-1)));
  expect(Math.abs(usage.trips.aDay / system.truth.tripsADay - 1)).toBeLessThan(0.03);
  expect(Math.abs(pointEffectsOf(fit).lostADay / system.truth.lostADay - 1)).toBeLessThan(0.05);
});
