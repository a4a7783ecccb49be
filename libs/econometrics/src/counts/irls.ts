import { lineSearch } from '@modeshare/numerics';
import { Projection, type Predictors } from '../absorb/projection.js';
import { dot, total } from '../algebra/vectors.js';

const MAX_ITERATIONS = 100;
const MAX_HALVINGS = 30;
/** The largest step in a log mean at which to stop. Newton's method then leaves about its square. */
const TOLERANCE = 1e-4;
/** Near the top, rounding in a long sum hides a true gain of this share of the likelihood. */
const ROUNDING = 1e-11;
/** Steps in a log mean. Newton's method lowers a separated row's by 1 or more, for ever. */
const STEP = { still: 1e-5, moving: 1e-2, falling: 0.5 };
/** Keeps a mean, which is also a weight, from underflowing. */
const LEAST_LOG_MEAN = -300;

export interface Counts extends Predictors {
  outcome: Float64Array;
  /** A row of weight 0 is only predicted. */
  weights: Float64Array;
  offset?: Float64Array;
}

export interface PoissonMeans {
  means: Float64Array;
  iterations: number;
  converged: boolean;
  /** Rows of 0 that the model can predict exactly. While there are any, the likelihood has no maximum. */
  separated: number[];
}

/** A Poisson model's fitted means, by iteratively reweighted least squares. */
export function poissonMeans(counts: Counts): PoissonMeans {
  const { outcome, weights } = counts;
  let at = pointAt(counts, startOf(counts));
  let [iterations, converged] = [1, false];
  let separated: number[] = [];
  for (; iterations < MAX_ITERATIONS && !converged && separated.length === 0; iterations++) {
    const { logMeans, means, value } = at;
    const [information, gradient] = [new Float64Array(means.length), new Float64Array(means.length)];
    for (let i = 0; i < means.length; i++) {
      information[i] = weights[i] * means[i];
      gradient[i] = weights[i] * (outcome[i] - means[i]);
    }
    const projection = new Projection(counts, information);
    const step = projection.solve(gradient);
    const next = lineSearch(
      (length) => pointAt(counts, logMeans, step, length),
      (trial) => trial.value >= value - ROUNDING * Math.abs(value),
      { tries: MAX_HALVINGS },
    );
    if (!next) break;
    at = next.point;
    converged = projection.converged && step.every((change) => Math.abs(change) < TOLERANCE);
    separated = separatedBy(step, counts);
  }
  return { means: at.means, iterations, converged, separated };
}

/** One step from means halfway between each count and that of all. */
function startOf(counts: Counts): Float64Array {
  const { outcome, weights, offset } = counts;
  const mean = dot(outcome, weights) / total(weights);
  const [information, working] = [new Float64Array(outcome.length), new Float64Array(outcome.length)];
  for (let i = 0; i < outcome.length; i++) {
    const guess = (outcome[i] + mean) / 2;
    information[i] = weights[i] * guess;
    working[i] = Math.log(guess) + outcome[i] / guess - 1 - (offset?.[i] ?? 0);
  }
  const fitted = new Projection(counts, information).fitted(working);
  return offset ? fitted.map((value, i) => value + offset[i]) : fitted;
}

function pointAt(
  { outcome, weights }: Counts,
  from: Float64Array,
  step = from,
  length = 0,
): { logMeans: Float64Array; means: Float64Array; value: number } {
  const [logMeans, means] = [new Float64Array(from.length), new Float64Array(from.length)];
  let value = 0;
  for (let i = 0; i < from.length; i++) {
    logMeans[i] = from[i] + length * step[i];
    means[i] = Math.exp(Math.max(LEAST_LOG_MEAN, logMeans[i]));
    if (weights[i] > 0) value += weights[i] * (outcome[i] * logMeans[i] - means[i]);
  }
  return { logMeans, means, value };
}

/** A step that lowers some zeros and moves nothing else proves that they are separated (Correia, Guimarães and Zylkin). */
function separatedBy(step: Float64Array, { outcome, weights }: Counts): number[] {
  const lowered: number[] = [];
  for (let i = 0; i < step.length; i++) {
    if (weights[i] === 0) continue;
    if ((outcome[i] > 0 ? Math.abs(step[i]) : step[i]) > STEP.still) return [];
    if (step[i] < -STEP.moving) lowered.push(i);
  }
  return lowered.some((i) => step[i] < -STEP.falling) ? lowered : [];
}
