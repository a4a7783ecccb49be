import { InputError } from '@modeshare/diagnostics';
import { dot, sum, type Random } from '@modeshare/numerics';
import type { Outcome, WarmStart } from '../model/simulator.js';
import { budgetLeft } from '../problem/candidates.js';
import { planOf, type DesignProblem, type Limits, type Plan } from '../problem/plan.js';
import { stressTest } from '../routes/low-stress.js';
import type { Choices } from './choices.js';
import { Constraints } from './constraints.js';
import { DelayModel } from './delay-model.js';
import { Excess } from './excess.js';
import { goalOf } from './goal.js';
import { responseOf, Ridership } from './ridership.js';
import { propose, type Neighbourhood } from './ruin-and-recreate.js';
import type { Sample } from './sample.js';
import { schemeOf, searchCandidates, type SearchCandidate, type SolvedSelection } from './search-candidates.js';

/** Close enough to tell delays to a few hundredths of a point, or where there are queues, to a tenth. */
const TRIAL_GAPS = { paper: 1e-5, full: 1e-4 };
const DERIVATIVES_A_TRIAL = 3;
/** After each failure in a row, limits are aimed under by this much more of themselves, or of `FLOOR_SCALE` where they are 0. */
const [CAUTION, MOST_CAUTION, FLOOR_SCALE] = [0.04, 0.5, 0.1];
/** A repair may always spend as much on other units as this many of the plan's choices cost. */
const LEAST_RADIUS = 2;
/** It stops once this share of its trials in a row were not expected to beat the best, and did not. */
const PATIENCE = 0.15;
/** It goes past the usual trials only while the limits keep the best under this share of some trial's gain, and it lately rose by this factor. */
const [FAR_SHORT, PROGRESS] = [0.97, 1.005];

export interface Search {
  problem: DesignProblem;
  limits: Limits;
  choices: Choices;
  sample: Sample;
  /** How many equilibria it may solve, and how well. In a `quick` one cyclists find no new routes, and so take too few cars off the road. */
  trials: { usual: number; most: number; kind: 'quick' | 'rough' | 'exact' };
  /** For the first proposal, and for each later one. */
  moves: { first: number; later: number };
  random: Random;
  /** The first trial heeds only the budget, and so shows which of the guessed delays are too high. Repairing it takes many more. */
  startsUncapped?: boolean;
  /** Stop at the first gain that keeps the limits. */
  isContent?: boolean;
  onTrial?(done: number, best: Trial): void;
}

/** A plan at a rough equilibrium. Its `value` is that of the goal, among the sample's journeys. */
export interface Trial {
  plan: Plan;
  value: number;
}

type Solved = SolvedSelection & Trial & { chosen: number[]; drawn: number };

/**
 * Tries plans within the budget, each at a rough equilibrium, and gives them all. Each is proposed by surrogates around an earlier one, which
 * learn from every trial. `around` has those surrogates at the best.
 */
