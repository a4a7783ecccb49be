import { count } from '@modeshare/diagnostics';
import { utilityOfWalk } from '../space/walking.js';
import { fitGmm, type GmmFit, type GmmOptions, type Point } from './gmm.js';
import type { Inversion } from './inversion.js';
import type { Moments } from './moments.js';
import type { Relevance } from './relevance.js';
import { availabilityIn } from './start.js';

/** A slope whose error is more than this part of Paris's own slope says less than Paris's would. */
const MAX_RELATIVE_ERROR = 0.5;
/** Of availability's share of the market. */
const MAX_SHARE_ERROR = 0.15;
const RELEVANT_BELOW = 0.001;
export const REJECTED_BELOW = 0.01;

export interface Evidence {
  /** Of the rings, to the availability around a station. Absent if no station was ever out of stock. */
  relevance?: Relevance;
  /** Residents or places were given. */
  knowsOrigins: boolean;
}

export interface IdentifiedFit {
  fit: GmmFit;
  /** With every parameter free. */
  unrestricted: GmmFit;
  /** Why a parameter keeps its starting value, by its position. */
  doubts: Map<number, string>;
  /** What `fit` was found with. */
  options: GmmOptions;
}

/** Fits, holds what the data do not identify at its starting value, and fits the rest again until none is in doubt. */
export function fitIdentified(
  inversion: Inversion,
  moments: Moments,
  start: Point,
  evidence: Evidence,
  search: Pick<GmmOptions, 'negligible' | 'onProgress'>,
): IdentifiedFit {
  const position = availabilityIn(inversion.density);
  const tested = position < 0 ? undefined : inversion.terms.length + position;
  const doubts = new Map<number, string>();
  // Land and availability stand in for each other, so to take either as known would make the other look precise.
  const ofLand = inversion.density.origins.flatMap(({ from }, o) =>
    from === 'area' || from === 'availability' ? [inversion.terms.length + o] : [],
  );
  const optionsNow = (): GmmOptions => ({ held: new Set(doubts.keys()), tested: ofLand, ...search });
  const refit = (): GmmFit => fitGmm(inversion, moments, start, optionsNow());
  const unrestricted = refit();
  for (let fit = unrestricted; ; fit = refit()) {
    const found = doubtsAbout(inversion, fit, evidence, tested).filter(([k]) => !doubts.has(k));
    if (found.length === 0) return { fit, unrestricted, doubts, options: optionsNow() };
    for (const [k, why] of found) doubts.set(k, why);
  }
}

function doubtsAbout(
  { terms }: Inversion,
  fit: GmmFit,
  { relevance, knowsOrigins }: Evidence,
  tested?: number,
): [number, string][] {
  const { parameters, covariance, converged, overidentification } = fit;
  const errorOf = (k: number): number => Math.sqrt(covariance.get(k, k));
  const ofAll =
    (!converged && 'the estimator did not converge') ||
    (!knowsOrigins &&
      (overidentification?.pValue ?? 1) < REJECTED_BELOW &&
      `nothing says where people are, and the data reject an even spread (J = ${count(overidentification?.statistic ?? 0)} on ${overidentification?.df})`);
  const [door, near, far] = [0, 0.25, 0.5].map((km) => utilityOfWalk(terms, parameters, km));

  const ofSlopes = terms.map(({ bounds, paris }, k): [number, string | false] => [
    k,
    ofAll ||
      (bounds.some((bound) => Math.abs(parameters[k] - bound) < 1e-6) &&
        `its estimate ran to its bound of ${count(parameters[k])}`) ||
      (!(errorOf(k) <= MAX_RELATIVE_ERROR * Math.abs(paris.estimate)) &&
        `its estimate, ${count(parameters[k])}, has a standard error of ${count(errorOf(k))}`) ||
      (!(far < near && far < door) && 'the estimates would have people like a longer walk'),
  ]);
  const ofAvailability = (k: number): [number, string | false] => [
    k,
    (!relevance && 'no station was ever seen out of stock') ||
      ofAll ||
      (!((relevance?.f.pValue ?? 1) < RELEVANT_BELOW) && 'the instruments do not predict availability') ||
      (!(errorOf(k) <= MAX_SHARE_ERROR) &&
        `its estimate, ${count(parameters[k])}, has a standard error of ${count(errorOf(k))}`),
  ];
  return [...ofSlopes, ...(tested === undefined ? [] : [ofAvailability(tested)])].flatMap(
    ([k, why]): [number, string][] => (why ? [[k, why]] : []),
  );
}
