import { dot, mean, normal, seededRandom } from '@modeshare/numerics';
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { PersistentErrors } from '../src/index.js';

function autoregression(length, persistence, random) {
  let level = normal(random) / Math.sqrt(1 - persistence ** 2);
  return Float64Array.from({ length }, () => (level = persistence * level + normal(random)));
}

/** The weights that give the least-squares slope. */
function slopeWeights(x) {
  const centred = x.map((own) => own - mean(x));
  return centred.map((own) => own / dot(centred, centred));
}

test('with many periods and gaps, it nears what the true covariance gives', () => {
  const random = seededRandom(1);
  const periods = Array.from({ length: 400 }, (_, t) => t).filter(() => random() < 0.7);
  const [x, errors] = [0.9, 0.7]
    .map((own) => autoregression(400, own, random))
    .map((all) => Float64Array.from(periods, (t) => all[t]));
  const outcome = x.map((own, t) => 2 + 0.5 * own + errors[t]);
  const fit = PersistentErrors.of({
    outcome,
    regressors: { constant: x.map(() => 1), x, twice: x.map((own) => 2 * own) },
    periods,
  });

  const covariance = new Matrix(periods.map((s) => periods.map((t) => 0.7 ** Math.abs(s - t) / (1 - 0.7 ** 2))));
  const design = new Matrix([...x].map((own) => [1, own]));
  const weighted = design.transpose().mmul(inverse(covariance));
  const ofEstimates = inverse(weighted.mmul(design));
  const exact = {
    estimate: ofEstimates.mmul(weighted).mmul(Matrix.columnVector(outcome)).get(1, 0),
    stdError: Math.sqrt(ofEstimates.get(1, 1)),
  };
  const { names, coefficients } = fit.estimates();
  expect(names).toEqual(['constant', 'x']);
  expect(Math.abs(coefficients.x.estimate - exact.estimate)).toBeLessThan(exact.stdError / 3);
  expect(Math.abs(coefficients.x.stdError / exact.stdError - 1)).toBeLessThan(0.15);

  const weights = slopeWeights(x);
  const ofLeastSquares = Math.sqrt(dot(weights, covariance.mmul(Matrix.columnVector(weights)).to1DArray()));
  expect(Math.abs(fit.coefficientOf(0, weights).stdError / ofLeastSquares - 1)).toBeLessThan(0.25);
});

test.each([0, 0.75])('in six years with a persistence of %d, the interval of least squares covers', (persistence) => {
  const random = seededRandom(2);
  const x = autoregression(72, 0.95, random);
  const covered = Array.from({ length: 300 }, () => {
    const outcome = autoregression(72, persistence, random);
    const fit = PersistentErrors.of({ outcome, regressors: { constant: x.map(() => 1), x }, periods: [...x.keys()] });
    const { lower, upper } = fit.coefficientOf(dot(slopeWeights(x), outcome), slopeWeights(x));
    return Number(lower < 0 && upper > 0);
  });
  expect([mean(covered) >= 0.9, mean(covered) <= 0.98]).toEqual([true, true]);
});

test('too few periods give nothing', () => {
  const x = Float64Array.of(1, 2, 4, 8);
  expect(
    PersistentErrors.of({ outcome: x, regressors: { constant: x.map(() => 1), x }, periods: [0, 1, 2, 3] }),
  ).toBeUndefined();
});
