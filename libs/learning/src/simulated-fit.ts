import { warning, type Notice } from '@modeshare/diagnostics';
import { maximiseByBfgs, type Evaluated, type Random } from '@modeshare/numerics';
import type { LearnedQuality } from '@modeshare/price-index';
import type { Assumptions } from './assumptions.js';
import type { Problem } from './parameters.js';
import { maximiseByScoring, type Maximum } from './fisher-scoring.js';
import { SimulatedLikelihood } from './simulated-likelihood.js';
import { moved, uncertaintyOf, type Uncertainty } from './uncertainty.js';

/** Under this many, a period's likelihood is little more than that of its nearest draw. */
const FEW_DRAWS = 2;
/** A gain in log-likelihood, which is far less than the noise of simulating it. */
const TOLERANCE = 0.01;

export interface LearningFit {
  maximum: Omit<Maximum, 'information'>;
  uncertainty: Uncertainty;
  learned: LearnedQuality;
  notices: Notice[];
}

/**
 * Maximises the simulated likelihood. It starts from the filter's estimate of the same model, which has no common shocks,
 * and moves in units of that estimate's standard errors. Its own errors are withheld: its curvature is that of the draws
 * that happen to be nearest, and intervals from it do not cover.
 */
export function fitSimulated(
  problem: Problem,
  near: Float64Array,
  { kernel, simulations }: Assumptions,
  random: Random,
): LearningFit {
  const { at } = problem;
  const free = at.free({ learns: true, isRiskFree: true, hasCommonShocks: false });
  const filtered = maximiseByScoring(
    problem,
    near.with(at.commonShockVariance, 0).with(at.policy.commonVariance, 0),
    free,
  );
  const frame = uncertaintyOf(at, filtered);
  // The kernel widens the price's error by k (23).
  const start = filtered.theta.with(
    at.policy.logVariance,
    filtered.theta[at.policy.logVariance] - 2 * Math.log(kernel),
  );

  const likelihood = new SimulatedLikelihood(problem, kernel, simulations, random);
  const thetaAt = (x: number[]): Float64Array => moved(at, start, frame, x);
  const evaluate = (x: number[]): Evaluated & { effectiveDraws: number } => {
    const { logLikelihood: value, effectiveDraws, influential } = likelihood.evaluate(thetaAt(x));
    return {
      x,
      value,
      effectiveDraws,
      nearby: (near) => likelihood.evaluate(thetaAt(near), influential).logLikelihood,
    };
  };
  const { point, converged } = maximiseByBfgs(evaluate, frame.estimated.length, TOLERANCE);
  const theta = thetaAt(point.x);

  return {
    maximum: { theta, free, logLikelihood: point.value, converged },
    uncertainty: { ...frame, root: frame.root.clone().fill(NaN) },
    learned: { beliefs: likelihood.beliefs(theta), draws: [] },
    notices: [
      warning(
        'no-errors',
        'The simulated likelihood’s standard errors, and the learning index’s band, are withheld: in simulated markets they are far too small. The filter, which is the default, gives both.',
      ),
      point.effectiveDraws < FEW_DRAWS &&
        warning(
          'few-draws',
          'Sampling errors are so small that nearly all of a period’s simulated likelihood comes from one draw. Raise --assume kernel, or use the filter.',
        ),
    ].filter((notice) => notice !== false),
  };
}
