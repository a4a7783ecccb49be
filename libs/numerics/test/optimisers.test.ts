import { describe, expect, test } from 'vitest';
import {
  bisect,
  boundConstraints,
  dot,
  gramMatrix,
  levenbergMarquardt,
  lineSearch,
  maximiseByBfgs,
} from '../src/index.js';

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

/** `residualsAt` gives nothing where the problem is not defined. */
function leastSquares(residualsAt, start, { bounds = start.map(() => ({})), ...rule } = {}) {
  const evaluate = (x) => {
    const residuals = residualsAt(x);
    return residuals && { x, residuals, objective: dot(residuals, residuals) };
  };
  const linearise = ({ x, residuals }) => {
    const jacobian = x.map((own, k) => {
      const step = 1e-6 * (Math.abs(own) || 1);
      const [up, down] = [step, -step].map((by) => residualsAt(x.with(k, own + by)));
      return Float64Array.from(residuals, (_, i) => (up[i] - down[i]) / (2 * step));
    });
    return {
      gradient: jacobian.map((column) => dot(column, residuals)),
      hessian: gramMatrix(jacobian),
      constraints: boundConstraints(x, bounds),
      pointAfter: (step) => evaluate(x.map((own, k) => own + step[k])),
    };
  };
  return levenbergMarquardt(evaluate(start), linearise, { tolerance: 1e-16, maxIterations: 200, ...rule });
}

const rosenbrock = ([x, y]) => [10 * (y - x * x), 1 - x];

describe('Levenberg–Marquardt', () => {
  test("follows Rosenbrock's valley to (1, 1)", () => {
    expect(leastSquares(rosenbrock, [-1.2, 1])).toMatchObject({ status: 'converged', point: { x: near([1, 1], 7) } });
  });

  test.each([
    [500, 1e-4],
    [250, 5e-4],
  ])("gives NIST's certified values for Misra1a, from (%d, %d)", (...start) => {
    const pressure = [77.6, 114.9, 141.1, 190.8, 239.9, 289, 332.8, 378.4, 434.8, 477.3, 536.8, 593.1, 689.1, 760];
    const volume = [10.07, 14.73, 17.94, 23.93, 29.61, 35.18, 40.02, 44.82, 50.76, 55.05, 61.01, 66.4, 75.47, 81.78];
    const { point } = leastSquares(
      ([b1, b2]) => pressure.map((x, i) => b1 * (1 - Math.exp(-b2 * x)) - volume[i]),
      start,
    );
    expect([point.x[0], 1e4 * point.x[1], point.objective]).toEqual(
      near([238.94212918, 5.5015643181, 0.12455138894], 5),
    );
  });

  // From its first, (1, 1), the search ends on the plateau at a large b2.
  test("gives NIST's certified values for BoxBOD, from its second start", () => {
    const days = [1, 2, 3, 5, 7, 10];
    const demand = [109, 149, 149, 191, 213, 224];
    const residuals = ([b1, b2]) => days.map((day, i) => b1 * (1 - Math.exp(-b2 * day)) - demand[i]);
    const { point } = leastSquares(residuals, [100, 0.75], { relative: 1e-14 });
    expect([...point.x, point.objective]).toEqual(near([213.80940889, 0.54723748542, 1168.0088766], 4));
  });

  test('stops on a bound that cuts the valley, where y = x²', () => {
    const found = leastSquares(rosenbrock, [-1.2, 1], { bounds: [{ upper: 0.5 }, {}] });
    expect(found).toMatchObject({ status: 'converged', point: { x: near([0.5, 0.25], 7) } });
  });

  test('leaves a bound that it starts on, and leaves alone an unknown that changes nothing', () => {
    const found = leastSquares(([x]) => [x - 2], [0, 7], { bounds: [{ lower: 0 }, {}] });
    expect(found.point.x).toEqual(near([2, 7], 7));
  });

  test('shortens a step that leaves the domain', () => {
    // From 100, the whole step ends at −360.
    expect(leastSquares(([x]) => (x > 0 ? [Math.log(x)] : undefined), [100]).point.x).toEqual(near([1], 7));
  });

  test('stalls at a kink', () => {
    const { status, point } = leastSquares(([x]) => [1 + Math.abs(x)], [3], { noise: 1e-4, hasKinks: true });
    expect([status, point.x]).toEqual(['stalled', near([0], 2)]);
  });

  test('with no iterations, gives the start', () => {
    const found = leastSquares(rosenbrock, [-1.2, 1], { maxIterations: 0 });
    expect(found).toMatchObject({ status: 'out-of-iterations', point: { x: [-1.2, 1] } });
  });

  test('with no unknowns, has converged', () => {
    expect(leastSquares(() => [1], []).status).toBe('converged');
  });
});

test('BFGS finds the top of a quadratic', () => {
  const valueAt = ([x, y]) => -((x - 1) ** 2) - 2 * (y + 2) ** 2 - (x - 1) * (y + 2);
  const { point, converged } = maximiseByBfgs((x) => ({ x, value: valueAt(x), nearby: valueAt }), 2, 1e-6);
  expect([converged, point.x]).toEqual([true, near([1, -2], 3)]);
});

test('a line search gives the first length that is accepted, if any is', () => {
  const within = (tries) => lineSearch(Math.log2, (log) => log < -2, { tries });
  expect([within(4), within(3)]).toEqual([{ point: -3, length: 1 / 8 }, undefined]);
});

test('bisection finds √2', () => {
  expect(bisect((x) => x * x >= 2, 0, 2)).toBeCloseTo(Math.SQRT2, 14);
});
