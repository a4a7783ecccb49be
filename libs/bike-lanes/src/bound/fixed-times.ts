import { logistic, logSumExp } from '@modeshare/numerics';
import { assuming } from '../assumptions.js';
import type { Piece } from '../brief/brief.js';
import type { Model } from '../model/model.js';
import { reachOf } from '../search/reach.js';
import type { Choice, Worth } from './supermodular.js';

export interface LaneChoice extends Choice {
  /** Streets that are built in any case, and the coverage that they add to each journey. */
  required: number[];
  covered: Float64Array;
}

export function choiceAmong(model: Model, pieces: Piece[], budget: number, required: number[] = []): LaneChoice {
  const covered = new Float64Array(model.journeys.trips.length);
  const [built] = reachOf(model, [required]);
  built.journeys.forEach((j, i) => (covered[j] = built.coverage[i]));
  const affordable = pieces.filter(({ cost }) => cost <= budget);
  const reaches = reachOf(
    model,
    affordable.map(({ streets }) => streets),
  );
  return { journeyCount: covered.length, pieces: affordable, reaches, budget, required, covered };
}

/** At fixed driving times, a journey's cyclists are convex in its coverage up to a share of a half, and lie under the tangent from there. */
export function cyclistsAt(model: Model, { covered }: LaneChoice, minutes: Float64Array): Worth {
  const assume = assuming(model.overrides);
  const [perCoverage, perMinute] = [assume('choice.coverage'), assume('choice.drivingTime')];
  const { trips } = model.journeys;
  const { cycling, driving, other } = model.utilities;
  const logOdds = minutes.map(
    (time, j) => cycling[j] + perCoverage * covered[j] - logSumExp(driving[j] + perMinute * time, other[j]),
  );
  // The tangent is taken at a share of a half, or at the share without the pieces if that is higher.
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
