// Regression on one time series whose errors persist: an AR(1), plus noise that does not.
import { covarianceRoot, sum } from '@modeshare/numerics';
import { inverse, Matrix } from 'ml-matrix';
import { COLLINEAR, Span } from '../algebra/least-squares.js';
import { dot, range } from '../algebra/vectors.js';
import { estimatesOf, type Coefficient, type Estimates } from '../inference/estimates.js';

/** Evenly spaced in their arcsine, as Jeffreys's prior has them. The last is as good as a random walk. */
const PERSISTENCES = range(20, -4).map((step) => Math.sin(((step + 0.5) * Math.PI) / 32));
/** The variance of the noise, over that of the AR(1)'s shocks. */
const NOISE_RATIOS = [0, 1, 6];
const PROCESSES = PERSISTENCES.flatMap((persistence) =>
  NOISE_RATIOS.map((ratio) => ({ persistence, noise: ratio * (1 - persistence ** 2) })),
);
const NEGLIGIBLE = 1e-4;
/** With fewer spare periods, an error's variance has no mean. */
const LEAST_SPARE = 3;

export interface TimeSeries {
  outcome: Float64Array;
  /** Any constant is one of them. One that adds nothing to those before it is dropped. */
  regressors: Record<string, Float64Array>;
  /** Whole numbers that rise, and may have gaps. */
  periods: number[];
}

/** Its AR(1) has a variance of 1. */
type Process = (typeof PROCESSES)[number];

interface Fitted extends Process {
  /** The regressors' and then the outcome's cross-products, once the errors are white. */
  gram: number[][];
  /** The errors' variance, over the process's. */
  scale: number;
  weight: number;
}

/**
 * A series of a hundred months does not tell how persistent its errors are, and least squares makes them seem less so than they
 * are. So every process is weighed by its restricted likelihood, which has no such bias, and the errors allow for that doubt.
 */
export class PersistentErrors {
  private constructor(
    private readonly names: string[],
    private readonly periods: number[],
    private readonly fits: Fitted[],
  ) {}

  /** Nothing if the regressors leave too few periods to spare. */
  static of({ outcome, regressors, periods }: TimeSeries): PersistentErrors | undefined {
    const span = new Span();
    const kept = Object.entries(regressors).filter(([, own]) => span.add(own, COLLINEAR * Math.sqrt(dot(own, own))));
    const spare = periods.length - kept.length;
    if (spare < LEAST_SPARE) return undefined;
    const columns = [...kept.map(([, column]) => column), outcome];
    const fits = PROCESSES.map((process) => {
      const { white, logDeterminant } = whitened(columns, periods, process);
      const gram = white.map((row) => white.map((column) => dot(row, column)));
      const pivots = covarianceRoot(gram).map((row, k) => Math.max(row[k] ** 2, Number.MIN_VALUE));
      const unexplained = pivots[kept.length];
      const deviance = logDeterminant + sum(pivots.map(Math.log)) + (spare - 1) * Math.log(unexplained);
      return { ...process, gram, scale: unexplained / spare, deviance };
    });
    const least = Math.min(...fits.map(({ deviance }) => deviance));
    const weights = fits.map(({ deviance }) => Math.exp((least - deviance) / 2));
    const total = sum(weights);
    const likely = fits
      .map((fit, k) => ({ ...fit, weight: weights[k] }))
      .filter(({ weight }) => weight > NEGLIGIBLE * total);
    const left = sum(likely.map(({ weight }) => weight));
    return new PersistentErrors(
      kept.map(([name]) => name),
      periods,
      likely.map((fit) => ({ ...fit, weight: fit.weight / left })),
    );
  }

  /** Of the AR(1). */
  get persistence(): number {
    return this.meanOf(({ persistence }) => persistence);
  }

  /** An estimate whose error is a weighted sum of the series' errors, as that of least squares is. Its degrees of freedom are Satterthwaite's. */
  coefficientOf(estimate: number, weights: Float64Array): Coefficient {
    const precisionOf = (fit: Fitted): number => 1 / (fit.scale * varianceUnder(fit, weights, this.periods));
    // Such an error grows without bound towards a random walk, so Jeffreys's prior would widen every interval. This makes it flat.
    const flat = ({ persistence }: Fitted): number => Math.sqrt(1 - persistence ** 2);
    const meanOf = (valueOf: (fit: Fitted) => number): number =>
      this.meanOf((fit) => flat(fit) * valueOf(fit)) / this.meanOf(flat);
    const precision = meanOf(precisionOf);
    const doubt = meanOf((fit) => (precisionOf(fit) / precision - 1) ** 2) + 2 / this.spare;
    return estimatesOf(['own'], [estimate], new Matrix([[1 / precision]]), 2 / doubt).coefficients['own'];
  }

  /** By generalised least squares under each process. Their differences add to the errors. */
  estimates(): Estimates {
    const size = this.names.length;
    const [values, moments] = [Matrix.zeros(size, 1), Matrix.zeros(size, size)];
    for (const { gram, scale, weight } of this.fits) {
      const precision = new Matrix(gram.slice(0, size).map((row) => row.slice(0, size)));
      const unscaled = inverse(precision);
      const own = unscaled.mmul(Matrix.columnVector(gram[size].slice(0, size)));
      moments.add(unscaled.mul(scale).add(own.mmul(own.transpose())).mul(weight));
      values.add(own.mul(weight));
    }
    const covariance = moments.sub(values.mmul(values.transpose()));
    return estimatesOf(this.names, values.to1DArray(), covariance, this.spare);
  }

  private get spare(): number {
    return this.periods.length - this.names.length;
  }

  private meanOf(valueOf: (fit: Fitted) => number): number {
    return sum(this.fits.map((fit) => fit.weight * valueOf(fit)));
  }
}

/** Each column's errors of prediction by the Kalman filter, over their standard deviation. With no noise that is Prais and Winsten's transformation. */
function whitened(
  columns: Float64Array[],
  periods: number[],
  { persistence, noise }: Process,
): { white: Float64Array[]; logDeterminant: number } {
  const white = columns.map(({ length }) => new Float64Array(length));
  const states = new Float64Array(columns.length);
  let [doubt, logDeterminant] = [1, 0];
  periods.forEach((period, t) => {
    const kept = t > 0 ? persistence ** (period - periods[t - 1]) : 0;
    doubt = kept ** 2 * doubt + 1 - kept ** 2;
    const [gain, deviation] = [doubt / (doubt + noise), Math.sqrt(doubt + noise)];
    for (let k = 0; k < columns.length; k++) {
      const surprise = columns[k][t] - kept * states[k];
      white[k][t] = surprise / deviation;
      states[k] = kept * states[k] + gain * surprise;
    }
    doubt *= 1 - gain;
    logDeterminant += 2 * Math.log(deviation);
  });
  return { white, logDeterminant };
}

function varianceUnder({ persistence, noise }: Process, weights: Float64Array, periods: number[]): number {
  let earlier = 0;
  return weights.reduce((total, weight, t) => {
    if (t > 0) earlier = persistence ** (periods[t] - periods[t - 1]) * (earlier + weights[t - 1]);
    return total + weight * (weight * (1 + noise) + 2 * earlier);
  }, 0);
}
