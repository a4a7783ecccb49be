import type { Random } from '@modeshare/numerics';
import type { Simulator } from '../simulator.js';
import { DelayModel } from './delay-model.js';
import { lanesOf, type Option, type Selection, type Trial } from './options.js';
import { propose } from './propose.js';
import { CyclistsSurrogate, cyclistsThroughTimes, DelaySurrogate } from './surrogate.js';

/** Close enough to tell delays to a few hundredths of a point. */
const TRIAL_GAP = 1e-5;
const DERIVATIVES_A_TRIAL = 3;
const NEAR_CAP = 0.9;
const LEAST_RADIUS = 4;

export interface Search {
  simulator: Simulator;
  /** In the order to build them in, if drivers did not count. */
  options: Option[];
  budgetM: number;
  maxDelay: number;
  /** How many equilibria it may solve. */
  trials: number;
  random: Random;
  onTrial(done: number, bestCyclists: number): void;
}

export interface Tried {
  selection: Selection;
  cyclists: number;
  worstDelay: number;
}

/**
 * Tries selections within the budget, each at its equilibrium, and gives them all. Each is proposed by surrogates
 * around an earlier one, which learn from every trial.
 */
export function search({ simulator, options, budgetM, maxDelay, trials, random, onTrial }: Search): Tried[] {
  const { model } = simulator;
  const tried = new Map<string, Tried>();
  const attempt = (selection: Selection, near?: Trial): Trial => {
    const outcome = simulator.solve(lanesOf(options, selection), TRIAL_GAP, near?.outcome.traffic ?? model.today);
    tried.set(selection.join(''), { selection, cyclists: outcome.totalCyclists, worstDelay: outcome.worstDelay });
    return { selection, outcome };
  };
  const delayModel = new DelayModel(model, options);

  let best = attempt(new Uint8Array(options.length));
  let centre = best;
  let next: Selection | undefined = firstWithin(options, budgetM);
  let radius = options.length;
  let failures = 0;
  let throughTimes: number[] | undefined;
  for (let done = 1; done <= trials; done++) {
    if (next) {
      const trial = attempt(next, centre);
      const step = trial.selection.filter((isBuilt, c) => isBuilt !== centre.selection[c]).length;
      const holds = trial.outcome.worstDelay <= maxDelay;
      if (!holds) delayModel.sharpen(trial, NEAR_CAP * maxDelay, DERIVATIVES_A_TRIAL);
      delayModel.learn(centre, trial);
      const promising = trial.outcome.totalCyclists > best.outcome.totalCyclists;
      if (holds && promising) {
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
      onTrial(done, best.outcome.totalCyclists);
    } else {
      [centre, radius] = [best, options.length];
    }

    throughTimes ??= cyclistsThroughTimes(model, options, centre);
    const caution = Math.min(0.3, 0.01 * failures);
    next = propose(
      {
        options,
        centre: centre.selection,
        radius,
        budgetM,
        toBeat: best.outcome.totalCyclists,
        cyclists: new CyclistsSurrogate(model, options, centre, throughTimes),
        delays: new DelaySurrogate(delayModel, centre, maxDelay * (centre === best ? 1 : 1 - caution)),
        isTried: (selection) => tried.has(selection.join('')),
      },
      random,
    );
  }
  return [...tried.values()];
}

function firstWithin(options: Option[], budgetM: number): Selection {
  let leftM = budgetM;
  return Uint8Array.from(options, ({ lengthM }) => {
    if (lengthM > leftM) return 0;
    leftM -= lengthM;
    return 1;
  });
}
