import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { boundConstraints, dot, seededRandom, seededStream, solveQuadraticProgram, sum } from '../src/index.js';

test('a bounded step meets the conditions of a minimum in its box', () => {
  const random = seededStream(4, 0);
  for (let trial = 0; trial < 200; trial++) {
    const root = Matrix.rand(6, 5, { random }).sub(0.5);
    const hessian = root.transpose().mmul(root);
    const [gradient, lower, upper] = [() => random() - 0.5, () => -random() * (random() < 0.7), random].map((draw) =>
      Array.from({ length: 5 }, draw),
    );
    const step = solveQuadraticProgram(
      hessian.to2DArray(),
      gradient,
      boundConstraints(
        [0, 0, 0, 0, 0],
        lower.map((least, k) => ({ lower: least, upper: upper[k] })),
      ),
    );
    step.forEach((x, k) => {
      const slope = gradient[k] + sum(step.map((y, j) => hessian.get(k, j) * y));
      expect(Math.min(Math.max(x - slope, lower[k]), upper[k])).toBeCloseTo(x, 7);
    });
  }
});

test('a limited step is as good as the best point of a grid', () => {
  const random = seededRandom(2);
  for (let trial = 0; trial < 20; trial++) {
    const cross = 1.8 * (random() - 0.5);
    const hessian = [
      [1, 2 * cross],
      [2 * cross, 4],
    ];
    const gradient = [0, 0].map(() => 6 * (random() - 0.5));
    const rows = [0, 0].map(() => Float64Array.from({ length: 6 }, () => random() - 0.5));
    const room = rows[0].map(() => 0.4 * random());
    const value = (y) =>
      dot(
        y,
        hessian.map((row) => dot(row, y)),
      ) /
        2 +
      dot(gradient, y);
    const isAllowed = ([a, b]) => room.every((most, i) => rows[0][i] * a + rows[1][i] * b >= -most - 1e-9);
    const grid = Array.from({ length: 101 ** 2 }, (_, i) => [(i % 101) / 25 - 2, Math.floor(i / 101) / 25 - 2]);
    const step = solveQuadraticProgram(hessian, gradient, { rows, slack: room });
    expect(isAllowed(step)).toBe(true);
    expect(value(step)).toBeLessThanOrEqual(Math.min(...grid.filter(isAllowed).map(value)) + 1e-9);
  }
});

test('more constraints may meet at the minimum than there are unknowns', () => {
  // x ≤ 1, y ≤ 1, x + y ≤ 2 and x ≤ 1 again, with the free minimum at (3, 3).
  const rows = [Float64Array.of(-1, 0, -1, -1), Float64Array.of(0, -1, -1, 0)];
  const step = solveQuadraticProgram(Matrix.eye(2).to2DArray(), [-3, -3], { rows, slack: Float64Array.of(1, 1, 2, 1) });
  expect(step).toEqual([expect.closeTo(1, 12), expect.closeTo(1, 12)]);
});
