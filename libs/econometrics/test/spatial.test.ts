import { normal, seededRandom } from '@modeshare/numerics';
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { fitSpatial } from '../src/index.js';

const column = (rows, value) => Float64Array.from({ length: rows }, (_, row) => value(row));
const square = (rows, value) => new Matrix(Array.from({ length: rows }, (_, i) => column(rows, (j) => value(i, j))));

function scattered(rows, random) {
  const places = Array.from({ length: rows }, () => [random(), random()]);
  return (i, j) => Math.hypot(places[i][0] - places[j][0], places[i][1] - places[j][1]);
}

test('a mean with no cut-off is Student’s t test', () => {
  // The variance is 16.5, and t(4) has its 97.5% point at 2.776445.
  const { mean } = fitSpatial({
    outcome: Float64Array.of(1, 2, 4, 7, 11),
    regressors: { mean: column(5, () => 1) },
    distance: () => 1,
    cutoff: 0,
  });
  expect(mean.stdError).toBeCloseTo(Math.sqrt(16.5 / 5), 10);
  expect(mean.degreesOfFreedom).toBeCloseTo(4, 10);
  expect(mean.upper).toBeCloseTo(5 + 2.776445 * Math.sqrt(16.5 / 5), 5);
});

test('equal groups that lie far apart give the t test of the groups’ means', () => {
  // The means are 2, 5 and 11, whose variance is 21.
  const { mean } = fitSpatial({
    outcome: Float64Array.of(1, 3, 4, 6, 9, 13),
    regressors: { mean: column(6, () => 1) },
    distance: (i, j) => 100 * Math.abs((i >> 1) - (j >> 1)),
    cutoff: 10,
  });
  expect(mean.stdError).toBeCloseTo(Math.sqrt(21 / 3), 10);
  expect(mean.degreesOfFreedom).toBeCloseTo(2, 10);
});

test('a weighted fit agrees with the formulas in whole matrices, and drops a column that adds nothing', () => {
  const [rows, cutoff, random] = [25, 0.4, seededRandom(1)];
  const distance = scattered(rows, random);
  const [x, outcome, weights] = [() => normal(random), () => normal(random), () => 0.5 + random()].map((draw) =>
    column(rows, draw),
  );
  const regressors = { one: column(rows, () => 1), x, again: x.map((value) => 2 * value + 1) };
  const fit = fitSpatial({ outcome, regressors, weights, distance, cutoff });
  expect(Object.keys(fit)).toEqual(['one', 'x']);

  const root = Matrix.diag(weights.map(Math.sqrt));
  const [X, y] = [root.mmul(new Matrix([regressors.one, x]).transpose()), root.mmul(Matrix.columnVector(outcome))];
  const G = inverse(X.transpose().mmul(X)).mmul(X.transpose());
  const M = Matrix.eye(rows).sub(X.mmul(G));
  const K = square(rows, (i, j) => {
    const r = Math.min(1, distance(i, j) / cutoff);
    return ((1 - r) ** 2 * (2 + r)) / 2;
  });
  const omega = Matrix.eye(rows).add(K).div(2);
  ['one', 'x'].forEach((name, k) => {
    const g = G.getRowVector(k);
    const D = Matrix.diag(column(rows, (i) => g.get(0, i) / M.get(i, i)));
    const B = M.mmul(D).mmul(K).mmul(D).mmul(M);
    const BO = B.mmul(omega);
    const variance =
      (y.transpose().mmul(B).mmul(y).get(0, 0) * g.mmul(omega).mmul(g.transpose()).get(0, 0)) / BO.trace();
    expect(fit[name].estimate).toBeCloseTo(g.mmul(y).get(0, 0), 10);
    expect(fit[name].stdError).toBeCloseTo(Math.sqrt(variance), 10);
    expect(fit[name].degreesOfFreedom).toBeCloseTo(BO.trace() ** 2 / BO.mmul(BO).trace(), 8);
  });
});

test('intervals hold their coverage among 60 places that are alike, where those with no cut-off do not', () => {
  const [rows, samples, random] = [60, 500, seededRandom(2)];
  const distance = scattered(rows, random);
  // Neither the shape nor the strength of this correlation is that of the reference model.
  const root = new CholeskyDecomposition(square(rows, (i, j) => (i === j ? 1 : 0.8 * Math.exp(-distance(i, j) / 0.15))))
    .lowerTriangularMatrix;
  const field = () => Float64Array.from(root.mmul(Matrix.columnVector(column(rows, () => normal(random)))).to1DArray());
  const covered = [0, 0];
  for (let sample = 0; sample < samples; sample++) {
    const model = { outcome: field(), regressors: { one: column(rows, () => 1), x: field() }, distance };
    [0, 0.35].forEach(
      (cutoff, k) => (covered[k] += Number(fitSpatial({ ...model, cutoff }).x.pValue > 0.05) / samples),
    );
  }
  expect(covered[0]).toBeLessThan(0.9);
  expect(covered[1]).toBeGreaterThan(0.92);
  expect(covered[1]).toBeLessThan(0.98);
});
