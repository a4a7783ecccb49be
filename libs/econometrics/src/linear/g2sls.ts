import { InputError, warning } from '@modeshare/diagnostics';
import { Matrix } from 'ml-matrix';
import { sumByLevel } from '../absorb/terms.js';
import { leftInverse, Span, sumOfSquares } from '../algebra/least-squares.js';
import { columnsOf, rFactorOf } from '../algebra/qr.js';
import { dot, range } from '../algebra/vectors.js';
import { clusterFactors } from '../inference/clustering.js';
import type { Factor, Groups } from '../sample/factor.js';
import { selectSample, type Columns } from '../sample/sample.js';
import { Design, INTERCEPT, variablesOf } from './design.js';
import { fitLinear, type LinearFit, type LinearOptions } from './linear.js';
import type { LinearModel } from './system.js';

export interface RandomEffectsModel extends Omit<LinearModel, 'effects' | 'weights' | 'keepSingletons'> {
  /** What has a random effect. */
  unit: Factor;
}

/** `ssr` and the residuals are those of the transformed data. */
export interface RandomEffectsFit extends Omit<LinearFit, 'effects' | 'r2' | 'adjustedR2' | 'withinR2'> {
  units: number;
  variances: { idiosyncratic: number; unit: number };
  /** The share of a unit's mean that was taken off, by the number of its rows. */
  theta: Record<number, number>;
}

/** Which columns of a triangle are which. */
interface Roles {
  regressors: number[];
  instruments: number[];
  outcome: number;
  noise: number[];
}

/**
 * Balestra and Varadharajan-Krishnakumar's G2SLS, with Swamy and Arora's variance components as in R's plm. Without
 * endogenous regressors it is random-effects GLS.
 */
export function fitG2sls(model: RandomEffectsModel, options: LinearOptions = {}): RandomEffectsFit {
  const { outcome, unit, endogenous = {}, instruments = {}, errors } = model;
  const constant: Columns = model.intercept === false ? {} : { [INTERCEPT]: new Float64Array(outcome.length).fill(1) };
  const regressors = { ...constant, ...model.regressors };
  const parts = [regressors, endogenous, instruments];
  const sample = selectSample({ outcome, columns: parts, factors: [unit, ...clusterFactors(errors)] });
  const units = sample.groups(unit);
  const sizes = sumByLevel(units);
  const meansOf = (column: Float64Array): Float64Array =>
    sumByLevel(units, sample.take(column)).map((total, u) => total / sizes[u]);

  const variables = [...parts.flatMap((part) => variablesOf(part)), { name: 'the outcome', values: outcome }];
  const within = new Design(sample, variables, [unit]);
  const [exogenous, instrumented, excluded] = parts.map((part) => Object.keys(part).length);
  const roles = {
    regressors: range(exogenous + instrumented),
    instruments: [...range(exogenous), ...range(excluded, exogenous + instrumented)],
    outcome: variables.length - 1,
    noise: within.columns.map(({ noise }) => noise),
  };
  const means = new Matrix([...parts.flatMap((part) => Object.values(part)), outcome].map(meansOf)).transpose();
  const components = varianceComponents(within.triangle, means, sizes, roles, units, unit.name);
  const variances = { ...components, unit: Math.max(0, components.unit) };

  const theta = sizes.map((size) => 1 - Math.sqrt(1 / (1 + (size * variances.unit) / variances.idiosyncratic)));
  const transform = (column: Float64Array): Float64Array => {
    const mean = meansOf(column);
    return sample.spread(sample.take(column).map((value, i) => value - theta[units.ids[i]] * mean[units.ids[i]]));
  };
  const transformAll = (columns: Columns): Columns =>
    Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, transform(column)]));
  const { effects, r2, adjustedR2, ...fit } = fitLinear(
    {
      outcome: transform(outcome),
      regressors: transformAll(regressors),
      endogenous: transformAll(endogenous),
      instruments: transformAll(instruments),
      intercept: false,
      errors,
    },
    options,
  );

  // The last fit sees a dropped row as missing in every column, so the sample's own account is the true one.
  const notices = [...sample.notices, ...fit.notices.filter(({ kind }) => kind !== 'missing-values')];
  if (components.unit < 0) {
    const message = `The variance of the ${unit.name} effects came out negative and was set to 0, so this is the pooled fit.`;
    notices.push(warning('negative-variance', message));
  }
  const thetaBySize = Object.fromEntries(Array.from(sizes, (size, u) => [size, theta[u]]));
  return { ...fit, notices, units: units.levels, variances, theta: thetaBySize };
}

function varianceComponents(
  withinTriangle: Matrix,
  means: Matrix,
  sizes: Float64Array,
  roles: Roles,
  { ids, levels }: Groups,
  unitName: string,
): RandomEffectsFit['variances'] {
  const betweenTriangle = rFactorOf(means.clone().mulColumnVector(Array.from(sizes, Math.sqrt)));
  const within = twoStage(withinTriangle, roles);
  const between = twoStage(betweenTriangle, roles);
  const withinDf = ids.length - levels - within.kept.length;
  const betweenDf = levels - between.kept.length;
  if (withinDf <= 0 || betweenDf <= 0 || within.ssr <= roles.noise[roles.outcome] ** 2) {
    throw new InputError(
      `Random effects need more levels of ${unitName} than coefficients, and an outcome that varies within them.`,
    );
  }
  const idiosyncratic = within.ssr / withinDf;

  // trace((X'PX)⁻¹ X'DD'X) is each unit's size times its leverage in the between regression.
  const x = columnsOf(means.mulColumnVector(Array.from(sizes, Math.sqrt)));
  const span = new Span();
  let trace = 0;
  for (const j of between.kept) {
    const rest = span.remainder(x[j]);
    trace += rest.reduce((total, value, u) => total + sizes[u] * value * value, 0) / dot(rest, rest);
    span.add(rest, 0);
  }
  return { idiosyncratic, unit: (between.ssr - betweenDf * idiosyncratic) / (ids.length - trace) };
}

/** Two-stage least squares on a triangle, over the regressors that it identifies. There may be none. */
function twoStage(
  triangle: Matrix,
  { regressors, instruments, outcome, noise }: Roles,
): { ssr: number; kept: number[] } {
  const vectors = columnsOf(triangle);
  const [instrumented, identified] = [new Span(), new Span()];
  for (const j of instruments) instrumented.add(vectors[j], noise[j]);
  const projected = vectors.map((vector) => instrumented.remainder(vector).map((rest, i) => vector[i] - rest));
  const kept = regressors.filter((j) => identified.add(projected[j], noise[j]));
  const residual = triangle.getColumnVector(outcome);
  if (kept.length > 0) {
    const influence = leftInverse(new Matrix(kept.map((j) => projected[j])).transpose());
    residual.sub(triangle.subMatrixColumn(kept).mmul(influence.mmul(residual)));
  }
  return { ssr: sumOfSquares(residual), kept };
}
