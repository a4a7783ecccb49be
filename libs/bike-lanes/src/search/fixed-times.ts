import type { Random } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { budgetLeft, type Candidates } from '../problem/candidates.js';
import { choicesOf, movesFor } from './choices.js';
import { responseOf, Ridership } from './ridership.js';
import { propose } from './ruin-and-recreate.js';
import type { Sample } from './sample.js';
import type { Selection } from './search-candidates.js';

/** A start is kept unless another plan draws this share more, as a sample cannot tell a smaller difference. */
const LEAST_BETTER = 0.005;

type Choose = (
  budget: number,
  random: Random,
  more?: { moves?: number; start?: number[] },
) => { chosen: number[]; selection: Selection };

/** Chooses what draws most cyclists within a budget, if driving times stayed as they are. */
export function atFixedTimes(model: Model, candidates: Candidates, sample: Sample): Choose {
  const ridership = new Ridership(sample, candidates.units.length, responseOf(model));
  const worths = ridership.usualWorths();
  const surrogate = { ridership, worths, linear: worths.map(() => 0), constant: 0, toBeat: 0 };
  return (budget, random, { moves, start = [] } = {}) => {
    const choices = choicesOf(model, candidates, budget);
    const around = { choices, centre: start, budget: budgetLeft(candidates, budget), radius: Infinity };
    const found = propose({ ...around, ...surrogate, moves: moves ?? movesFor(choices).later }, random);
    const toBeat = (1 + LEAST_BETTER) * ridership.gainOf(choices.selectionOf(start));
    const chosen = found && found.promise > toBeat ? found.chosen : start;
    return { chosen, selection: choices.selectionOf(chosen) };
  };
}
