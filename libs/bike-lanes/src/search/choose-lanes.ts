import type { Scheme } from '@modeshare/city';
import { count, note, plural, warning, type Notice } from '@modeshare/diagnostics';
import { seededStream, sum, type Random } from '@modeshare/numerics';
import type { Model, Progress } from '../model/model.js';
import { inBudgetUnit, type Candidates } from '../problem/candidates.js';
import { keepsLimits, planOf, type DesignProblem, type Limits, type Plan } from '../problem/plan.js';
import { choicesOf, movesFor, type Choices } from './choices.js';
import { atFixedTimes } from './fixed-times.js';
import { rivalsOf } from './rivals.js';
import { wholeSample } from './draw-sample.js';
import type { Sample } from './sample.js';
import { schemeOf } from './search-candidates.js';
import { search, type Search, type Trial } from './search.js';

/** The search is limited by work, never by the clock, so that its answer does not depend on the machine. */
const WORK = { usual: 2e7, most: 4e8 };
/** A trial's work is counted in links of routes. One link of the network costs as much as this many. */
const WORK_A_LINK = 20;
/** So does a move of the annealing, for each choice and for each saving of the sample. */
const WORK_A_MOVE = { choice: 1, saving: 0.003 };
const [LEAST_TRIALS, MOST_TRIALS] = [{ paper: 30, full: 10 }, 150];
/** Under a tight cap, a search of routes may have this many times its usual trials. */
const LONGER = { paper: 1, full: 4 };
/** A trial is solved roughly, so one this little over a limit may keep it when solved exactly. */
const TRIAL_ERROR = { paper: 1e-4, full: 2e-3 };

export interface SearchOptions extends Progress {
  seed: number;
  /** Each start has draws of its own. */
  start?: number;
  effort?: number;
  /** That of the seed, where it has been drawn already. */
  sample?: Sample;
  /** Also choose under other parameters, roughly. */
  hasRivals?: boolean;
  /** Among routes, also give the fixed-time benchmark. It starts from the plan, and is the plan where no limit but the budget binds. */
  hasFixedTime?: boolean;
}

/**
 * The routes, or the units, that bring the most cyclists within the limits (Liu, Siddiq and Zhang 2024, problem 23). There is no plan
 * if none was found that has the required streets and keeps the limits.
 */
export function chooseLanes(
  problem: DesignProblem,
  limits: Limits,
  options: SearchOptions,
): { plan?: Plan; fixedTime?: Plan; rivals: Scheme[]; notices: Notice[] } {
  const {
    simulator: { model },
    candidates,
  } = problem;
  const {
    seed,
    start = 0,
    effort = 1,
    sample = wholeSample(model, candidates, limits.budget, seed),
    hasRivals,
    onProgress,
  } = options;
  onProgress?.('growing a first plan');
  const random = seededStream(seed, start);
  const choices = choicesOf(model, candidates, limits.budget);
  const moves = movesFor(choices, effort);
  const trials = trialsFor(model, choices, sample, effort);
  const onTrial = (done: number, { plan: { lengthKm, routes, newCyclists } }: Trial): void =>
    onProgress?.(
      `plan ${done} of up to ${done > trials.usual ? trials.most : trials.usual}; the best so far has ${routes ? `${plural(routes.length, 'route')} and ` : ''}` +
        `${lengthKm.toFixed(1)} km of lanes, and brings about ${count(Math.round(newCyclists))} cyclists`,
    );
  const startsUncapped = model.preset === 'paper' && trials.kind !== 'exact';
  const found = search({ problem, limits, choices, sample, trials, moves, random, startsUncapped, onTrial });
  onProgress?.('confirming the best plan');
  const plan = confirmBest(problem, found.trials, limits);
  if (hasRivals) onProgress?.('choosing again under other parameters');
  const rivals =
    hasRivals && plan?.scheme.length ? rivalsOf(problem, sample, found.around, Math.ceil(moves.later / 2), random) : [];
  const fixedTime =
    options.hasFixedTime && candidates.routes ? fixedTimeFrom(problem, sample, limits, plan, random) : undefined;
  return {
    plan,
    fixedTime,
    rivals,
    notices: found.trials.length > trials.usual ? [unfinished(found.trials.length - 1)] : [],
  };
}

