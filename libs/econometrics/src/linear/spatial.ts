// Least squares with errors that allow for nearby places being alike (Conley 1999).
import { Matrix } from 'ml-matrix';
import { COLLINEAR, leftInverse, Span } from '../algebra/least-squares.js';
import { addScaled, dot } from '../algebra/vectors.js';
import { estimatesOf, type Coefficient } from '../inference/estimates.js';

/** In the reference model, the share of each error's variance that it has in common with its neighbours. */
const SHARED_VARIANCE = 0.5;
/** A row with more leverage than this is fitted exactly, and its residual says nothing. */
const MOST_LEVERAGE = 1 - 1e-9;

export interface SpatialModel {
  outcome: Float64Array;
  /** Any constant is one of them. One that adds nothing to those before it is dropped. */
  regressors: Record<string, Float64Array>;
  /** In inverse proportion to the errors' variances, as far as those are known. */
  weights?: Float64Array;
  distance(row: number, other: number): number;
  /** Rows this far apart are taken to be independent. With 0, all are. */
  cutoff: number;
}

export interface SpatialCoefficient extends Coefficient {
  /** Those of its own t statistic. They are few where a few neighbourhoods decide the estimate. */
  degreesOfFreedom: number;
}

/** A square matrix, by rows. */
type Rows = Float64Array[];

/**
 * Conley's variance is too small in a sample of a city's size, and too noisy for the normal's critical values. So each
 * coefficient's is scaled to be unbiased under a reference model of the errors, and is given Satterthwaite's degrees of
 * freedom under that model, as Bell and McCaffrey (2002) do for clusters. Memory grows with the square of the rows,
 * and the time for each coefficient that is `wanted` with their cube.
 */
export function fitSpatial(
  model: SpatialModel,
  wanted = Object.keys(model.regressors),
): Record<string, SpatialCoefficient> {
  const weighted = (column: Float64Array): Float64Array =>
    column.map((value, row) => value * Math.sqrt(model.weights?.[row] ?? 1));
  const span = new Span();
  const kept = Object.entries(model.regressors)
    .map(([name, column]) => ({ name, column: weighted(column) }))
    .filter(({ column }) => span.add(column, COLLINEAR * Math.sqrt(dot(column, column))));
  const outcome = weighted(model.outcome);
  const residuals = span.remainder(outcome);
  const inverse = leftInverse(new Matrix(kept.map(({ column }) => column)).transpose());
  const influences = kept.map((_, k) => Float64Array.from(inverse.getRow(k)));
  const leverage = outcome.map((_, row) => kept.reduce((h, { column }, k) => h + column[row] * influences[k][row], 0));

  const kernel = Array.from(outcome, (_, i) =>
    outcome.map((_, j) => (i === j ? 1 : spherical(model.distance(i, j), model.cutoff))),
  );
  const reference = (i: number): Float64Array => kernel[i].map((k, j) => (i === j ? 1 : SHARED_VARIANCE * k));
  const ofResiduals = residualCovariance(reference, outcome.length, span);

  const coefficients = kept.flatMap(({ name }, k): [string, SpatialCoefficient][] => {
    if (!wanted.includes(name)) return [];
    const influence = influences[k];
    const scale = influence.map((value, row) => (leverage[row] < MOST_LEVERAGE ? value / (1 - leverage[row]) : 0));
    const scores = scale.map((value, row) => value * residuals[row]);
    const conley = quadratic((i) => kernel[i], scores);
    const { mean, variance } = momentsOf(kernel, scale, ofResiduals);
    const unbiased = (conley * quadratic(reference, influence)) / mean;
    const degreesOfFreedom = (2 * mean ** 2) / variance;
    const { coefficients } = estimatesOf([name], [dot(influence, outcome)], new Matrix([[unbiased]]), degreesOfFreedom);
    return [[name, { ...coefficients[name], degreesOfFreedom }]];
  });
  return Object.fromEntries(coefficients);
}

/** It falls from 1 to 0 at the cut-off. Unlike Bartlett's, it cannot give a negative variance for places on a map. */
function spherical(distance: number, cutoff: number): number {
  const part = distance / cutoff;
  return part < 1 ? 1 - 1.5 * part + 0.5 * part ** 3 : 0;
}

function quadratic(rowOf: (row: number) => Float64Array, vector: Float64Array): number {
  return vector.reduce((total, value, row) => total + value * dot(rowOf(row), vector), 0);
}

/** MΩM, where M takes away what the regressors span. */
function residualCovariance(rowOf: (row: number) => Float64Array, size: number, span: Span): Rows {
  const half = Array.from({ length: size }, (_, row) => span.remainder(rowOf(row)));
  return half.map((_, column) => span.remainder(Float64Array.from(half, (row) => row[column])));
}

/** Of e′Ae, for normal e with the given covariance S, where Aᵢⱼ = scaleᵢ kernelᵢⱼ scaleⱼ: tr(AS) and 2 tr(ASAS). */
function momentsOf(kernel: Rows, scale: Float64Array, covariance: Rows): { mean: number; variance: number } {
  const product = kernel.map((near, i) => {
    const row = new Float64Array(near.length);
    near.forEach((weight, j) => weight > 0 && addScaled(row, scale[i] * weight * scale[j], covariance[j]));
    return row;
  });
  let [mean, variance] = [0, 0];
  product.forEach((row, i) => {
    mean += row[i];
    row.forEach((value, j) => (variance += 2 * value * product[j][i]));
  });
  return { mean, variance };
}