export function search(given: Search): { trials: Trial[]; around(): Omit<Neighbourhood, 'moves'> } {
  const { problem, limits, choices, sample, trials, moves, random, startsUncapped, isContent, onTrial } = given;
  const { simulator, candidates } = problem;
  const { model } = simulator;
  const budget = budgetLeft(candidates, limits.budget);
  const options = searchCandidates(model, candidates.units);
  const goal = goalOf(problem);
  const ridership = new Ridership(sample, options.length, responseOf(model), goal.ofCyclist);
  const worths = ridership.usualWorths();
  const perCost = sum(worths) / sum(choices.costs);
  const constraints = new Constraints(
    problem,
    limits,
    Math.max(perCost * Math.min(budget, sum(choices.costs)) || 0, 1),
  );
  const delayModel = new DelayModel(model, options, constraints, ridership);
  const linear = goal.linear(options);
  const isBarred = new Uint8Array(choices.count);

  const tried = new Map<string, Trial | undefined>();
  const attempt = (chosen: number[], near: WarmStart): Solved | undefined => {
    const selection = choices.selectionOf(chosen);
    const solved = solve(given, options, chosen, near);
    tried.set(selection.join(''), undefined);
    if (!solved) return undefined;
    const { plan, outcome } = solved;
    const drawn = ridership.gainOf(selection);
    // The model's own journeys say only what comes beside the cyclists who are drawn.
    const value = goal.ofPlan(plan) + (sample.isOwn ? 0 : drawn - goal.drawnBy(outcome));
    tried.set(selection.join(''), { plan, value });
    return { chosen, selection, outcome, values: constraints.valuesAt(outcome), plan, value, drawn };
  };
  const holds = ({ values, plan }: Solved): boolean =>
    !plan.isStressful && values.every((value, row) => value <= constraints.limits[row]);

  const start = attempt([], model.today);
  if (!start) throw new Error('The required streets could not be solved.');
  let [best, centre, radius, failures, idle] = [start, start, Infinity, 0, 0];
  const around = (): Omit<Neighbourhood, 'moves'> => {
    const caution = Math.min(MOST_CAUTION, CAUTION * failures);
    const overLimit = centre.values.map(
      (value, row) => value - (constraints.limits[row] * (1 - caution) || -caution * FLOOR_SCALE),
    );
    return {
      ...{ choices, centre: centre.chosen, budget, radius, ridership, worths, linear, isBarred },
      constant: centre.value - centre.drawn - dot(linear, Float64Array.from(centre.selection)),
      excess: new Excess(delayModel.slopes, centre.selection, overLimit),
      toBeat: holds(best) ? best.value : -Infinity,
    };
  };

  let [highest, lastProgress] = [0, 0];
  const goesOn = (done: number): boolean => {
    const isFarShort = best.value < FAR_SHORT * highest;
    // One choice can cancel another's delay, which the surrogates cannot see. A small town can afford to look for that.
    const hasHope = idle <= PATIENCE * trials.usual || (isFarShort && trials.kind === 'exact');
    return (
      hasHope && (done <= trials.usual || (done <= trials.most && isFarShort && done <= lastProgress + trials.usual))
    );
  };

  for (let done = 1; budget >= 0 && choices.count > 0 && goesOn(done); done++) {
    const isTried = (selection: Uint8Array): boolean => tried.has(selection.join(''));
    const own =
      done === 1 ? { moves: moves.first, ...(startsUncapped && { excess: undefined }) } : { moves: moves.later };
    const next = propose({ ...around(), isTried, ...own }, random);
    const wasHopeful = next !== undefined && next.promise > best.value;
    if (!wasHopeful && centre === best) idle++;
    const trial = next && goesOn(done) ? attempt(next.chosen, centre.outcome.traffic) : undefined;
    if (!trial) {
      [centre, radius] = [best, Infinity];
      continue;
    }
    if (!holds(trial)) delayModel.sharpen(trial, DERIVATIVES_A_TRIAL);
    if (trial.plan.isStressful) barStressful(given, trial, isBarred);
    delayModel.learn(centre, trial);
    learnGain(linear, choices, centre, trial);
    const isPromising = trial.value > best.value || !holds(best);
    highest = Math.max(highest, trial.value);
    if (holds(trial) && isPromising) {
      if (trial.value > PROGRESS * best.value) lastProgress = done;
      [best, centre, radius, failures, idle] = [trial, trial, 2 * radius, 0, 0];
      if (isContent) break;
    } else if (isPromising && !trial.plan.isStressful) {
      // Over a limit, but worth repairing, in smaller steps.
      [centre, radius] = [
        trial,
        Math.max(Math.min(radius, budget) / 2, (LEAST_RADIUS * trial.plan.cost) / (trial.chosen.length || 1)),
      ];
      failures++;
    } else [centre, radius, failures] = [best, 2 * radius, 0];
    onTrial?.(done, best);
  }
  [centre, radius, failures] = [best, Infinity, 0];
  return { trials: [...tried.values()].filter((trial) => trial !== undefined), around };
}

/** There is no answer if its filters and those that there are leave some drivers no way. */
function solve(
  { problem, choices, trials }: Search,
  options: SearchCandidate[],
  chosen: number[],
  near: WarmStart,
): { plan: Plan; outcome: Outcome } | undefined {
  const { simulator, candidates } = problem;
  const { cyclists, model } = simulator;
  const scheme = schemeOf(options, choices.selectionOf(chosen), candidates.required);
  const gap = TRIAL_GAPS[model.preset];
  const solvers = {
    quick: () => simulator.solveWith(scheme, cyclists.with(scheme, near.linkFlow, cyclists.today.routes), gap, near),
    rough: () => simulator.solve(scheme, gap, near),
    exact: () => simulator.exact(scheme),
  };
  try {
    const outcome = scheme.length === 0 ? simulator.before : solvers[trials.kind]();
    return { outcome, plan: planOf(problem, scheme, outcome, candidates.routes && chosen) };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Puts what the surrogate missed between two trials down to the units that changed, by their costs. */
function learnGain(linear: Float64Array, { costs }: Choices, from: Solved, to: Solved): void {
  const signs = Float64Array.from(to.selection, (isBuilt, unit) => isBuilt - from.selection[unit]);
  const surprise = to.value - to.drawn - (from.value - from.drawn) - dot(signs, linear);
  const changed = dot(signs.map(Math.abs), costs);
  signs.forEach((sign, unit) => (linear[unit] += (sign * surprise * costs[unit]) / changed || 0));
}

/** Gives up the routes of a trial that its diverted traffic made stressful, and the others that have the same trouble. */
function barStressful(
  { problem: { simulator, candidates } }: Search,
  { plan, outcome }: Solved,
  isBarred: Uint8Array,
): void {
  const { routes = [] } = candidates;
  const isStressful = stressTest(simulator.model, plan.scheme, outcome);
  for (const { arcs } of (plan.routes ?? []).map((r) => routes[r])) {
    for (let i = 0; i < arcs.length; i++) {
      if (!isStressful(arcs.subarray(i, i + 2))) continue;
      const [one, other] = [arcs[i], arcs[Math.min(i + 1, arcs.length - 1)]];
      const passes = (own: Int32Array): boolean =>
        [0, 1].some((way) => own.includes(one ^ way) && own.includes(other ^ way));
      routes.forEach((route, r) => (isBarred[r] |= Number(passes(route.arcs))));
    }
  }
}
