import { someOf, warning, type Notice } from '@modeshare/diagnostics';
import { lineSearch } from '@modeshare/numerics';
import { invertTriangle } from '../algebra/qr.js';
import type { Clustering } from '../inference/clustering.js';
import { estimatesOf, type Fit } from '../inference/estimates.js';
import { sandwich, withoutNegativeVariance, type ScoreCovariance } from '../inference/sandwich.js';
import type { CollinearityFilter } from '../linear/collinearity.js';
import type { Sample } from '../sample/sample.js';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';

/** The step at which to stop, in units of utility. */
const TOLERANCE = 1e-9;
const MAX_HALVINGS = 40;
/** Near the top, rounding in a long sum hides a true gain of this share of the likelihood. */
const ROUNDING = 1e-11;
/** Where the information's root has shrunk this much along some direction, probabilities there are 0 or 1 to 12 digits. */
const COLLAPSED = 1e-6;
/** A regressor is named as separating if it has at least this share of the largest part in that direction. */
const INVOLVED = 0.05;

/** A concave log-likelihood at one point. */
export interface Likelihood {
  value: number;
  gradient: Float64Array;
  /** R, where R'R is the information. */
  root: Matrix;
}

export interface Maximum {
  names: string[];
  estimate: number[];
  at: Likelihood;
  valueAtZero: number;
  iterations: number;
  converged: boolean;
  /** The regressors that together predict some choices perfectly. Their estimates run off to infinity. */
  separated: string[];
  notices: Notice[];
}

export interface LikelihoodFit extends Fit, Pick<Maximum, 'iterations' | 'converged' | 'separated'> {
  logLikelihood: number;
  /** Of the model that McFadden's R² compares with. */
  nullLogLikelihood: number;
  mcFaddenR2: number;
}

export interface NewtonOptions {
  maxIterations?: number;
}

/** Newton's method from zero, halving a step that does not gain. */
export function maximiseByNewton(
  names: string[],
  likelihood: (estimate: number[]) => Likelihood,
  totalWeight: number,
  { maxIterations = 100 }: NewtonOptions,
): Maximum {
  let estimate = names.map(() => 0);
  let at = likelihood(estimate);
  const start = at;
  let [iterations, converged] = [0, false];
  let separated: string[] = [];
  for (; separated.length === 0; iterations++) {
    const inverse = invertTriangle(at.root);
    const step = inverse.mmul(inverse.transpose().mmul(Matrix.columnVector(at.gradient)));
    converged = start.root.mmul(step).norm('frobenius') <= TOLERANCE * Math.sqrt(totalWeight);
    if (converged || iterations === maxIterations) break;
    const next = lineSearch(
      (length) => {
        const tried = estimate.map((coefficient, j) => coefficient + length * step.get(j, 0));
        return { estimate: tried, at: likelihood(tried) };
      },
      (trial) => trial.at.value >= at.value - ROUNDING * Math.abs(at.value),
      { tries: MAX_HALVINGS },
    );
    if (!next) break;
    ({ estimate, at } = next.point);
    separated = collapsed(start.root, at.root).map((j) => names[j]);
  }

  const notices: Notice[] = [];
  if (separated.length > 0) {
    const message = `Some choices are predicted perfectly by ${someOf(separated)}, so no finite estimate exists and the figures for these mean nothing. Drop or merge them.`;
    notices.push(warning('separation', message));
  } else if (!converged) {
    notices.push(
      warning('not-converged', `The likelihood had not reached its maximum after ${iterations} iterations.`),
    );
  }
  return { names, estimate, at, valueAtZero: start.value, iterations, converged, separated, notices };
}

/** The coefficients that take part in a direction about which the data have ceased to inform. */
function collapsed(first: Matrix, now: Matrix): number[] {
  const toFirst = invertTriangle(first);
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(now.mmul(toFirst));
  const involved = diagonal.flatMap((shrinkage, d) => {
    if (shrinkage > COLLAPSED) return [];
    const direction = toFirst.mmul(rightSingularVectors.getColumnVector(d)).to1DArray();
    const parts = direction.map((part, j) => Math.abs(part) * first.getColumnVector(j).norm('frobenius'));
    return parts.flatMap((part, j) => (part >= INVOLVED * Math.max(...parts) ? [j] : []));
  });
  return [...new Set(involved)].sort((a, b) => a - b);
}

/** The covariance is the inverse information; or, given the scores' spread, its sandwich, for clusters times G / (G − 1). */
export function likelihoodFit(
  { names, estimate, at, iterations, converged, separated, notices }: Maximum,
  { root, spread, nullLogLikelihood }: { root: Matrix; spread: ScoreCovariance; nullLogLikelihood: number },
  { sample, collinearity, clustering }: { sample: Sample; collinearity: CollinearityFilter; clustering: Clustering },
): LikelihoodFit {
  const half = invertTriangle(root);
  const inverse = half.mmul(half.transpose());
  const errors = withoutNegativeVariance(
    spread.length > 0 ? sandwich(inverse, spread, clustering.correction) : inverse,
  );
  return {
    ...estimatesOf(names, estimate, errors.covariance, Infinity),
    n: sample.n,
    dropped: sample.dropped,
    collinear: collinearity.collinear,
    clusters: clustering.counts,
    notices: [...sample.notices, ...collinearity.notices, ...clustering.notices, ...notices, ...errors.notices],
    iterations,
    converged,
    separated,
    logLikelihood: at.value,
    nullLogLikelihood,
    mcFaddenR2: 1 - at.value / nullLogLikelihood,
  };
}
