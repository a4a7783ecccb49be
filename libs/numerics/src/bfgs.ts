import { Matrix } from 'ml-matrix';
import { dot } from './conjugate-gradients.js';
import { lineSearch } from './line-search.js';

const MAX_ITERATIONS = 400;
const DIFFERENCE = 1e-4;
/** Armijo's condition: a step must gain this share of what its slope predicts. */
const SUFFICIENT_GAIN = 1e-4;

/** A function's value at a point, and a quicker way to its values close by. */
export interface Evaluated {
  x: number[];
  value: number;
  nearby(x: number[]): number;
}

/**
 * Maximises a function of variables that start at 0 and have a scale of about 1, by BFGS on forward differences. It stops
 * once three steps in a row each gain less than the tolerance.
 */
export function maximiseByBfgs<Point extends Evaluated>(
  evaluate: (x: number[]) => Point,
  size: number,
  tolerance: number,
): { point: Point; converged: boolean } {
  const gradientAt = ({ x, value, nearby }: Point): number[] =>
    x.map((own, k) => (nearby(x.with(k, own + DIFFERENCE)) - value) / DIFFERENCE);
  let point = evaluate(new Array<number>(size).fill(0));
  let gradient = gradientAt(point);
  let inverseHessian = Matrix.eye(size).div(Math.max(1, Math.hypot(...gradient)));
  for (let iteration = 0, smallGains = 0; iteration < MAX_ITERATIONS; iteration++) {
    const direction = inverseHessian.mmul(Matrix.columnVector(gradient)).to1DArray();
    const slope = dot(direction, gradient);
    const next = lineSearch(
      (length) => evaluate(point.x.map((own, k) => own + length * direction[k])),
      ({ value }, length) => value >= point.value + SUFFICIENT_GAIN * length * slope,
      { tries: 15, divisor: 3 },
    );
    if (!next) return { point, converged: slope < tolerance };
    smallGains = next.point.value - point.value < tolerance ? smallGains + 1 : 0;
    if (smallGains === 3) return { point: next.point, converged: true };

    const nextGradient = gradientAt(next.point);
    const step = Matrix.columnVector(direction).mul(next.length);
    const change = Matrix.columnVector(gradient.map((one, k) => one - nextGradient[k]));
    const curvature = step.dot(change);
    if (curvature > 0) {
      const turn = Matrix.eye(size).sub(step.mmul(change.transpose()).div(curvature));
      inverseHessian = turn.mmul(inverseHessian).mmul(turn.transpose()).add(step.mmul(step.transpose()).div(curvature));
    }
    [point, gradient] = [next.point, nextGradient];
  }
  return { point, converged: false };
}
