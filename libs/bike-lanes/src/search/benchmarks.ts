import { editedStreets, lengthOf, stretchesAlong } from '@modeshare/city';
import { membersOf, streetOf } from '@modeshare/network';
import { seededRandom, sum } from '@modeshare/numerics';
import { budgetLeft, type Candidate } from '../problem/candidates.js';
import { shortestCorridorM } from '../problem/corridors.js';
import { capsOfJourneys, keepsCaps, planOf, type DesignProblem, type Limits, type Plan } from '../problem/plan.js';
import { coverageGains } from '../problem/scheme-footprint.js';
import { potentialAlong } from '../routes/potential.js';
import { Choices, choicesOf } from './choices.js';
import { roughDelays } from './delay-model.js';
import { inOrder } from './draft.js';
import { responseOf, Ridership } from './ridership.js';
import { wholeSample } from './draw-sample.js';
import { atFixedTimes } from './fixed-times.js';
import { ownSample, type Sample } from './sample.js';
import { cyclistsThroughTimes, schemeOf, searchCandidates, type SearchCandidate } from './search-candidates.js';

/** The greedy heuristic's γ is its first σ over this. */
const GREEDY_STEPS = 20;
/** One very slow path makes γ so large that no step may keep the cap, so the last σ is then halved this many times. */
const HALVINGS = 6;
/** Its plans are screened at this gap, and those this near the cap are solved exactly. */
const SCREEN = { gap: 1e-3, slack: 0.01 };

export interface Benchmarks {
  /** Among routes it comes with the search. */
  fixedTime?: Plan;
  demand: Plan;
  /** For each set of limits. */
  greedy: Plan[];
  /** Among routes only. */
  practices?: Record<'potential' | 'geometric', Plan>;
}

/** What the simpler methods choose among: routes, projects, or in the paper's model each journey's own path. */
interface Paths {
  units: Candidate[];
  choices: Choices;
  sample: Sample;
  /** By path: those who ride it today. */
  cyclists: number[];
}

/**
 * The simpler methods of Liu, Siddiq and Zhang 2024, §EC.5.1, and the two that cities use, for limits that share a budget. Each is judged at its
 * exact equilibrium. Routes must join up, as a plan's do.
 */
export function benchmarksFor(
  problem: DesignProblem,
  limits: Limits[],
  seed: number,
  sample = wholeSample(problem.simulator.model, problem.candidates, limits[0].budget, seed),
): Benchmarks {
  const {
    simulator: { model },
    candidates,
  } = problem;
  const { routes } = candidates;
  const budget = budgetLeft(candidates, limits[0].budget);
  const paths = pathsOf(problem, sample, limits[0].budget);
  const planAlong = planner(problem, paths);
  const ranked = (valueOf: (path: number) => number): number[] =>
    [...paths.cyclists.keys()].sort((a, b) => valueOf(b) - valueOf(a));
  const { gains, delays } = effectsOf(problem, paths);
  const costs = paths.choices.totals(paths.choices.costs);
  const byGain = ranked((path) => gains[path] / costs[path]);
  const potential = routes && potentialAlong(model, candidates.units, routes);
  return {
    fixedTime: routes
      ? undefined
      : fixedTime(problem, sample, limits[0], seed, planAlong(inOrder(paths.choices, byGain, budget))),
    demand: planAlong(
      inOrder(
        paths.choices,
        ranked((path) => paths.cyclists[path]),
        budget,
        !!routes,
      ),
    ),
    greedy: greedy(problem, paths, byGain, delays, limits),
    practices: potential && {
      potential: planAlong(
        inOrder(
          paths.choices,
          ranked((path) => potential[path]),
          budget,
          true,
        ),
      ),
      geometric: planAlong(
        inOrder(
          paths.choices,
          [...routes.keys()].filter((r) => routes[r].joinsCentres),
          budget,
          true,
        ),
      ),
    },
  };
}

function planner(
  problem: DesignProblem,
  { units, choices }: Pick<Paths, 'units' | 'choices'>,
): (chosen: number[]) => Plan {
  const { candidates, simulator } = problem;
  return (chosen) => {
    const scheme = schemeOf(units, choices.selectionOf(chosen), candidates.required);
    return planOf(problem, scheme, simulator.exact(scheme), candidates.routes && chosen);
  };
}

/** The most cyclists if driving times stayed as they are: by annealing the units, or by the best paths if those do better. */
function fixedTime(problem: DesignProblem, sample: Sample, { budget }: Limits, seed: number, ofPaths: Plan): Plan {
  const { simulator, candidates } = problem;
  const { selection } = atFixedTimes(simulator.model, candidates, sample)(budget, seededRandom(seed));
  const annealed = schemeOf(candidates.units, selection, candidates.required);
  const [own, other] = [annealed, ofPaths.scheme].map((scheme) => simulator.atTodaysTimes(scheme).totalCyclists);
  return own >= other ? planOf(problem, annealed) : ofPaths;
}

