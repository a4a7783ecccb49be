import {
  covarianceAt,
  fitByBlockDescent,
  fitExactly,
  fitWithDestinations,
  TrafficModel,
  type Fit,
  type Problem,
} from '@modeshare/congestion';
import { InputError } from '@modeshare/diagnostics';
import { seededRandom } from '@modeshare/numerics';
import { alternativeRoutes, linkCosts } from '@modeshare/traffic';
import type { Model, Progress } from '../model/model.js';
import {
  assumedParameters,
  congestionProblem,
  isThetaGiven,
  specify,
  type Freedom,
  type NamedSpecification,
} from './congestion-problem.js';
import type { Observations } from './observations.js';

/** Flows are then good to a vehicle or so, far below the error of any count. */
export const FIT_GAP = 1e-7;
const ROUTES_A_PAIR = 3;
/** Those of Liu, Siddiq and Zhang 2024, §EC.1.4 and §EC.6.2, span this range. */
const LAMBDAS = [100, 500, 2500];

/** One fit, which needs nothing of the others. With `lambda`, it is by the paper's method. */
export interface Attempt {
  freedom: Freedom;
  /** As a multiple of the assumed θ. */
  start: number;
  lambda?: number;
}

export interface FittedAttempt {
  attempt: Attempt;
  fit: Fit;
}

export function exactAttempts(model: Model): Attempt[] {
  const without: Attempt = { freedom: 'none', start: 1 };
  if (isThetaGiven(model)) return [without];
  return [{ freedom: 'theta', start: 0.3 }, { freedom: 'theta', start: 2 }, { freedom: 'scale', start: 1 }, without];
}

export function paperAttempts(model: Model, { counts }: Observations, lambdas: number[]): Attempt[] {
  if (counts.length === 0) throw new InputError("The paper's method needs counts, and none lies on the network.");
  if (isThetaGiven(model))
    throw new InputError("The paper's method estimates all of congestion.*, so none of it can be set.");
  return (lambdas.length > 0 ? lambdas : LAMBDAS).map((lambda) => ({ freedom: 'theta', start: 1, lambda }));
}

/** What an attempt sees, and what it estimates. */
export function setUp(
  model: Model,
  observations: Observations,
  whole: Problem,
  attempt: Attempt,
): { problem: Problem; specification: NamedSpecification } {
  const isExact = attempt.lambda === undefined;
  const problem = { ...whole, times: observations.times.filter(({ heldOut }) => isExact && !heldOut) };
  return { problem, specification: specify(model, problem, attempt.freedom, attempt.start, isExact) };
}

export function fitCongestion(
  model: Model,
  observations: Observations,
  attempt: Attempt,
  { onProgress }: Progress = {},
): Fit {
  const { problem, specification } = setUp(model, observations, congestionProblem(model, observations), attempt);
  const onIteration = (iteration: number): void => onProgress?.(`iteration ${iteration}`);
  if (attempt.lambda === undefined) {
    const fit = problem.originZone ? fitWithDestinations : fitExactly;
    return fit(new TrafficModel(problem), specification, { gap: FIT_GAP, onIteration });
  }

  const { fixed } = linkCosts(model.driving, model.costs.driving);
  const choices = alternativeRoutes(problem.roads, problem.pairs, fixed, ROUTES_A_PAIR, seededRandom(1));
  const fit = fitByBlockDescent(problem, choices, assumedParameters(model), attempt.lambda, onIteration);
  // The paper gives no standard errors. These are the exact loss's, at its estimate.
  const traffic = new TrafficModel({ ...problem, choices });
  const solved = traffic.solve(fit.parameters, fit.drivers, FIT_GAP);
  return { ...fit, covariance: covarianceAt(traffic, specification, solved) };
}
