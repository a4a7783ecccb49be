import { count, note, warning, type Notice } from '@modeshare/diagnostics';
import { seededStream, sum } from '@modeshare/numerics';
import { cyclistsAt, knapsackOf } from '../bound/fixed-times.js';
import { supermodularBound } from '../bound/supermodular.js';
import type { Model, Progress } from '../model/model.js';
import { budgetLeft, inBudgetUnit, type Candidate, type Candidates } from '../problem/candidates.js';
import { keepsLimits, planOf, type DesignProblem, type Limits, type Plan } from '../problem/plan.js';
import { searchCandidates, type SearchCandidate } from './search-candidates.js';
import { search } from './search.js';

/** The search is limited by work, never by the clock, so that its answer does not depend on the machine. */
const WORK = 2e7;
/** A trial's work is counted in links of routes. One link of the network costs as much as this many. */
const WORK_A_LINK = 20;
const TRIALS = [30, 150] as const;
/** It chooses among the best units, up to this many budgets' worth, but never fewer than this many. */
const SHORTLIST_BUDGETS = 5;
const SHORTLIST_LEAST = 80;
/** A trial is solved roughly, so one this little over a limit may keep it when solved exactly. */
const TRIAL_ERROR = 1e-4;

export interface SearchOptions extends Progress {
  seed: number;
  /** Each start has draws of its own, and all but the first begin from a shuffled order. */
  start?: number;
  effort?: number;
}

/**
 * The units that bring the most cyclists within the limits (Liu, Siddiq and Zhang 2024, problem 23). There is no plan
 * if none was found that has the required streets and keeps the limits.
 */
export function chooseLanes(
  problem: DesignProblem,
  limits: Limits,
  progress: SearchOptions,
): { plan?: Plan; notices: Notice[] } {
  const { simulator, candidates } = problem;
  const { seed, start = 0, effort = 1, onProgress } = progress;
  onProgress?.('ranking the corridors');
  const random = seededStream(seed, start);
  const ranked = shortlist(simulator.model, candidates, budgetLeft(candidates, limits.budget));
  const places = ranked.map((_, place) => (place + 1) * (start > 0 ? 0.2 + random() : 1));
  const options = [...ranked.keys()].sort((a, b) => places[a] - places[b]).map((c) => ranked[c]);

  const trials = trialsFor(simulator.model, options, effort);
  const onTrial = (done: number, gain: number): void =>
    onProgress?.(`plan ${done} of ${trials}; the best brings ${count(Math.round(gain))} cyclists`);
  const tried = search({ problem, limits, options, trials, random, onTrial });
  onProgress?.('confirming the best plan');
  return { plan: confirmBest(problem, tried, limits), notices: unfinished(trials, options) };
}

/** In the order to build them in, if drivers did not count. */
export function shortlist(model: Model, { units, required }: Candidates, budget: number): SearchCandidate[] {
  const choice = knapsackOf(model, units, budget, required);
  const { order } = supermodularBound(choice, cyclistsAt(model, choice, model.today.pairCost));
  let listed = 0;
  const isListed = ({ cost }: Candidate, place: number): boolean =>
    (listed += cost) <= SHORTLIST_BUDGETS * budget || place < SHORTLIST_LEAST;
  return searchCandidates(model, order.map((c) => choice.units[c]).filter(isListed));
}

function trialsFor({ driving, today }: Model, options: SearchCandidate[], effort: number): number {
  const affordable = Math.round(WORK / (WORK_A_LINK * driving.roads.from.length + today.routes.links.length));
  return Math.min(Math.ceil(effort * Math.min(Math.max(affordable, TRIALS[0]), TRIALS[1])), 2 ** options.length - 1);
}

/** The best trial that keeps every limit at the very equilibrium that will be reported. */
export function confirmBest(problem: DesignProblem, tried: Plan[], limits: Limits): Plan | undefined {
  const hopeful = tried.filter((plan) => keepsLimits(plan, limits, TRIAL_ERROR));
  for (const { scheme } of hopeful.sort((a, b) => b.cyclists - a.cyclists)) {
    const outcome = problem.simulator.exact(scheme);
    const plan = planOf(problem, scheme, outcome);
    if (keepsLimits(plan, limits) && outcome.traffic.converged) return plan;
  }
  return undefined;
}

/** Says why, if much of the budget is left. */
export function unspentBudget(candidates: Candidates, spent: number, { budget }: Limits): Notice[] {
  if (spent >= 0.8 * budget) return [];
  const costs = candidates.units.map(({ cost }) => cost);
  const [cheapest, kind] = [Math.min(...costs), candidates.hasProjects ? 'project' : 'corridor'];
  let why = `no further ${kind} was found that fits it, adds cyclists and keeps the other limits`;
  if (costs.length === 0) why = 'no busy road that cyclists use both lacks a lane and is wide enough for one';
  else if (spent >= sum(costs) * (1 - 1e-9)) why = `it builds every ${kind}`;
  else if (cheapest > budget)
    why = `the smallest ${kind} takes ${inBudgetUnit(candidates, cheapest)}${candidates.hasProjects ? '' : ' (see minCorridorM)'}`;
  const message = `The plan uses ${inBudgetUnit(candidates, spent)} of the budget of ${inBudgetUnit(candidates, budget)}: ${why}.`;
  return [warning('budget-unspent', message)];
}

function unfinished(trials: number, options: SearchCandidate[]): Notice[] {
  if (trials >= Math.min(TRIALS[1], 2 ** options.length - 1)) return [];
  const message = `The search tried ${trials} plans. A longer one, as with --effort 4 or --starts 4, may gain a few percent more.`;
  return [note('effort', message)];
}
