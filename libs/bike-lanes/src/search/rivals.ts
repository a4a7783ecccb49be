import type { Scheme } from '@modeshare/city';
import { normal, type Random } from '@modeshare/numerics';
import type { DesignProblem } from '../problem/plan.js';
import { goalOf } from './goal.js';
import { responseOf, Ridership } from './ridership.js';
import { propose, type Neighbourhood } from './ruin-and-recreate.js';
import type { Sample } from './sample.js';
import { schemeOf } from './search-candidates.js';

/** The worth of a better route, the dislike of traffic and the spread over routes are each halved, and then raised by half. */
const FACTORS = [0.5, 1.5];
/** In each of those cases, the trips between each pair of zones are also wrong by about this share. */
const TRIPS_ERROR = 0.3;

/** What would be chosen under other parameters. They are found on the search's surrogates alone, and no equilibrium confirms them. */
export function rivalsOf(
  problem: DesignProblem,
  sample: Sample,
  aroundBest: () => Omit<Neighbourhood, 'moves'>,
  moves: number,
  random: Random,
): Scheme[] {
  const {
    simulator: { model },
    candidates,
  } = problem;
  const { ofCyclist } = goalOf(problem);
  const usual = responseOf(model);
  const responses = (['worth', 'saving', 'spread'] as const).flatMap((name) =>
    FACTORS.map((factor) => ({ ...usual, [name]: factor * usual[name] })),
  );
  return responses.map((response) => {
    const errors = model.journeys.trips.map(() => Math.exp(TRIPS_ERROR * normal(random)));
    const trips = sample.trips.map((own, j) => own * errors[sample.journey[j]]);
    const around = aroundBest();
    const ridership = new Ridership(sample, candidates.units.length, response, ofCyclist, trips);
    const chosen = propose({ ...around, ridership, toBeat: -Infinity, moves }, random)?.chosen ?? around.centre;
    return schemeOf(candidates.units, around.choices.selectionOf(chosen), candidates.required);
  });
}
