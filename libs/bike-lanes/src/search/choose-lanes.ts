import { count, note, warning, type Notice } from '@modeshare/diagnostics';
import type { PlanOutline } from '@modeshare/figures';
import { seededStream, sum } from '@modeshare/numerics';
import { choiceAmong, cyclistsAt } from '../bound/fixed-times.js';
import { rank } from '../bound/supermodular.js';
import { inBudgetUnit, leftOf, type Brief, type Piece } from '../brief/brief.js';
import { keepsLimits, outlineOf, type Limits, type Setting } from '../brief/limits.js';
import type { Model, Working } from '../model/model.js';
import { optionsFrom, type Option } from './options.js';
import { search } from './search.js';

/** The search is limited by work, never by the clock, so that its answer does not depend on the machine. */
const WORK = 2e7;
/** A trial's work is counted in links of routes. One link of the network costs as much as this many. */
const WORK_A_LINK = 20;
const TRIALS = [30, 150] as const;
/** It chooses among the best pieces, up to this many budgets' worth, but never fewer than this many. */
const SHORTLIST_BUDGETS = 5;
const SHORTLIST_LEAST = 80;
/** A trial is solved roughly, so one this little over a limit may keep it when solved exactly. */
const TRIAL_ERROR = 1e-4;

export interface Effort extends Working {
  seed: number;
  /** Each start has draws of its own, and all but the first begin from a shuffled order. */
  start?: number;
  effort?: number;
}

/**
 * The pieces that bring the most cyclists within the limits (Liu, Siddiq and Zhang 2024, problem 23). There is no plan
 * if none was found that has the required streets and keeps the limits.
 */
export function chooseLanes(
  setting: Setting,
  limits: Limits,
  working: Effort,
): { plan?: PlanOutline; notices: Notice[] } {
  const { simulator, brief } = setting;
  const { seed, start = 0, effort = 1, onProgress } = working;
  onProgress?.('ranking the corridors');
  const random = seededStream(seed, start);
  const ranked = shortlist(simulator.model, brief, leftOf(brief, limits.budget));
  const places = ranked.map((_, place) => (place + 1) * (start > 0 ? 0.2 + random() : 1));
  const options = [...ranked.keys()].sort((a, b) => places[a] - places[b]).map((c) => ranked[c]);

  const trials = trialsFor(simulator.model, options, effort);
  const onTrial = (done: number, gain: number): void =>
    onProgress?.(`plan ${done} of ${trials}; the best brings ${count(Math.round(gain))} cyclists`);
  const tried = search({ setting, limits, options, trials, random, onTrial });
  onProgress?.('confirming the best plan');
  return { plan: confirmBest(setting, tried, limits), notices: unfinished(trials, options) };
}

/** In the order to build them in, if drivers did not count. */
export function shortlist(model: Model, { pieces, required }: Brief, budget: number): Option[] {
  const choice = choiceAmong(model, pieces, budget, required);
  const { order } = rank(choice, cyclistsAt(model, choice, model.today.pairCost));
  let listed = 0;
  const isListed = ({ cost }: Piece, place: number): boolean =>
    (listed += cost) <= SHORTLIST_BUDGETS * budget || place < SHORTLIST_LEAST;
  return optionsFrom(model, order.map((c) => choice.pieces[c]).filter(isListed));
}

function trialsFor({ driving, today }: Model, options: Option[], effort: number): number {
  const affordable = Math.round(WORK / (WORK_A_LINK * driving.roads.from.length + today.routes.links.length));
  return Math.min(Math.ceil(effort * Math.min(Math.max(affordable, TRIALS[0]), TRIALS[1])), 2 ** options.length - 1);
}

/** The best trial that keeps every limit at the very equilibrium that will be reported. */
export function confirmBest(setting: Setting, tried: PlanOutline[], limits: Limits): PlanOutline | undefined {
  const hopeful = tried.filter((plan) => keepsLimits(plan, limits, TRIAL_ERROR));
  for (const { lanes } of hopeful.sort((a, b) => b.cyclists - a.cyclists)) {
    const outcome = setting.simulator.exact(lanes);
    const plan = outlineOf(setting, lanes, outcome);
    if (keepsLimits(plan, limits) && outcome.traffic.converged) return plan;
  }
  return undefined;
}

/** Says why, if much of the budget is left. */
export function unspent(brief: Brief, spent: number, { budget }: Limits): Notice[] {
  if (spent >= 0.8 * budget) return [];
  const costs = brief.pieces.map(({ cost }) => cost);
  const [cheapest, piece] = [Math.min(...costs), brief.hasProjects ? 'project' : 'corridor'];
  let why = `no further ${piece} was found that fits it, adds cyclists and keeps the other limits`;
  if (costs.length === 0) why = 'no busy road that cyclists use both lacks a lane and is wide enough for one';
  else if (spent >= sum(costs) * (1 - 1e-9)) why = `it builds every ${piece}`;
  else if (cheapest > budget)
    why = `the smallest ${piece} takes ${inBudgetUnit(brief, cheapest)}${brief.hasProjects ? '' : ' (see minCorridorM)'}`;
  return [
    warning(
      'budget-unspent',
      `The plan uses ${inBudgetUnit(brief, spent)} of the budget of ${inBudgetUnit(brief, budget)}: ${why}.`,
    ),
  ];
}

function unfinished(trials: number, options: Option[]): Notice[] {
  if (trials >= Math.min(TRIALS[1], 2 ** options.length - 1)) return [];
  return [
    note(
      'effort',
      `The search tried ${trials} plans. A longer one, as with --effort 4 or --starts 4, may gain a few percent more.`,
    ),
  ];
}
