import { warning, type Notice } from '@modeshare/diagnostics';
import { normal, type Random } from '@modeshare/numerics';
import type { LearnedQuality } from '@modeshare/price-index';
import type { Assumptions } from './assumptions.js';
import { climb, curvatureAt, type Spot } from './climb.js';
import type { Problem } from './parameters.js';
import { maximise, type Maximum } from './scoring.js';
import { SimulatedLikelihood } from './simulated.js';
import { moved, uncertaintyOf, type Uncertainty } from './uncertainty.js';
import { CholeskyDecomposition, inverse } from 'ml-matrix';

/** Under this many, a period's likelihood is little more than that of its nearest draw. */
const FEW_DRAWS = 2;

export interface LearningFit {
  maximum: Omit<Maximum, 'information'>;
  uncertainty: Uncertainty;
  learned: LearnedQuality;
  notices: Notice[];
}

/**
 * Maximises the simulated likelihood. It starts from the filter's estimate of the same model, which has no common shocks,
 * and moves in units of that estimate's standard errors.
 */
export function fitSimulated(
  problem: Problem,
  near: Float64Array,
  { kernel, simulations }: Assumptions,
  draws: number,
  random: Random,
): LearningFit {
  const { at } = problem;
  const free = at.free({ learns: true, isRiskFree: true, hasCommonShocks: false });
  const filtered = maximise(problem, near.with(at.commonShockVariance, 0).with(at.policy.commonVariance, 0), free);
  const frame = uncertaintyOf(at, filtered);
  // The kernel widens the price's error by k (23).
  const start = filtered.theta.with(
    at.policy.logVariance,
    filtered.theta[at.policy.logVariance] - 2 * Math.log(kernel),
  );

  const likelihood = new SimulatedLikelihood(problem, kernel, simulations, random);
  const thetaAt = (x: number[]): Float64Array => moved(at, start, frame, x);
  const spotAt = (x: number[]): Spot => {
    const { logLikelihood: height, weighty } = likelihood.evaluate(thetaAt(x));
    return { x, height, nearby: (near) => likelihood.evaluate(thetaAt(near), weighty).logLikelihood };
  };
  const { top, converged } = climb(spotAt, frame.estimated.length);
  const theta = thetaAt(top.x);
  const { logLikelihood, effectiveDraws } = likelihood.evaluate(theta);

  const curvature = new CholeskyDecomposition(curvatureAt(top, 1e-2));
  const hasErrors = curvature.isPositiveDefinite();
  const root = hasErrors
    ? frame.root.mmul(inverse(curvature.lowerTriangularMatrix).transpose())
    : frame.root.clone().fill(NaN);
  const uncertainty = { ...frame, root };
  const draw = (): Float64Array =>
    moved(
      at,
      theta,
      uncertainty,
      top.x.map(() => normal(random)),
    );
  return {
    maximum: { theta, free, logLikelihood, converged },
    uncertainty,
    learned: {
      beliefs: likelihood.beliefs(theta),
      draws: hasErrors ? Array.from({ length: draws }, () => likelihood.beliefs(draw())) : [],
    },
    notices: [
      ...(hasErrors
        ? []
        : [
            warning(
              'no-errors',
              'The simulated likelihood is not concave where its search ended, so its estimates have no standard errors, and the band takes them as known.',
            ),
          ]),
      ...(effectiveDraws < FEW_DRAWS
        ? [
            warning(
              'few-draws',
              'Sampling errors are so small that nearly all of a period’s simulated likelihood comes from one draw, so its standard errors are far too small. Raise --assume kernel, or use the filter.',
            ),
          ]
        : []),
    ],
  };
}
