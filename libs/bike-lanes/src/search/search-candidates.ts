import { mergeSchemes, type Scheme } from '@modeshare/city';
import { logistic } from '@modeshare/numerics';
import { Sensitivity } from '@modeshare/traffic';
import type { Model } from '../model/model.js';
import type { Outcome } from '../model/simulator.js';
import type { Candidate } from '../problem/candidates.js';
import { narrowingOf, coverageGains, type CoverageGain } from '../problem/scheme-footprint.js';

/** Derivatives only guide the search, so two digits are plenty. */
const ADJOINT_TOLERANCE = 0.03;

/** A unit that the search may choose, with what it touches. */
export interface SearchCandidate extends Candidate {
  reach: CoverageGain;
  /** Each link that its lanes narrow: the minutes that adds at no modelled flow, and for each vehicle an hour. */
  narrowing: { link: number; minutes: number; slope: number }[];
}

/** 1 for each option that is built. */
export type Selection = Uint8Array;

/** A selection at its equilibrium. */
export interface SolvedSelection {
  selection: Selection;
  outcome: Outcome;
  /** Of the search's constraints. */
  values: Float64Array;
}

export function searchCandidates(model: Model, units: Candidate[]): SearchCandidate[] {
  const schemes = units.map(({ scheme }) => scheme);
  const reaches = coverageGains(model, schemes);
  const options = units.map((unit, c): SearchCandidate => ({ ...unit, reach: reaches[c], narrowing: [] }));
  const optionOf = new Map(options.flatMap((option) => option.scheme.map(({ street }) => [street, option])));
  narrowingOf(model, schemes.flat()).forEach((arcs, link) => {
    for (const { street, slope, background } of arcs)
      optionOf.get(street)?.narrowing.push({ link, minutes: slope * background, slope });
  });
  return options;
}

export function schemeOf(options: SearchCandidate[], selection: Selection, required: Scheme): Scheme {
  return mergeSchemes([required, ...options.filter((_, c) => selection[c]).map(({ scheme }) => scheme)]);
}

/**
 * What building each option does to a weighted sum of the journeys' driving times, by one adjoint solve: through the
 * road space that it takes, and through the drivers that it turns into cyclists.
 */
export function effectsOnTimes(model: Model, options: SearchCandidate[], at: Outcome, weights: Float64Array): number[] {
  const perCoverage = model.assumed['choice.coverage'];
  const { cycling, other } = model.utilities;
  const derivative = new Sensitivity(at.costs, at.demand, at.traffic, ADJOINT_TOLERANCE).adjoint({ pairCost: weights });
  const byCoverage = derivative.drivingAdvantage.map((byAdvantage, j) =>
    byAdvantage ? -byAdvantage * perCoverage * logistic(cycling[j] + at.riding.gain[j] - other[j]) : 0,
  );
  return options.map(({ narrowing, reach }) => {
    let effect = 0;
    for (const { link, minutes, slope } of narrowing) {
      effect += derivative.linkCost[link] * (minutes + slope * at.traffic.linkFlow[link]);
    }
    for (let i = 0; i < reach.journeys.length; i++) effect += byCoverage[reach.journeys[i]] * reach.coverage[i];
    return effect;
  });
}
