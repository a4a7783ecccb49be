import { tCritical } from '@modeshare/econometrics';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { marketAt, type Market } from './market.js';

/** In standard errors. */
const STEP = 0.1;

/** With its 95% confidence interval. */
export interface Interval {
  estimate: number;
  stdError: number;
  lower: number;
  upper: number;
}

/**
 * The delta method, by finite differences: the variance of each figure of a market, from that of the parameters. Today's
 * use is held as it was seen.
 */
export function variancesOf(market: Market, figuresOf: (market: Market) => number[], figures: number[]): number[] {
  const covariance = new Matrix(market.fit.covariance);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    covariance.add(covariance.transpose()).div(2),
    { assumeSymmetric: true },
  );
  const variances = figures.map(() => 0);
  realEigenvalues.forEach((variance, d) => {
    if (variance < 1e-10) return;
    // A share that is barely known would leave its bounds in a step.
    const step = Math.min(STEP, 0.02 / Math.sqrt(variance));
    const moved = market.parameters.map((value, k) => value + step * Math.sqrt(variance) * eigenvectorMatrix.get(k, d));
    figuresOf(marketAt(market, moved, market)).forEach(
      (figure, f) => (variances[f] += ((figure - figures[f]) / step) ** 2),
    );
  });
  return variances;
}

export function intervalOf({ fit }: Pick<Market, 'fit'>, estimate: number, variance: number): Interval {
  const stdError = Math.sqrt(variance);
  const margin = tCritical(0.025, fit.degreesOfFreedom) * stdError;
  return { estimate, stdError, lower: estimate - margin, upper: estimate + margin };
}
