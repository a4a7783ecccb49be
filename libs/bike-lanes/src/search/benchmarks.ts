import { editedStreets, lengthOf, mergeSchemes, stretchesAlong, tracksOn, type Scheme } from '@modeshare/city';
import { membersOf, streetOf } from '@modeshare/network';
import { seededRandom, sum } from '@modeshare/numerics';
import { budgetLeft, costOf, singleEdits, type Candidate } from '../problem/candidates.js';
import { shortestCorridorM } from '../problem/corridors.js';
import { keepsCaps, planOf, type DesignProblem, type Limits, type Plan } from '../problem/plan.js';
import { shortlist } from './choose-lanes.js';
import { roughDelays } from './delay-model.js';
import { searchCandidates, schemeOf } from './search-candidates.js';
import { firstWithin, propose } from './simulated-annealing.js';
import { CyclistsSurrogate, cyclistsThroughTimes, DelaySurrogate } from './surrogate.js';

/** The greedy heuristic's γ is its first σ over this. */
const GREEDY_STEPS = 20;
/** Its plans are screened at this gap, and those this near the cap are solved exactly. */
const SCREEN = { gap: 1e-3, slack: 0.01 };

/** A journey's whole cycling route, or a project. */
interface Path extends Candidate {
  cyclists: number;
}

export interface Benchmarks {
  fixedTime: Plan;
  demand: Plan;
  /** For each set of limits. */
  greedy: Plan[];
}

/** The simpler methods of Liu, Siddiq and Zhang 2024, §EC.5.1, for limits that share a budget. Each is judged at its exact equilibrium. */
export function benchmarksFor(problem: DesignProblem, limits: Limits[], seed: number): Benchmarks {
  const budget = budgetLeft(problem.candidates, limits[0].budget);
  const paths = withEffects(problem, pathsOf(problem)).sort((a, b) => b.gain / b.cost - a.gain / a.cost);
  const busiest = paths.toSorted((a, b) => b.cyclists - a.cyclists);
  return {
    fixedTime: planOf(problem, fixedTime(problem, paths, budget, seed)),
    demand: planOf(problem, whileAffordable(problem, busiest, budget)),
    greedy: greedy(problem, paths, budget, limits),
  };
}

/** The most cyclists if driving times stayed as they are: by corridors, or by the best paths if those do better. */
function fixedTime(problem: DesignProblem, ranked: Path[], budget: number, seed: number): Scheme {
  const { simulator, candidates } = problem;
  const options = shortlist(simulator.model, candidates, budget);
  const first = firstWithin(options, budget);
  const outcome = simulator.atTodaysTimes(schemeOf(options, first, candidates.required));
  const cyclists = new CyclistsSurrogate(simulator.model, options, outcome, new Float64Array(options.length));
  const noDelays = options.map(() => new Float32Array());
  const delays = new DelaySurrogate(noDelays, first, new Float64Array());
  const found = propose(
    { options, centre: first, radius: options.length, budget, toBeat: 0, cyclists, delays, isTried: () => false },
    seededRandom(seed),
  );
  const [best] = [
    ...[first, found ?? first].map((selection) => schemeOf(options, selection, candidates.required)),
    whileAffordable(problem, ranked, budget),
  ].sort((a, b) => simulator.atTodaysTimes(b).totalCyclists - simulator.atTodaysTimes(a).totalCyclists);
  return best;
}

function pathsOf({ simulator: { model, before }, candidates }: DesignProblem): Path[] {
  if (candidates.hasProjects)
    return searchCandidates(model, candidates.units).map(({ scheme, cost, reach }) => ({
      scheme,
      cost,
      cyclists: sum(Array.from(reach.journeys, (j) => before.cyclists[j])),
    }));
  const isCandidate = new Set(editedStreets(candidates.edits));
  const stretches = Array.from(before.cyclists, (_, j) =>
    stretchesAlong(model.streets, membersOf(model.cycling.arcs, j).map(streetOf), isCandidate).map(
      ({ treated }) => treated,
    ),
  );
  // A route that only crosses or touches a main road would leave a scrap of lane there, which no plan may have.
  const shortestM = shortestCorridorM(model, stretches.flat());
  return Array.from(before.cyclists, (cyclists, j) => {
    const scheme = tracksOn(stretches[j].filter((some) => lengthOf(model.streets, some) >= shortestM).flat());
    return { scheme, cost: costOf(candidates, scheme), cyclists };
  }).filter(({ cost }) => cost > 0);
}

