import { assertInput, InputError, plural } from '@modeshare/diagnostics';
import { hasFullRank, leftInverse, sumOfSquares } from '../algebra/least-squares.js';
import { invertTriangle } from '../algebra/qr.js';
import { clusterFactors, type StandardErrors } from '../inference/clustering.js';
import { chiSquareTest, estimatesOf, type Fit, type Test } from '../inference/estimates.js';
import { sandwich, type ScoreCovariance } from '../inference/sandwich.js';
import { weakInstruments, type InstrumentTests } from './instrument-tests.js';
import { fitSystem } from './linear.js';
import { LinearSystem, type LinearModel } from './system.js';
import type { Matrix } from 'ml-matrix';

export interface GmmOptions {
  /** Take the mean moment off before estimating the moments' covariance. */
  centred?: boolean;
  /**
   * Both estimate the moments' covariance again at the final residuals. `efficient`, the default, takes that as the
   * weight, like R's gmm. `sandwich` keeps the weight that was used, like PyBLP.
   */
  covariance?: 'efficient' | 'sandwich';
  residuals?: boolean;
}

export interface GmmFit extends Fit {
  effects: Record<string, number>;
  /** Absent when the model is exactly identified. */
  hansenJ?: Test;
  /** Of the first step, which is two-stage least squares. */
  instruments?: InstrumentTests;
  /** One for each row given, NaN where it was dropped. */
  residuals?: Float64Array;
}

/** Two-step efficient GMM, with a robust (the default) or clustered weight, and no small-sample factor. */
export function fitGmm(model: LinearModel, options: GmmOptions = {}): GmmFit {
  checkErrors(model.errors);
  const system = new LinearSystem(model, 'hetero');
  const { regressors, outcome } = system;
  const x = system.projected(regressors);
  const y = system.projected([outcome]);
  const spreadAt = (values: number[]): ScoreCovariance =>
    system.spreads([system.residual(outcome, regressors, values)], options.centred)[0];

  const first = fitSystem(system, {});
  const whiten = whitening(system, spreadAt(first.names.map((name) => first.coefficients[name].estimate)));
  const influence = leftInverse(whiten.mmul(x)).mmul(whiten);
  const estimate = influence.mmul(y);
  const values = estimate.to1DArray();

  const spread = spreadAt(values);
  const final = options.covariance === 'sandwich' ? whiten : whitening(system, spread);
  const covariance = sandwich(leftInverse(final.mmul(x)).mmul(final), spread);
  const surplus = system.moments - regressors.length;
  const objective = sumOfSquares(whiten.mmul(x.mmul(estimate).sub(y)));
  return {
    ...estimatesOf(first.names, values, covariance, Infinity),
    ...system.account(first.instruments ? weakInstruments(first.instruments) : []),
    effects: first.effects,
    instruments: first.instruments,
    ...(surplus > 0 && { hansenJ: chiSquareTest(objective, surplus) }),
    ...(options.residuals && { residuals: system.residualValues([system.residual(outcome, regressors, values)])[0] }),
  };
}

function checkErrors(errors: StandardErrors | undefined): void {
  assertInput(
    errors !== 'iid',
    'With iid errors, efficient GMM is two-stage least squares. Use that, or robust or clustered errors.',
  );
  if (clusterFactors(errors).length > 1) {
    throw new InputError('GMM takes one cluster column, since a two-way weight need not be positive.');
  }
}

/** The matrix that gives the moments unit covariance. */
function whitening({ moments, clustering }: LinearSystem, [{ root }]: ScoreCovariance): Matrix {
  if (hasFullRank(root)) return invertTriangle(root).transpose();
  const cause =
    clustering.fewest <= moments
      ? `${plural(clustering.fewest, 'cluster')} cannot weight ${plural(moments, 'moment')}`
      : 'some moment has no variance, as when a dummy picks out one row or one cluster';
  throw new InputError(`GMM has no efficient weight here: ${cause}. Use two-stage least squares, or fewer columns.`);
}
