import type { Notice } from '@modeshare/diagnostics';
import type { Matrix } from 'ml-matrix';
import type { Collinear } from '../linear/collinearity.js';
import type { DroppedRows } from '../sample/sample.js';
import { chiSquareTail, fTail, tCritical, tTail } from './distributions.js';

export interface Coefficient {
  estimate: number;
  stdError: number;
  /** t, or z where the estimator's theory is asymptotic. */
  statistic: number;
  /** Two-sided. */
  pValue: number;
  /** The 95% confidence interval. */
  lower: number;
  upper: number;
}

export interface Estimates {
  /** The order of the covariance's rows and columns. Dropped columns are absent. */
  names: string[];
  coefficients: Record<string, Coefficient>;
  covariance: number[][];
  /** Of the t statistics. Infinite for z statistics. */
  degreesOfFreedom: number;
}

/** What every estimator returns. */
export interface Fit extends Estimates {
  /** The rows used. */
  n: number;
  dropped: DroppedRows;
  collinear: Collinear[];
  /** How many clusters there are of each kind. */
  clusters: Record<string, number>;
  /** Of errors that allow for serial correlation. */
  lags?: number;
  notices: Notice[];
}

/** False where the figures are not those of the best fit. */
export function isConverged({ notices }: Fit): boolean {
  return !notices.some(({ kind }) => kind === 'not-converged' || kind === 'separation');
}

/** An F test, or with no `df2` a χ² test. */
export interface Test {
  statistic: number;
  df1: number;
  df2?: number;
  pValue: number;
}

export function estimatesOf(
  names: string[],
  values: number[],
  covariance: Matrix,
  degreesOfFreedom: number,
): Estimates {
  const reach = tCritical(0.025, degreesOfFreedom);
  const coefficients = values.map((estimate, j): [string, Coefficient] => {
    const stdError = Math.sqrt(covariance.get(j, j));
    const statistic = estimate / stdError;
    const pValue = 2 * tTail(Math.abs(statistic), degreesOfFreedom);
    const margin = reach * stdError;
    return [names[j], { estimate, stdError, statistic, pValue, lower: estimate - margin, upper: estimate + margin }];
  });
  return {
    names,
    coefficients: Object.fromEntries(coefficients),
    covariance: covariance.to2DArray(),
    degreesOfFreedom,
  };
}

/** From the sums of squares that the tested columns explain and that the whole model leaves. */
export function fTest(explained: number, df1: number, left: number, df2: number): Test {
  const statistic = explained / df1 / (left / df2);
  return { statistic, df1, df2, pValue: fTail(statistic, df1, df2) };
}

export function chiSquareTest(statistic: number, df1: number): Test {
  return { statistic, df1, pValue: chiSquareTail(statistic, df1) };
}
