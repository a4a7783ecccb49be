import { tCritical, type Estimates } from '@modeshare/econometrics';
import type { IntervalFigures } from '@modeshare/figures';

/**
 * β / α, with Fieller's interval, which unlike the delta method's allows for α being near 0. There is none unless α is
 * above 0 at the 5% level, since the interval would have no ends.
 */
export function valueOfTime(
  { names, coefficients, covariance, degreesOfFreedom }: Estimates,
  ending = '',
): IntervalFigures | undefined {
  const [a, b] = ['price', 'wait'].map((stem) => names.indexOf(stem + ending));
  const [alpha, beta] = [a, b].map((j) => coefficients[names[j]].estimate);
  const t2 = tCritical(0.025, degreesOfFreedom) ** 2;
  const curve = alpha ** 2 - t2 * covariance[a][a];
  if (!(alpha > 0 && curve > 0)) return undefined;
  const middle = (alpha * beta - t2 * covariance[a][b]) / curve;
  const reach = Math.sqrt(Math.max(0, middle ** 2 - (beta ** 2 - t2 * covariance[b][b]) / curve));
  const estimate = beta / alpha;
  const variance = covariance[b][b] - 2 * estimate * covariance[a][b] + estimate ** 2 * covariance[a][a];
  return { estimate, stdError: Math.sqrt(variance) / alpha, lower: middle - reach, upper: middle + reach };
}
