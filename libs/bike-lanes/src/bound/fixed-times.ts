import type { Scheme } from '@modeshare/city';
import { logistic, logSumExp } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import type { Candidate } from '../problem/candidates.js';
import { coverageGains } from '../problem/scheme-footprint.js';
import type { Knapsack, Objective } from './supermodular.js';

export interface CoverageKnapsack extends Knapsack {
  /** What is built in any case, and the coverage that it adds to each journey. */
  required: Scheme;
  covered: Float64Array;
}

export function knapsackOf(model: Model, units: Candidate[], budget: number, required: Scheme = []): CoverageKnapsack {
  const covered = new Float64Array(model.journeys.trips.length);
  const [built] = coverageGains(model, [required]);
  built.journeys.forEach((j, i) => (covered[j] = built.coverage[i]));
  const affordable = units.filter(({ cost }) => cost <= budget);
  const schemes = affordable.map(({ scheme }) => scheme);
  const reaches = coverageGains(model, schemes);
  return { journeyCount: covered.length, units: affordable, reaches, budget, required, covered };
}

/** At fixed driving times, a journey's cyclists are convex in its coverage up to a share of a half, and lie under the tangent from there. */
export function cyclistsAt(model: Model, { covered }: CoverageKnapsack, minutes: Float64Array): Objective {
  const { 'choice.coverage': perCoverage, 'choice.drivingTime': perMinute } = model.assumed;
  const { trips } = model.journeys;
  const { cycling, driving, other } = model.utilities;
  const logOdds = minutes.map(
    (time, j) => cycling[j] + perCoverage * covered[j] - logSumExp(driving[j] + perMinute * time, other[j]),
  );
  // The tangent is taken at a share of a half, or at the share without the units if that is higher.
  const tangentAt = logOdds.map((start) => Math.max(start, 0));
  const tangentShare = tangentAt.map(logistic);
  return {
    ofJourney(j, coverage) {
      const odds = logOdds[j] + perCoverage * coverage;
      const [beyond, share] = [odds - tangentAt[j], tangentShare[j]];
      return trips[j] * (beyond > 0 ? share + share * (1 - share) * beyond : logistic(odds));
    },
  };
}
