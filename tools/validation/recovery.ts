import {
  fitErrors,
  fitByBlockDescent,
  fitExactly,
  timeError,
  TrafficModel,
  type Fit,
  type Specification,
} from '@modeshare/congestion';
import { normal, seededRandom, sum, type Random } from '@modeshare/numerics';
import { Matrix, solve } from 'ml-matrix';
import { logNormal, problemOf, randomNetwork, simulate, type RandomNetwork } from './random-network.js';

/** The mean flow at each size in the paper's Table EC.13, which demand is scaled to. */
export const MEAN_FLOW: Record<number, number> = { 500: 12.75, 1000: 29, 5000: 182.5 };
export const NOISES = ['N(0, 1)', 'N(0, 5)', 'N(0, Σ)'] as const;
const LAMBDAS = [50, 100, 250, 500];
const STARTS = [1e-4, 1e-3];
const WITHOUT_THETA = [0, 0, 0, 0, 1, 1];

export interface Truth {
  network: RandomNetwork;
  theta: number[];
  drivers: number[];
  flow: number[];
  minutes: number[];
}

/** Eq. EC.28, the third term of eq. EC.27, and eq. EC.29. */
export interface Errors {
  theta: number;
  minutes: number;
  beta: number;
}

export function drawTruth(size: number, random: Random, originCount?: number): Truth {
  const network = randomNetwork(size, random, originCount);
  const theta = [0, 0, 0, 0].map(() => 1e-3 * random());
  const weights = network.routes.map(() => logNormal(random, 1, 1));
  const scale = (MEAN_FLOW[size] * size) / sum(weights.map((weight, pair) => weight * network.routes[pair][0].length));
  const drivers = weights.map((weight) => weight * scale);
  return { network, theta, drivers, ...simulate(network, theta, drivers) };
}

export function drawCounts(flow: number[], noise: (typeof NOISES)[number], random: Random): number[] {
  let errors = flow.map(() => (noise === 'N(0, 5)' ? 5 : 1) * normal(random));
  if (noise === 'N(0, Σ)') {
    // Hᵀe has covariance HᵀH, which the root of its size brings to unit variance.
    const independent = errors;
    errors = flow.map(() => independent.reduce((total, e) => total + e * normal(random), 0) / Math.sqrt(flow.length));
  }
  return flow.map((vehicles, s) => Math.max(0, vehicles + errors[s]));
}

export function freeTheta(start: number): Specification {
  const unknowns = [0, 1, 2, 3].map((k) => ({ direction: WITHOUT_THETA.map((_, i) => Number(i === k)), start }));
  return { fixed: WITHOUT_THETA, unknowns };
}

export function exactFit({ network, drivers }: Truth, counted: number[]): Fit {
  const model = new TrafficModel(problemOf(network, drivers, counted));
  return STARTS.map((start) => fitExactly(model, freeTheta(start), { gap: 1e-10 })).sort((a, b) => a.loss - b.loss)[0];
}

/** λ is chosen by eq. EC.27, which sees the true times. */
export function paperFit({ network, drivers, minutes }: Truth, counted: number[]): Fit {
  const problem = problemOf(network, drivers, counted);
  const scored = LAMBDAS.map((lambda) => {
    const fit = fitByBlockDescent(problem, problem.choices, WITHOUT_THETA, lambda);
    const { flowError, wardropError, pairCost } = fitErrors(problem, fit);
    return { fit, score: flowError + wardropError + timeError(pairCost, minutes) };
  });
  return scored.sort((a, b) => a.score - b.score)[0].fit;
}

/** For each entry of θ, whether its 95% interval holds the truth. */
export function covers({ values, covariance }: Fit, theta: number[]): boolean[] {
  return theta.map((truth, k) => Math.abs(values[k] - truth) <= 1.96 * Math.sqrt(covariance?.[k][k] ?? NaN));
}

export function errorsOf(truth: Truth, fit: Fit, seed: number): Errors {
  const { pairCost } = fitErrors(problemOf(truth.network, truth.drivers, truth.flow), fit);
  return {
    theta: relativeError(fit.values, truth.theta),
    minutes: timeError(pairCost, truth.minutes),
    beta: betaError(truth, pairCost, seededRandom(seed)),
  };
}

/** Regresses the true log-odds (eq. 18 and EC.24) on the estimated driving times. */
function betaError({ network, minutes }: Truth, estimated: Float64Array, random: Random): number {
  const beta = [1, -2.5, -1, -1, -1, 2].map((scale) => scale * random());
  const others = network.routes.map(([shortest]) => {
    const free = sum(shortest.map((s) => network.freeMinutes[s]));
    return { cycling: 2 * free, other: free + 2 * random(), coverage: random() };
  });
  const design = (driving: ArrayLike<number>): Matrix =>
    new Matrix(
      others.flatMap(({ cycling, other, coverage }, pair) => [
        [1, 0, driving[pair], 0, -other, 0],
        [0, 1, 0, cycling, -other, coverage],
      ]),
    );
  const logOdds = design(minutes).mmul(Matrix.columnVector(beta));
  return relativeError(solve(design(estimated), logOdds).to1DArray(), beta);
}

function relativeError(estimate: number[], truth: number[]): number {
  return Math.hypot(...truth.map((value, k) => estimate[k] - value)) / Math.hypot(...truth);
}