/** The first paths, up to the last that the budget covers. */
function whileAffordable({ candidates }: DesignProblem, paths: Path[], budget: number): Scheme {
  const [parts, built] = [[candidates.required], new Set(editedStreets(candidates.required))];
  for (const { scheme } of paths) {
    const added = scheme.filter(({ street }) => !built.has(street));
    if ((budget -= costOf(candidates, added)) < 0) break;
    parts.push(added);
    for (const { street } of added) built.add(street);
  }
  return mergeSchemes(parts);
}

function greedy(
  problem: DesignProblem,
  ranked: (Path & { delay: number })[],
  budget: number,
  limits: Limits[],
): Plan[] {
  const { simulator } = problem;
  const most = ranked.reduce((worst, { delay }) => Math.max(worst, delay), 0);
  const solved = new Map<string, { rough: Plan; exact?: Plan }>();
  let near = simulator.model.today;
  return limits.map((own) => {
    for (let step = GREEDY_STEPS; ; step--) {
      const mild = step > 0 ? ranked.filter(({ delay }) => delay <= (most * step) / GREEDY_STEPS) : [];
      const scheme = whileAffordable(problem, mild, budget);
      const key = JSON.stringify(scheme);
      let known = solved.get(key);
      if (!known) {
        const outcome = simulator.solve(scheme, SCREEN.gap, near);
        near = outcome.traffic;
        solved.set(key, (known = { rough: planOf(problem, scheme, outcome) }));
      }
      if (step > 0 && !keepsCaps(known.rough, own, SCREEN.slack)) continue;
      known.exact ??= planOf(problem, scheme);
      if (step === 0 || keepsCaps(known.exact, own)) return known.exact;
    }
  });
}

/**
 * The cyclists that each path would bring by itself (EC.22), and the worst delay that it would cause (EC.20). The paper solves an
 * equilibrium for each path. There are thousands here, so they are taken to first order.
 */
function withEffects(
  { simulator: { model, before }, candidates }: DesignProblem,
  paths: Path[],
): (Path & { gain: number; delay: number })[] {
  const streets = searchCandidates(model, singleEdits(candidates));
  const perCoverage = model.assumed['choice.coverage'];
  const gains = cyclistsThroughTimes(model, streets, before).map((throughTimes, k) => {
    const { journeys, coverage } = streets[k].reach;
    const drawn = (share: number, j: number): number =>
      perCoverage * share * before.cyclists[j] * (1 - before.cyclists[j] / model.journeys.trips[j]);
    return throughTimes + sum(coverage.map((share, i) => drawn(share, journeys[i])));
  });
  const slowed = streets.map((): { journeys: number[]; delays: number[] } => ({ journeys: [], delays: [] }));
  roughDelays(model, streets, (k, j, delay) => {
    slowed[k].journeys.push(j);
    slowed[k].delays.push(delay);
  });

  const placeOf = new Map(candidates.edits.map(({ street }, k) => [street, k]));
  const delayOf = new Float64Array(before.delay.length);
  return paths.map((path) => {
    let [gain, delay] = [0, 0];
    delayOf.fill(0);
    for (const k of path.scheme.map(({ street }) => placeOf.get(street) ?? 0)) {
      const { journeys, delays } = slowed[k];
      gain += gains[k];
      for (let i = 0; i < journeys.length; i++) delay = Math.max(delay, (delayOf[journeys[i]] += delays[i]));
    }
    return { ...path, gain, delay };
  });
}
