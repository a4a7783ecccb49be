import { fixedMarketOf, marketAt, sketchOf } from '../effects/market.js';
import type { Fit } from '../fit.js';
import type { Geography } from '../space/geography.js';
import { covarianceOf } from './coefficients.js';
import { fitGmm, type GmmFit } from './gmm.js';
import type { IdentifiedFit } from './identification.js';
import type { Inversion } from './inversion.js';
import type { Moments } from './moments.js';
import { jointCovariance, MAX_NESTING_ERROR, upliftByNesting, withFittedNesting } from './nesting.js';

const MAX_REFITS = 2;
/** In standard errors: estimates that a new nesting parameter would move by less are kept. */
const NEGLIGIBLE = 0.5;
const NUDGE = 0.02;

/** Fits the nesting parameter at the starting values of the others. If the history says too little of it, it stays as assumed. */
export function firstNesting(geography: Geography, start: Fit): Fit {
  const { uplift } = start;
  if (!uplift) return start;
  const assumed = marketAt(fixedMarketOf(start, [], geography), start);
  // Judged before the fit, so that it is not just the high estimates that are kept.
  if (!(uplift.stdError / -upliftByNesting(assumed, uplift) <= MAX_NESTING_ERROR))
    return { ...start, uplift: undefined };
  return { ...start, nesting: withFittedNesting(assumed, uplift).nesting };
}

/** Fits the nesting parameter and the others in turn, from a fit of those others, and gives their covariance together. */
export function fitJointly(
  start: Fit,
  first: Inversion,
  moments: Moments,
  identified: IdentifiedFit,
): { fit: Fit; identified: IdentifiedFit } {
  const { uplift } = start;
  const { doubts, options } = identified;
  const known = { ...start, borrowed: [...doubts.keys()], degreesOfFreedom: moments.clusters - 1 };
  let [inversion, gmm] = [first, identified.fit];
  if (!uplift) {
    const covariance = covarianceOf(inversion, gmm, doubts).to2DArray();
    return { fit: { ...known, parameters: gmm.parameters, covariance }, identified };
  }

  const fixed = fixedMarketOf(start, [], first.geography);
  let market = withFittedNesting(marketAt(fixed, { ...start, parameters: gmm.parameters }), uplift);
  const byNesting = responseToNesting(inversion, gmm);
  for (let refits = 0; refits < MAX_REFITS; refits++) {
    const change = market.nesting - inversion.nesting;
    if (byNesting.every((slope, k) => Math.abs(slope * change) <= NEGLIGIBLE * Math.sqrt(gmm.covariance.get(k, k))))
      break;
    const next = inversion.with({ nesting: market.nesting });
    const delta = next.solve(gmm.parameters, gmm.delta, 1e-4);
    if (!delta) break;
    [inversion, gmm] = [next, fitGmm(next, moments, { parameters: gmm.parameters, delta }, options)];
    market = withFittedNesting(marketAt(fixed, { ...market, parameters: gmm.parameters }, market), uplift);
  }
  const fit = {
    ...known,
    parameters: gmm.parameters,
    nesting: market.nesting,
    covariance: jointCovariance(sketchOf(market), uplift, covarianceOf(inversion, gmm, doubts), byNesting),
    degreesOfFreedom: Math.min(known.degreesOfFreedom, uplift.degreesOfFreedom),
  };
  return { fit, identified: { ...identified, fit: gmm } };
}

function responseToNesting(inversion: Inversion, { parameters, delta, responseTo }: GmmFit): number[] {
  const nudged = inversion.with({ nesting: inversion.nesting + NUDGE }).solve(parameters, delta, 1e-4) ?? delta;
  return responseTo(nudged.map((value, o) => (value - delta[o]) / NUDGE));
}