function pathsOf({ simulator: { model, before }, candidates }: DesignProblem, sample: Sample, budget: number): Paths {
  const { units, routes, singleStreets, required } = candidates;
  if (routes)
    return {
      units,
      choices: choicesOf(model, candidates, budget),
      sample,
      cyclists: routes.map(({ riders }) => riders),
    };
  if (candidates.hasProjects) {
    const reaches = coverageGains(
      model,
      units.map(({ scheme }) => scheme),
    );
    const cyclists = reaches.map(({ journeys }) => sum(Array.from(journeys, (j) => before.cyclists[j])));
    return { units, choices: new Choices(candidates), sample, cyclists };
  }
  const unitOf = new Map(singleStreets.map(({ scheme }, unit) => [editedStreets(scheme)[0], unit]));
  const isCandidate = new Set(unitOf.keys());
  const stretches = Array.from(before.cyclists, (_, j) =>
    stretchesAlong(model.streets, membersOf(model.cycling.arcs, j).map(streetOf), isCandidate).map(
      ({ treated }) => treated,
    ),
  );
  // A route that only crosses or touches a main road would leave a scrap of lane there, which no plan may have.
  const shortestM = shortestCorridorM(model, stretches.flat());
  const own = stretches
    .map((all, j) => ({
      units: all
        .filter((some) => lengthOf(model.streets, some) >= shortestM)
        .flatMap((some) => some.map((s) => unitOf.get(s) ?? 0)),
      cyclists: before.cyclists[j],
    }))
    .filter((path) => path.units.length > 0);
  return {
    units: singleStreets,
    choices: new Choices({ units: singleStreets, routes: own }),
    sample: ownSample(model, { units: singleStreets, required }),
    cyclists: own.map(({ cyclists }) => cyclists),
  };
}

function greedy(
  problem: DesignProblem,
  paths: Paths,
  ranked: number[],
  delays: Float64Array,
  limits: Limits[],
): Plan[] {
  const { simulator, candidates } = problem;
  const { cyclists } = simulator;
  const most = delays.reduce((worst, delay) => Math.max(worst, delay), 0);
  const solved = new Map<string, { rough?: Plan; exact?: Plan }>();
  let near = simulator.model.today;
  return limits.map((own) => {
    for (let step = GREEDY_STEPS; ; step--) {
      const sigma = (most / GREEDY_STEPS) * (step > 0 ? step : 2 ** (step - 1));
      const isLast = step === -HALVINGS;
      const mild = isLast ? [] : ranked.filter((path) => delays[path] <= sigma);
      const chosen = inOrder(paths.choices, mild, budgetLeft(candidates, own.budget), !!candidates.routes);
      const known = solved.get(String(chosen)) ?? {};
      solved.set(String(chosen), known);
      if (!known.rough) {
        const scheme = schemeOf(paths.units, paths.choices.selectionOf(chosen), candidates.required);
        const outcome = simulator.solveWith(
          scheme,
          cyclists.with(scheme, near.linkFlow, cyclists.today.routes),
          SCREEN.gap,
          near,
        );
        [near, known.rough] = [outcome.traffic, planOf(problem, scheme, outcome)];
      }
      if (!isLast && !keepsCaps(known.rough, own, SCREEN.slack)) continue;
      known.exact ??= planner(problem, paths)(chosen);
      if (isLast || keepsCaps(known.exact, own)) return known.exact;
    }
  });
}

/**
 * The cyclists that each path would bring by itself (EC.22), and the worst delay that it would cause (EC.20). The paper solves an
 * equilibrium for each path. There are thousands here, so they are taken to first order.
 */
function effectsOf(
  { simulator: { model, before } }: DesignProblem,
  { units, choices, sample }: Paths,
): Record<'gains' | 'delays', Float64Array> {
  const options: SearchCandidate[] = searchCandidates(model, units);
  const drawn = new Ridership(sample, units.length, responseOf(model)).worths();
  const gains = choices.totals(
    cyclistsThroughTimes(model, options, before).map((pushed, unit) => pushed + drawn[unit]),
  );
  const caps = capsOfJourneys(model, { maxDelay: 1 });
  const capped = Int32Array.from(caps.keys()).filter((j) => caps[j] < Infinity);
  const slowed = units.map((): { rows: number[]; delays: number[] } => ({ rows: [], delays: [] }));
  roughDelays(model, options, capped, (unit, row, delay) => {
    const own = slowed[unit];
    if (own.rows.at(-1) === row) own.delays[own.rows.length - 1] += delay;
    else [own.rows[own.rows.length], own.delays[own.delays.length]] = [row, delay];
  });

  const delayOf = new Float64Array(capped.length);
  const delays = gains.map((_, path) => {
    let worst = 0;
    delayOf.fill(0);
    for (const unit of membersOf(choices.units, path)) {
      const { rows, delays: own } = slowed[unit];
      for (let i = 0; i < rows.length; i++) worst = Math.max(worst, (delayOf[rows[i]] += own[i]));
    }
    return worst;
  });
  return { gains, delays };
}
