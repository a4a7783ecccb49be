import { mapNumbers, quadraticForm, type WithNumbersAs } from '@modeshare/numerics';
import { tCritical } from './distributions.js';
import type { Coefficient } from './estimates.js';

/** An estimate with its 95% confidence interval. */
export type Interval = Pick<Coefficient, 'estimate' | 'stdError' | 'lower' | 'upper'>;

export function confidenceInterval(estimate: number, variance: number, degreesOfFreedom: number): Interval {
  const stdError = Math.sqrt(Math.max(0, variance));
  const margin = tCritical(0.025, degreesOfFreedom) * stdError;
  return { estimate, stdError, lower: estimate - margin, upper: estimate + margin };
}

/**
 * Figures of any shape with their intervals, by the delta method on forward differences. `moved` has the figures after each
 * of some small steps in the parameters, and `covariance` is the parameters', in units of those steps.
 */
export function deltaMethod<T>(
  figures: T,
  moved: T[],
  covariance: number[][],
  degreesOfFreedom: number,
): WithNumbersAs<T, Interval> {
  return mapNumbers(figures, moved, (estimate, others) => {
    const changes = others.map((other) => other - estimate);
    return confidenceInterval(estimate, quadraticForm(covariance, changes), degreesOfFreedom);
  });
}
