import { normal, seededRandom } from '@modeshare/numerics';
import { CholeskyDecomposition, determinant, Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { kalmanFilter, logLikelihood, kalmanSmoother } from '../src/kalman-filter.js';
import { marketOf } from '../src/market.js';
import { ParameterIndex } from '../src/parameters.js';
import { scoreAndInformation } from '../src/fisher-scoring.js';
import { SimulatedLikelihood } from '../src/simulated-likelihood.js';

const [WEEKS, SIZE, MEANS] = [4, 400, { prior: -1.5, truth: -0.5 }];
const random = seededRandom(1);
const rows = Array.from({ length: 2 * WEEKS }, (_, row) => row);
const panel = {
  periods: Array.from({ length: WEEKS }, (_, at) => ({ at, label: String(at) })),
  products: ['Taxi', 'App'],
  firstRow: Int32Array.from({ length: WEEKS + 1 }, (_, t) => 2 * t),
  period: Int32Array.from(rows, (row) => row >> 1),
  product: Int32Array.from(rows, (row) => row % 2),
  price: Float64Array.from(rows, () => Math.exp(0.2 * normal(random))),
  quantity: Float64Array.from(rows, (row) =>
    Math.round((row % 2 ? 30 + 3 * row : 100) * Math.exp(0.1 * normal(random))),
  ),
  characteristics: [],
  pricing: [],
};
const market = marketOf(panel, new Float64Array(WEEKS).fill(SIZE), '');
const at = new ParameterIndex(market);
const problem = { market, at, learns: true };
const [priorVariance, signalVariance, shockVariance, errorVariance, onQuality, onShock] = [
  0.3, 20, 0.05, 0.04, 0.1, 0.3,
];
const theta = new Float64Array(at.parameters.length);
const [own] = at.learners;
for (const [k, value] of [
  [own.prior, MEANS.prior],
  [own.truth, MEANS.truth],
  [own.logPriorVariance, Math.log(priorVariance)],
  [own.logHalfway, Math.log(signalVariance / priorVariance)],
  [at.outside, 1],
  [at.price, -0.1],
  [at.logShockVariance, Math.log(shockVariance)],
  [at.policy.logVariance, Math.log(errorVariance)],
  [at.policy.quality, onQuality],
  [at.policy.shock, onShock],
])
  theta[k] = value;

/** The joint normal distribution of every log-odds and log price, from eq. 5 as the paper writes it, with κ = 1. */
function joint() {
  const before = (row) => rows.filter((r) => r % 2 && r < row - 1).reduce((total, r) => total + panel.quantity[r], 0);
  const weight = (row) => (row % 2) * (priorVariance / (priorVariance * before(row) + signalVariance));
  const quality = (row) => (row % 2) * (MEANS.prior + weight(row) * before(row) * (MEANS.truth - MEANS.prior));
  const between = (a, b) => weight(a) * weight(b) * signalVariance * before(Math.min(a, b));
  const seen = rows.flatMap((row) => [
    {
      row,
      onQuality: 1,
      onShock: 1,
      own: 1 / panel.quantity[row],
      rest: market.logOdds[row] + 1 + 0.1 * market.price.values[row],
    },
    { row, onQuality, onShock, own: errorVariance, rest: market.logPrice[row] },
  ]);
  const covariance = new Matrix(
    seen.map((a) =>
      seen.map(
        (b) =>
          between(a.row, b.row) * (a.onQuality * b.onQuality) +
          (a.row === b.row ? shockVariance * (a.onShock * b.onShock) : 0) +
          (a === b ? a.own : 0),
      ),
    ),
  );
  const misfit = Matrix.columnVector(seen.map((one) => one.rest - one.onQuality * quality(one.row)));
  const factor = new CholeskyDecomposition(covariance);
  const weighted = factor.solve(misfit);
  return {
    logLikelihood:
      -misfit.dot(weighted) / 2 -
      factor.lowerTriangularMatrix.diag().reduce((total, one) => total + Math.log(one * Math.sqrt(2 * Math.PI)), 0),
    quality: rows.map(
      (row) =>
        quality(row) + Matrix.columnVector(seen.map((one) => one.onQuality * between(row, one.row))).dot(weighted),
    ),
    shock: rows.map((row) =>
      Matrix.columnVector(seen.map((one) => (one.row === row ? shockVariance * one.onShock : 0))).dot(weighted),
    ),
  };
}

test("with no aversion to risk, the filter's likelihood and smoothed states are those of the joint distribution", () => {
  const [expected, { quality, shock }] = [joint(), kalmanSmoother(problem, theta)];
  expect(logLikelihood(kalmanFilter(problem, theta))).toBeCloseTo(expected.logLikelihood, 10);
  expect([...quality]).toEqual(expected.quality.map((value) => expect.closeTo(value, 10)));
  expect([...shock]).toEqual(
    expected.shock.map((value, row) => expect.closeTo(value - expected.shock[row - (row % 2)], 10)),
  );
});

test('the simulated likelihood is eq. 23, written out', () => {
  const [kernel, draws, risk, random] = [4, [0, 1, 2], 0.05, seededRandom(2)];
  const signals = draws.map(() => panel.periods.map(() => normal(random)));
  const shocks = rows.map(() => draws.map(() => Math.sqrt(shockVariance) * normal(random)));
  const average = (valueOf) => draws.reduce((total, draw) => total + valueOf(draw), 0) / draws.length;
  const density = (errors, covariance) =>
    Math.exp(-errors.dot(solve(covariance, errors)) / 2) / (2 * Math.PI * Math.sqrt(determinant(covariance)));

  const expected = average((s) => {
    let [product, heard, trips] = [1, 0, 0];
    for (let t = 0; t < WEEKS; t++) {
      const sold = [...panel.quantity.subarray(2 * t, 2 * t + 2)];
      const quality = [
        0,
        (priorVariance * heard + signalVariance * MEANS.prior) / (priorVariance * trips + signalVariance),
      ];
      const variance = [0, 1 / (1 / priorVariance + trips / signalVariance)];
      const sampling = new Matrix(
        sold.map((a, i) => sold.map((b, j) => kernel * ((i === j ? a : 0) - (a * b) / SIZE))),
      );
      product *= average((r) => {
        const odds = quality.map((one, j) =>
          Math.exp(
            one - risk * (one ** 2 + variance[j]) - 0.1 * market.price.values[2 * t + j] + shocks[2 * t + j][r] - 1,
          ),
        );
        const inSales = odds.map((one, j) => (SIZE * one) / (1 + odds[0] + odds[1]) - sold[j]);
        const inPrices = quality.map(
          (one, j) => onQuality * one + onShock * shocks[2 * t + j][r] - market.logPrice[2 * t + j],
        );
        return (
          density(Matrix.columnVector(inSales), sampling) *
          density(Matrix.columnVector(inPrices), Matrix.eye(2).mul(kernel ** 2 * errorVariance))
        );
      });
      heard += sold[1] * (MEANS.truth + signals[s][t] * Math.sqrt(signalVariance / sold[1]));
      trips += sold[1];
    }
    return product;
  });
  const simulated = new SimulatedLikelihood(problem, kernel, draws.length, seededRandom(2));
  expect(simulated.evaluate(theta.with(at.risk, risk)).logLikelihood).toBeCloseTo(Math.log(expected), 9);
});

test('the score is the slope of the likelihood', () => {
  const [averse, free] = [
    theta.with(at.risk, 0.05),
    at.free({ learns: true, isRiskFree: true, hasCommonShocks: true }),
  ];
  const heightAt = (k, by) => logLikelihood(kalmanFilter(problem, averse.with(k, averse[k] + by)));
  expect(scoreAndInformation(problem, averse, free).gradient).toEqual(
    free.map((k) => expect.closeTo((heightAt(k, 1e-6) - heightAt(k, -1e-6)) / 2e-6, 4)),
  );
});

test('the paths that are said to count give the whole simulated likelihood, close by too', () => {
  const simulated = new SimulatedLikelihood(problem, 0.05, 40, seededRandom(3));
  const { influential } = simulated.evaluate(theta);
  expect(influential.length).toBeLessThan(40);
  const near = theta.map((value) => value + 1e-4);
  expect(simulated.evaluate(near, influential).logLikelihood).toBeCloseTo(simulated.evaluate(near).logLikelihood, 9);
});
