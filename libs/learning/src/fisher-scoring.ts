import { boundConstraints, clamp, dot, gramMatrix, levenbergMarquardt } from '@modeshare/numerics';
import { kalmanFilter, logLikelihood } from './kalman-filter.js';
import type { Problem } from './parameters.js';
import { Matrix } from 'ml-matrix';

const SEARCH = {
  /** On −2 × the log-likelihood. It leaves estimates within a sixtieth of a standard error. */
  tolerance: 2e-4,
  maxIterations: 300,
  /** Cautious, since the starts are far off and the likelihood has several maxima. */
  damping: { first: 1e-2, least: 1e-8, leastAfterFailure: 0, rise: 4, fall: 5 },
};
/** In units of each parameter's size. It keeps damped steps short where the data say nothing. */
const LEAST_INFORMATION = 1e-6;
const STEP = 1e-5;

export interface Maximum {
  theta: Float64Array;
  free: number[];
  logLikelihood: number;
  /** On the free parameters. */
  information: Matrix;
  converged: boolean;
}

/** Maximises the filter's likelihood within the parameters' bounds, by Fisher scoring with Marquardt's damping. */
export function maximiseByScoring(problem: Problem, start: Float64Array, free: number[]): Maximum {
  const parameters = free.map((k) => problem.at.parameters[k]);
  const evaluate = (theta: Float64Array): { theta: Float64Array; objective: number } => ({
    theta,
    objective: -2 * logLikelihood(kalmanFilter(problem, theta)),
  });
  const { point, model, status } = levenbergMarquardt(
    evaluate(start),
    ({ theta }) => {
      const { gradient, information } = scoreAndInformation(problem, theta, free);
      const values = free.map((k) => theta[k]);
      return {
        information,
        gradient: gradient.map((score) => -score),
        hessian: information.to2DArray(),
        scale: parameters.map(({ size }, f) => information.get(f, f) + LEAST_INFORMATION / size ** 2),
        constraints: boundConstraints(values, parameters),
        pointAfter(step: number[]) {
          const next = theta.slice();
          free.forEach((k, f) => (next[k] = clamp(values[f] + step[f], parameters[f])));
          return evaluate(next);
        },
      };
    },
    SEARCH,
  );
  const { information } = model;
  return {
    theta: point.theta,
    free,
    logLikelihood: -point.objective / 2,
    information,
    converged: status === 'converged',
  };
}

/** The score and the information, from those of the innovations and their variances (Harvey 1989, §3.4). */
export function scoreAndInformation(
  problem: Problem,
  theta: Float64Array,
  free: number[],
): { gradient: number[]; information: Matrix } {
  const { innovation, variance } = kalmanFilter(problem, theta);
  const n = innovation.length;
  const misfit = new Float64Array(2 * n);
  const spread = variance.map(Math.sqrt);
  for (let i = 0; i < n; i++)
    [misfit[i], misfit[n + i]] = [-innovation[i] / spread[i], (innovation[i] ** 2 / variance[i] - 1) / Math.SQRT2];
  const columns = free.map((k) => {
    const step = STEP * problem.at.parameters[k].size;
    const [up, down] = [step, -step].map((by) => kalmanFilter(problem, theta.with(k, theta[k] + by)));
    const column = new Float64Array(2 * n);
    for (let i = 0; i < n; i++) {
      column[i] = (up.innovation[i] - down.innovation[i]) / (2 * step * spread[i]);
      column[n + i] = (up.variance[i] - down.variance[i]) / (2 * step * Math.SQRT2 * variance[i]);
    }
    return column;
  });
  return { gradient: columns.map((column) => dot(column, misfit)), information: new Matrix(gramMatrix(columns)) };
}
