import { tCritical, type Estimates } from '@modeshare/econometrics';
import type { IntervalFigures } from '@modeshare/figures';
import { mapNumbers, sum, type WithNumbersAs } from '@modeshare/numerics';

/** In standard errors. */
const STEP = 1e-3;

/** Figures of any shape with their 95% intervals, by the delta method. */
export function withErrors<T>(
  { values, covariance, degreesOfFreedom }: Pick<Estimates, 'covariance' | 'degreesOfFreedom'> & { values: number[] },
  figuresAt: (values: number[]) => T,
): WithNumbersAs<T, IntervalFigures> {
  const steps = values.map(
    (value, k) => Math.min(STEP * Math.sqrt(covariance[k][k]), 1e-3 * Math.max(1, Math.abs(value))) || 1e-9,
  );
  const moved = values.map((value, k) => figuresAt(values.with(k, value + steps[k])));
  const reach = tCritical(0.025, degreesOfFreedom);
  return mapNumbers(figuresAt(values), moved, (estimate, others) => {
    const slopes = others.map((other, k) => (other - estimate) / steps[k]);
    const stdError = Math.sqrt(
      Math.max(0, sum(slopes.flatMap((a, i) => slopes.map((b, j) => a * b * covariance[i][j])))),
    );
    return { estimate, stdError, lower: estimate - reach * stdError, upper: estimate + reach * stdError };
  });
}