function fixedTimeFrom(
  problem: DesignProblem,
  sample: Sample,
  { budget }: Limits,
  plan: Plan | undefined,
  random: Random,
): Plan {
  const { simulator, candidates } = problem;
  const { chosen, selection } = atFixedTimes(simulator.model, candidates, sample)(budget, random, {
    start: plan?.routes,
  });
  if (plan && chosen === plan.routes) return plan;
  const scheme = schemeOf(candidates.units, selection, candidates.required);
  return planOf(problem, scheme, simulator.exact(scheme), chosen);
}

function trialsFor(
  { driving, today, preset }: Model,
  choices: Choices,
  { isOwn, saving }: Sample,
  effort: number,
): Search['trials'] {
  const proposing = movesFor(choices).later * (WORK_A_MOVE.choice * choices.count + WORK_A_MOVE.saving * saving.length);
  const work = WORK_A_LINK * driving.roads.from.length + today.routes.links.length + proposing;
  const usual = Math.min(Math.max(Math.round(WORK.usual / work), LEAST_TRIALS[preset]), MOST_TRIALS);
  const most = Math.max(usual, Math.min(LONGER[preset] * usual, WORK.most / work, MOST_TRIALS));
  return {
    usual: Math.ceil(effort * usual),
    most: Math.ceil(effort * most),
    kind: usual === MOST_TRIALS ? 'exact' : isOwn ? 'rough' : 'quick',
  };
}

/** The best trial that keeps every limit at the very equilibrium that will be reported. */
function confirmBest(problem: DesignProblem, trials: Trial[], limits: Limits): Plan | undefined {
  const hopeful = trials.filter(({ plan }) => keepsLimits(plan, limits, TRIAL_ERROR[problem.simulator.model.preset]));
  for (const {
    plan: { scheme, routes },
  } of hopeful.sort((a, b) => b.value - a.value)) {
    const outcome = problem.simulator.exact(scheme);
    const plan = planOf(problem, scheme, outcome, routes);
    if (keepsLimits(plan, limits) && outcome.traffic.converged) return plan;
  }
  return undefined;
}

/** Says why, if much of the budget is left. */
export function unspentBudget(
  candidates: Candidates,
  { cost: spent, netPresentValue }: Plan,
  { budget }: Limits,
): Notice[] {
  if (spent >= 0.8 * budget) return [];
  const { units, routes, hasProjects } = candidates;
  const costs =
    routes?.map((route) => sum(Array.from(route.units, (unit) => units[unit].cost))) ?? units.map(({ cost }) => cost);
  const cheapest = costs.reduce((least, cost) => Math.min(least, cost), Infinity);
  const kind = hasProjects ? 'project' : routes ? 'route' : 'corridor';
  let why = `no further ${kind} was found that fits it, ${routes ? 'joins the rest, ' : ''}${netPresentValue === undefined ? 'adds cyclists' : 'is worth its cost'} and keeps the other limits`;
  if (costs.length === 0)
    why = routes
      ? 'no route that cyclists would use both needs works and can have them within it'
      : 'no busy road that cyclists use both lacks a lane and is wide enough for one';
  else if (spent >= sum(units.map(({ cost }) => cost)) * (1 - 1e-9)) why = `it builds every ${kind}`;
  else if (cheapest > budget)
    why = `the smallest ${kind} takes ${inBudgetUnit(candidates, cheapest)}${hasProjects ? '' : ' (see minCorridorM)'}`;
  const message = `The plan uses ${inBudgetUnit(candidates, spent)} of the budget of ${inBudgetUnit(candidates, budget)}: ${why}.`;
  return [warning('budget-unspent', message)];
}

function unfinished(trials: number): Notice {
  return note(
    'effort',
    `The search tried ${plural(trials, 'plan')} at their equilibria, and had more to try. A longer one, as with --effort 4 or --starts 4, may gain a little more.`,
  );
}
