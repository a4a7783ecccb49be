import type { Random } from '@modeshare/numerics';
import { budgetLeft } from '../problem/candidates.js';
import { planOf, type DesignProblem, type Limits, type Plan } from '../problem/plan.js';
import { Constraints } from './constraints.js';
import { DelayModel } from './delay-model.js';
import { schemeOf, type SearchCandidate, type Selection, type SolvedSelection } from './search-candidates.js';
import { firstWithin, propose } from './simulated-annealing.js';
import { CyclistsSurrogate, cyclistsThroughTimes, DelaySurrogate } from './surrogate.js';

/** Close enough to tell delays to a few hundredths of a point. */
const TRIAL_GAP = 1e-5;
const DERIVATIVES_A_TRIAL = 3;
const NEAR_CAP = 0.9;
const LEAST_RADIUS = 4;
/** After failures, limits are aimed under by a share of themselves, or of this where they are 0. */
const FLOOR_SCALE = 0.1;

export interface Search {
  problem: DesignProblem;
  limits: Limits;
  /** In the order to try first. */
  options: SearchCandidate[];
  /** How many equilibria it may solve. */
  trials: number;
  random: Random;
  /** Stop at the first gain that keeps the limits. */
  isContent?: boolean;
  onTrial?(done: number, bestGain: number): void;
}

/**
 * Tries selections within the budget, each at a rough equilibrium, and gives them all. Each is proposed by surrogates
 * around an earlier one, which learn from every trial.
 */
export function search({ problem, limits, options, trials, random, isContent, onTrial }: Search): Plan[] {
  const { simulator, candidates } = problem;
  const { model, before } = simulator;
  const budget = budgetLeft(candidates, limits.budget);
  const first = firstWithin(options, budget);
  const usualGain =
    simulator.atTodaysTimes(schemeOf(options, first, candidates.required)).totalCyclists - before.totalCyclists;
  const constraints = new Constraints(problem, limits, Math.max(usualGain, 1));
  const delayModel = new DelayModel(model, options, constraints);

  const tried = new Map<string, Plan>();
  const attempt = (selection: Selection, near?: SolvedSelection): SolvedSelection => {
    const scheme = schemeOf(options, selection, candidates.required);
    const outcome = simulator.solve(scheme, TRIAL_GAP, near?.outcome.traffic ?? model.today);
    tried.set(selection.join(''), planOf(problem, scheme, outcome));
    return { selection, outcome, values: constraints.valuesAt(outcome) };
  };

  let best = attempt(new Uint8Array(options.length));
  let centre = best;
  let next: Selection | undefined = first;
  let radius = options.length;
  let failures = 0;
  let throughTimes: number[] | undefined;
  for (let done = 1; done <= trials; done++) {
    if (next) {
      const trial = attempt(next, centre);
      const step = trial.selection.filter((isBuilt, c) => isBuilt !== centre.selection[c]).length;
      const holds = trial.values.every((value, row) => value <= constraints.limits[row]);
      if (!holds) delayModel.sharpen(trial, NEAR_CAP * (limits.maxDelay ?? Infinity), DERIVATIVES_A_TRIAL);
      delayModel.learn(centre, trial);
      const promising = trial.outcome.totalCyclists > best.outcome.totalCyclists;
      if (holds && promising) {
        if (isContent) break;
        centre = best = trial;
        throughTimes = undefined;
        [radius, failures] = [Math.max(radius, 2 * step), 0];
      } else if (promising) {
        // Over the cap, but worth repairing, in smaller steps.
        centre = trial;
        if (done > 1) radius = Math.max(LEAST_RADIUS, Math.floor(0.7 * Math.min(radius, step)));
        failures++;
      } else {
        centre = best;
        failures = 0;
        radius = Math.min(options.length, 2 * radius);
      }
      onTrial?.(done, best.outcome.totalCyclists - before.totalCyclists);
    } else {
      [centre, radius] = [best, options.length];
    }

    throughTimes ??= cyclistsThroughTimes(model, options, centre.outcome);
    const caution = centre === best ? 0 : Math.min(0.3, 0.01 * failures);
    const overCap = centre.values.map(
      (value, row) => value - (constraints.limits[row] * (1 - caution) || -caution * FLOOR_SCALE),
    );
    next = propose(
      {
        options,
        centre: centre.selection,
        radius,
        budget,
        toBeat: best.outcome.totalCyclists,
        cyclists: new CyclistsSurrogate(model, options, centre.outcome, throughTimes),
        delays: new DelaySurrogate(delayModel.slopes, centre.selection, overCap),
        isTried: (selection) => tried.has(selection.join('')),
      },
      random,
    );
  }
  return [...tried.values()];
}
