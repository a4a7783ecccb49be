import { generateRoutes, perceive, RouteFinder, withBestRoutes, type RouteSet } from '@modeshare/cycling';
import { clamp, seededStream } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';
import type { Candidates } from '../problem/candidates.js';
import { cyclistsOf, hasUnseenJourneys, sampleJourneys } from '../routes/sampled-journeys.js';
import { atFixedTimes } from './fixed-times.js';
import { costsWith, joinSamples, ownSample, schemesOf, withSavings, type Sample } from './sample.js';
import { schemeOf } from './search-candidates.js';

/** A sample has no more than this many journeys for each of the model's, or for each street. */
const [PER_JOURNEY, PER_STREET] = [4, 2];
/** The bounds on its size, and the most that one part of it has. Each part is a job. */
const [LEAST_JOURNEYS, MOST_JOURNEYS, JOURNEYS_A_PART] = [2000, 24_000, 12_000];
/** Today's routes come from this many kinds of rider. */
const RIDERS = 3;
/** The routes are refreshed under rough plans for these multiples of the budget, each of this many moves. */
const [REFRESH_BUDGETS, REFRESH_MOVES] = [[1, 1.4], 200];

/** How many journeys a search sees, and in how many parts. */
export function sampleSize(model: Model): { count: number; parts: number } {
  const wanted = Math.min(PER_JOURNEY * model.journeys.trips.length, PER_STREET * model.streets.length);
  const count = clamp(wanted, { lower: LEAST_JOURNEYS, upper: MOST_JOURNEYS });
  return { count, parts: hasUnseenJourneys(model) ? Math.ceil(count / JOURNEYS_A_PART) : 1 };
}

/**
 * One part of the sample of a seed. Each stands for the whole city. Its routes are today's and the best with every candidate built; and then
 * the best under some plans that are chosen on those, since a plan draws cyclists onto routes that neither city has.
 */
export function drawSample(model: Model, candidates: Candidates, budget: number, seed: number, part: number): Sample {
  if (model.preset === 'paper') return ownSample(model, candidates);
  const { count, parts } = sampleSize(model);
  const random = seededStream(seed, -2 - part);
  const journeys = sampleJourneys(model, count / parts, random);
  const { today, tastes } = simulatorOf(model).cyclists;
  const network = { streets: model.streets, outsideM: journeys.outsideM, finder: new RouteFinder(model, journeys) };
  const cyclists = cyclistsOf(journeys);
  const schemes = schemesOf(candidates);
  const built = costsWith(model, schemes);
  const sampleOn = (routes: RouteSet): Sample => ({
    ...withSavings(model, journeys, routes, schemes, built),
    isOwn: !hasUnseenJourneys(model),
  });

  const first = withBestRoutes(generateRoutes(network, cyclists, today.costs, model.assumed, RIDERS), network, [
    perceive(built, tastes),
  ]);
  const choose = atFixedTimes(model, candidates, sampleOn(first));
  const plans = REFRESH_BUDGETS.map((times) =>
    schemeOf(candidates.units, choose(times * budget, random, { moves: REFRESH_MOVES }).selection, candidates.required),
  );
  return sampleOn(
    withBestRoutes(
      first,
      network,
      plans.map((scheme) => perceive(costsWith(model, [scheme]), tastes)),
    ),
  );
}

export function wholeSample(model: Model, candidates: Candidates, budget: number, seed: number): Sample {
  return joinSamples(
    Array.from({ length: sampleSize(model).parts }, (_, part) => drawSample(model, candidates, budget, seed, part)),
  );
}
