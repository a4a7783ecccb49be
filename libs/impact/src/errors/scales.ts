// How noisy each series is. Noise follows a power of a series' size (Ferman and Pinto 2019), and each series departs from
// that as far as its own changes show. It is a gamma regression with a random effect for each series.
import { mean, sum } from '@modeshare/numerics';

/** The prior variance of the power, which is −1 for Poisson counts as shares and 2 for noise in proportion to a level. */
const POWER_VARIANCE = 4;
const ITERATIONS = 60;
/** In logs. Scoring overshoots from far below a mean square. */
const LONGEST_STEP = 1;

export interface Changes {
  meanSquare: number;
  degreesOfFreedom: number;
}

export interface Scales {
  /** Of each series' changes between periods. */
  variances: number[];
  /** The variance that is left in the log of a mean of them, which has these shares. */
  doubt(shares: number[]): number;
}

export function changesOf(values: number[]): Changes {
  const squares = values.slice(1).map((value, k) => (value - values[k]) ** 2);
  const { length } = squares;
  // Neighbouring changes share a value, so each but the first is worth about two thirds of a degree of freedom.
  return length > 0
    ? { meanSquare: mean(squares), degreesOfFreedom: (2 * length ** 2) / (3 * length - 1) }
    : { meanSquare: 0, degreesOfFreedom: 0 };
}

/** `sizes` are in logs. */
export function scalesOf(series: number[][], sizes: number[]): Scales {
  const own = series.map(changesOf);
  const measured = own.filter(({ meanSquare }) => meanSquare > 0);
  if (measured.length < 2) return { variances: series.map(() => measured[0]?.meanSquare ?? 1), doubt: () => 0 };
  const errors = own.map(({ meanSquare, degreesOfFreedom }) => (meanSquare > 0 ? 2 / degreesOfFreedom : Infinity));
  const pooled = mean(measured.map(({ meanSquare }) => meanSquare));
  let logs = own.map(({ meanSquare }) => Math.log(meanSquare || pooled));
  let spread = 1;
  let line = lineThrough(logs, sizes, errors, spread);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const working = logs.map((log, k) => log + own[k].meanSquare / Math.exp(log) - 1);
    line = lineThrough(working, sizes, errors, spread);
    const { fitted, weights } = line;
    logs = logs.map((log, k) => {
      const step = fitted[k] + spread * weights[k] * (working[k] - fitted[k]) - log;
      return log + Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step));
    });
    // A multiplicative step of restricted maximum likelihood, which keeps the spread positive.
    const score = sum(weights.map((weight, k) => weight ** 2 * ((working[k] - fitted[k]) ** 2 + line.variances[k])));
    spread *= Math.min(2, score / sum(weights));
  }
  const { weights, offsets, powerVariance } = line;
  const borrowed = weights.map((weight) => 1 - spread * weight);
  return {
    variances: logs.map(Math.exp),
    doubt: (shares) =>
      sum(shares.map((share, k) => share ** 2 * spread * borrowed[k])) +
      powerVariance * sum(shares.map((share, k) => share * borrowed[k] * offsets[k])) ** 2,
  };
}

interface Line {
  weights: number[];
  /** The sizes, less their weighted mean. */
  offsets: number[];
  fitted: number[];
  /** Of the fitted values. */
  variances: number[];
  powerVariance: number;
}

function lineThrough(logs: number[], sizes: number[], errors: number[], spread: number): Line {
  const weights = errors.map((error) => 1 / (spread + error));
  const weighted = (values: number[]): number => sum(values.map((value, k) => weights[k] * value));
  const total = sum(weights);
  const [centre, middle] = [weighted(logs) / total, weighted(sizes) / total];
  const offsets = sizes.map((size) => size - middle);
  const powerVariance = 1 / (1 / POWER_VARIANCE + weighted(offsets.map((offset) => offset ** 2)));
  const power = powerVariance * weighted(offsets.map((offset, k) => offset * logs[k]));
  return {
    weights,
    offsets,
    fitted: offsets.map((offset) => centre + power * offset),
    variances: offsets.map((offset) => 1 / total + powerVariance * offset ** 2),
    powerVariance,
  };
}
