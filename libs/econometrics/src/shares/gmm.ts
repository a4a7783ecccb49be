import { assertInput, InputError, plural } from '@modeshare/diagnostics';
import { boundConstraints, clamp, levenbergMarquardt, type Bounds } from '@modeshare/numerics';
import { hasFullRank, leftInverse, sumOfSquares } from '../algebra/least-squares.js';
import { fTail } from '../inference/distributions.js';
import { chiSquareTest, estimatesOf, type Estimates, type Test } from '../inference/estimates.js';
import { Moments, whitening, type MomentData, type Residuals } from './moments.js';
import { Matrix } from 'ml-matrix';

const DIFFERENCE = 1e-6;
const TOLERANCE = 1e-7;

export interface Parameter extends Bounds {
  name: string;
  start: number;
}

export interface ShareModel extends MomentData {
  parameters: Parameter[];
  /** Undefined where the shares cannot be inverted. */
  residuals(values: number[]): Residuals | undefined;
}

export interface ShareOptions {
  /** 1 stops at the plain weight. */
  steps?: 1 | 2;
  /** Of the search, in each step. 0 evaluates the start. */
  maxIterations?: number;
  progress?(objective: number): void;
}

export interface ShareFit extends Estimates {
  values: number[];
  objective: number;
  converged: boolean;
  /** Absent after one step, or without spare moments. */
  hansenJ?: Test;
}

/** GMM for a model of market shares, as in Berry, Levinsohn and Pakes (1995). Its errors are the sandwich's. */
export function fitSharesByGmm(model: ShareModel, options: ShareOptions = {}): ShareFit {
  const { steps = 2 } = options;
  const moments = new Moments(model);
  const at = (values: number[]): Residuals => {
    const residuals = model.residuals(values);
    assertInput(residuals, 'No utilities give the observed shares.');
    return residuals;
  };
  let values = model.parameters.map(({ start }) => start);
  const count = moments.of(at(values)).length;
  if (count < values.length)
    throw new InputError(`${plural(count, 'moment')} cannot identify ${plural(values.length, 'parameter')}.`);

  let whiten = whitening(moments.plainCovariance(at(values)));
  let found = search(model, moments, whiten, values, options);
  if (steps === 2) {
    whiten = whitening(moments.covariance(at(found.values)));
    found = search(model, moments, whiten, found.values, options);
  }
  ({ values } = found);
  const slopes = whiten.mmul(slopesAt(model, moments, values));
  assertInput(hasFullRank(slopes), 'The moments do not identify every parameter.');
  const influence = leftInverse(slopes).mmul(whiten);
  const covariance = influence.mmul(moments.covariance(at(values), false)).mmul(influence.transpose());
  const surplus = steps === 2 ? count - values.length : 0;
  const { inflation, degreesOfFreedom, hansenJ } = allowingForWeight(moments, surplus, found.objective);
  return {
    ...estimatesOf(
      model.parameters.map(({ name }) => name),
      values,
      covariance.mul(inflation),
      degreesOfFreedom,
    ),
    ...found,
    hansenJ,
  };
}

/**
 * A weight estimated from a short series fits its noise, so errors come out too small and J too large. This is Hwang and
 * Sun's (2017) correction, for the share of the spare moments whose weight was estimated.
 */
function allowingForWeight(
  { count, effectivePeriods }: Moments,
  surplus: number,
  objective: number,
): { inflation: number; degreesOfFreedom: number; hansenJ?: Test } {
  if (effectivePeriods === Infinity)
    return {
      inflation: 1,
      degreesOfFreedom: Infinity,
      hansenJ: surplus > 0 ? chiSquareTest(objective, surplus) : undefined,
    };
  const estimated = Math.min(surplus, count);
  const degreesOfFreedom = Math.max(1, effectivePeriods - estimated);
  const pValue = fTail(
    (objective * (degreesOfFreedom + 1)) / effectivePeriods / surplus,
    surplus,
    degreesOfFreedom + 1,
  );
  return {
    inflation: (effectivePeriods + (objective * estimated) / Math.max(1, surplus)) / degreesOfFreedom,
    degreesOfFreedom,
    hansenJ: surplus > 0 ? { statistic: objective, df1: surplus, pValue } : undefined,
  };
}

/** By forward differences, towards the inside of the bounds. */
function slopesAt({ parameters, residuals }: ShareModel, moments: Moments, values: number[]): Matrix {
  const momentsAt = (point: number[]): number[] => moments.of(residuals(point) ?? { rows: new Float64Array([NaN]) });
  const here = momentsAt(values);
  const columns = parameters.map(({ upper = Infinity }, k) => {
    const size = DIFFERENCE * Math.max(1, Math.abs(values[k]));
    const step = values[k] + size > upper ? -size : size;
    const there = momentsAt(values.with(k, values[k] + step));
    return here.map((moment, m) => (there[m] - moment) / step);
  });
  assertInput(columns.flat().every(Number.isFinite), 'No utilities give the observed shares.');
  return new Matrix(columns).transpose();
}

function search(
  model: ShareModel,
  moments: Moments,
  whiten: Matrix,
  start: number[],
  { maxIterations = 200, progress }: ShareOptions,
): Pick<ShareFit, 'values' | 'objective' | 'converged'> {
  const evaluate = (values: number[]): { values: number[]; gaps: Matrix; objective: number } => {
    const residuals = model.residuals(values);
    const gaps = residuals ? whiten.mmul(Matrix.columnVector(moments.of(residuals))) : Matrix.columnVector([Infinity]);
    return { values, gaps, objective: sumOfSquares(gaps) };
  };
  const {
    point,
    model: local,
    status,
    fullStep,
    predictedFall,
  } = levenbergMarquardt(
    evaluate(start),
    ({ values, gaps, objective }) => {
      progress?.(objective);
      const slopes = whiten.mmul(slopesAt(model, moments, values));
      return {
        gradient: slopes.transpose().mmul(gaps).to1DArray(),
        hessian: slopes.transpose().mmul(slopes).to2DArray(),
        constraints: boundConstraints(values, model.parameters),
        pointAfter: (step: number[]) => evaluate(values.map((value, k) => clamp(value + step[k], model.parameters[k]))),
      };
    },
    { tolerance: TOLERANCE, relative: TOLERANCE, maxIterations },
  );
  // The last step needs no further Jacobian, and squares the error.
  const last = status === 'converged' ? local.pointAfter(fullStep) : point;
  const { values, objective } = last.objective < point.objective ? last : point;
  // Rounding in the differences can promise a little that no step gives.
  return { values, objective, converged: status !== 'out-of-iterations' && predictedFall < 1e-3 * (1 + objective) };
}
