import { clamp, dot, normal, type Random } from '@modeshare/numerics';
import { kalmanFilter, logLikelihood } from './kalman-filter.js';
import type { ParameterIndex, Problem } from './parameters.js';
import type { Maximum } from './fisher-scoring.js';
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';

/** A parameter is not identified if those before it leave less than this share of its information. */
const LEAST_OWN_SHARE = 1e-9;
const WARM_UP = 1500;
const STEPS_A_DRAW = 60;

export interface Uncertainty {
  /** The free parameters that are identified and within their bounds. */
  estimated: number[];
  unidentified: number[];
  /** Times its transpose, the covariance of the `estimated`. */
  root: Matrix;
}

export function uncertaintyOf({ parameters }: ParameterIndex, { theta, free, information }: Maximum): Uncertainty {
  const unit = information.diag().map((one) => (one > 0 ? 1 / Math.sqrt(one) : 0));
  const scaled = Matrix.columnVector(unit).mmul(Matrix.rowVector(unit)).mul(information);
  const factorOf = (some: number[]): Matrix =>
    new CholeskyDecomposition(scaled.selection(some, some)).lowerTriangularMatrix;
  const [kept, unidentified]: number[][] = [[], []];
  free.forEach((k, f) => {
    const { lower, upper, size } = parameters[k];
    if (Math.min(theta[k] - lower, upper - theta[k]) < 1e-9 * size) return;
    if (factorOf([...kept, f]).get(kept.length, kept.length) ** 2 > LEAST_OWN_SHARE) kept.push(f);
    else unidentified.push(k);
  });
  return {
    estimated: kept.map((f) => free[f]),
    unidentified,
    root: inverse(factorOf(kept))
      .transpose()
      .mulColumnVector(kept.map((f) => unit[f])),
  };
}

/** Moves the estimated parameters by `root` times a vector, and keeps them within their bounds if `clamped`. */
export function moved(
  { parameters }: ParameterIndex,
  theta: Float64Array,
  { estimated, root }: Uncertainty,
  by: number[],
  clamped = true,
): Float64Array {
  const next = theta.slice();
  estimated.forEach((k, f) => {
    next[k] += dot(root.getRow(f), by);
    if (clamped) next[k] = clamp(next[k], parameters[k]);
  });
  return next;
}

/**
 * Parameters in proportion to their likelihood, by a Metropolis walk. The likelihood has curved ridges, off which draws
 * from a normal approximation would fall.
 */
export function metropolisDraws(
  problem: Problem,
  from: Maximum,
  uncertainty: Uncertainty,
  draws: number,
  random: Random,
): Float64Array[] {
  const { parameters } = problem.at;
  let [theta, height, stride] = [from.theta, from.logLikelihood, 1 / Math.sqrt(uncertainty.estimated.length)];
  const drawn: Float64Array[] = [];
  for (let step = -WARM_UP; drawn.length < draws; step++) {
    const by = uncertainty.estimated.map(() => stride * normal(random));
    const next = moved(problem.at, theta, uncertainty, by, false);
    const isAllowed = parameters.every(({ lower, upper }, k) => next[k] >= lower && next[k] <= upper);
    const nextHeight = isAllowed ? logLikelihood(kalmanFilter(problem, next)) : -Infinity;
    const isTaken = Math.log(random()) < nextHeight - height;
    if (isTaken) [theta, height] = [next, nextHeight];
    // Toward taking a quarter of the steps.
    if (step < 0) stride *= Math.exp(0.02 * (Number(isTaken) - 0.25));
    else if (step % STEPS_A_DRAW === 0) drawn.push(theta);
  }
  return drawn;
}
