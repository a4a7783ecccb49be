import { membersOf } from '@modeshare/network';
import { sum, type Random } from '@modeshare/numerics';
import type { Choices } from './choices.js';
import { Draft } from './draft.js';
import { ROUNDING, type Excess } from './excess.js';
import type { Ridership } from './ridership.js';
import type { Selection } from './search-candidates.js';

/** The first and the last loss that is usually accepted, as shares of what a typical choice of the plan is worth. */
const [HOT, COLD] = [0.15, 0.003];
/** A search with fewer moves starts cooler, as it could not find its way back. */
const FULL_HEAT_MOVES = 6000;
/** The first and last price of a delay one point over the cap, in the same unit. */
const [MILD, STRICT] = [0.05, 5];
/** A plan is not weighed if, to first order, it falls further than this behind what would be accepted. */
const DOUBT = 0.2;
/** The gain of a plan that stands apart from the existing network counts for this share. */
const APART = 0.95;
const MOST_DROPPED = 3;
/** The share of moves that begin by forcing a choice into the plan. */
const FORCED = 0.4;
/** Of the others, the share that bring a plan within its limits where it is over, and keep it there. */
const REPAIRS = 0.3;
/** In filling a plan, so many choices may be passed over for their delay. */
const MOST_REFUSED = 10;
/** A smaller worth is the rounding that is left of a choice whose units are all built. */
const NO_WORTH = 1e-6;

export interface Neighbourhood {
  choices: Choices;
  centre: readonly number[];
  budget: number;
  /** How much of it may go on units that the centre lacks. */
  radius: number;
  /** A plan's value is this one's gain, and `constant`, and the `linear` term of each unit that it builds. */
  ridership: Ridership;
  /** By unit: about what it adds to that gain. */
  worths: Float64Array;
  linear: Float64Array;
  constant: number;
  /** At the centre. */
  excess?: Excess;
  /** The value of the best plan so far. */
  toBeat: number;
  /** By choice: 1 for those that may not be added. */
  isBarred?: Uint8Array;
  isTried?(selection: Selection): boolean;
  moves: number;
}

export interface Proposal {
  chosen: number[];
  /** Its value, less a price on any excess. */
  promise: number;
}

/**
 * The untried plan that looks best, by simulated annealing. A move drops a few choices and then grows the plan again by gain for cost,
 * which swaps, extends and reroutes them. The best is the one of most value within the limits. If none there beats the best so far, it is the
 * one that comes nearest to doing so, over a limit or under the best, since the surrogates may be wrong about either.
 */
export function propose(around: Neighbourhood, random: Random): Proposal | undefined {
  const { choices, ridership, linear, constant, toBeat, moves } = around;
  const worths = around.worths.map((worth, unit) => worth + linear[unit]);
  const draft = new Draft(choices, around.centre, around.excess, worths);
  const mover = new Mover(around, draft, random);
  const flips = (): number[] => {
    const units: number[] = [];
    for (let unit = 0; unit < linear.length; unit++)
      if (draft.users[unit] > 0 !== ridership.isBuilt[unit] > 0) units.push(unit);
    return units;
  };
  const known = new Map<string, number>();
  const valueOfDraft = (): number => {
    const key = String(draft.chosen.toSorted());
    const value =
      known.get(key) ??
      (ridership.gain + ridership.changeWith(flips())) * (choices.standApart(draft.chosen) ? APART : 1) +
        constant +
        draft.totalOf(linear);
    known.set(key, value);
    return value;
  };
  const settle = (): { chosen: number[]; value: number; worth: number; excess: number } => {
    ridership.flip(flips());
    return { chosen: [...draft.chosen], value: valueOfDraft(), worth: draft.worth, excess: draft.excess.total };
  };

  let current = settle();
  const typical = typicalWorth(choices, worths, around.budget);
  const hot = HOT * Math.min(1, Math.sqrt(moves / FULL_HEAT_MOVES));
  // How a miss of the cap weighs against a miss of the best is not known, so each proposal draws its own rate.
  const missPrice = 100 * 1e-3 ** random();
  let best: Proposal | undefined;
  for (let move = 0; move < moves; move++) {
    const progress = move / moves;
    const price = 100 * typical * MILD * (STRICT / MILD) ** progress;
    const least =
      current.value - price * current.excess + typical * hot * (COLD / hot) ** progress * Math.log(1 - random());
    mover.move(move, price);

    const excess = draft.excess.total;
    const atFirstOrder = current.value + draft.worth - current.worth;
    const hopes = Math.max(
      atFirstOrder - price * excess - least,
      promiseOf(atFirstOrder, excess) - (best?.promise ?? -Infinity),
    );
    if (hopes > -DOUBT * typical && choices.areJoined(draft.chosen)) {
      const value = valueOfDraft();
      if (promiseOf(value, excess) > (best?.promise ?? -Infinity) && !around.isTried?.(draft.selection))
        best = { chosen: [...draft.chosen], promise: promiseOf(value, excess) };
      if (value - price * excess >= least && value !== current.value) current = settle();
    }
    draft.moveTo(current.chosen);
  }
  return best;

  function promiseOf(value: number, excess: number): number {
    return excess > 0 ? Math.min(value, toBeat) - missPrice * typical * excess : value;
  }
}

/** Of one choice, in a plan of the units that gain most for their cost. */
function typicalWorth(choices: Choices, worths: Float64Array, budget: number): number {
  const byRatio = [...worths.keys()].sort((a, b) => worths[b] / choices.costs[b] - worths[a] / choices.costs[a]);
  let left = budget;
  const best = byRatio.filter((unit, k) => (left -= choices.costs[unit]) >= 0 || k === 0);
  return Math.abs(sum(best.map((unit) => worths[unit]))) / Math.min(best.length, choices.most) || 1;
}

/** Ruins a part of a draft, and builds it up again. */
class Mover {
  /** By choice: the move until which it is passed over for its delay, and how often running that has happened. */
  private readonly refusedUntil: Float64Array;
  private readonly refusals: Uint8Array;

  constructor(
    private readonly around: Neighbourhood,
    private readonly draft: Draft,
    private readonly random: Random,
  ) {
    this.refusedUntil = new Float64Array(around.choices.count).map((_, choice) =>
      around.isBarred?.[choice] ? Infinity : 0,
    );
    this.refusals = new Uint8Array(around.choices.count);
  }

  /** `price` is that of the excess. */
  move(move: number, price: number): void {
    const { draft, random } = this;
    const { choices, budget, radius } = this.around;
    const dropped: number[] = [];
    const drop = (choice: number): void => void (draft.drop(choice), dropped.push(choice));
    const forced = move > 0 && random() < FORCED ? this.forcedChoice(move) : undefined;
    const repairs = !forced && draft.excess.total > 0 && random() < REPAIRS;
    if (repairs) {
      for (let culprit = this.culprit(); culprit !== undefined; culprit = this.culprit()) drop(culprit);
    } else if (forced) {
      if (forced.replaces !== undefined) drop(forced.replaces);
      draft.add(forced.choice);
      while (draft.spent > budget || draft.spentOnNew > radius || draft.chosen.length > choices.most)
        drop(draft.chosen[this.pick(draft.chosen.length - 1)]);
    } else {
      for (let count = 1 + this.pick(MOST_DROPPED); count > 0 && draft.chosen.length > 0; count--)
        drop(draft.chosen[this.pick(draft.chosen.length)]);
    }
    // Now and then a plan is left as it is, since more may be worse; and mostly what was dropped stays out.
    if (move === 0 || random() > 0.05) this.fill(move, repairs ? Infinity : price, random() < 0.7 ? dropped : []);
    for (let choice = draft.needless(); choice !== undefined; choice = draft.needless()) draft.drop(choice);
  }

  /** The choice whose loss would lower the excess most, roughly, if any would. */
  private culprit(): number | undefined {
    const { draft, random } = this;
    if (draft.excess.total === 0) return undefined;
    const relief = draft.chosen.map((choice) => -draft.excessWith(choice) * random());
    const most = Math.max(...relief);
    return most > ROUNDING ? draft.chosen[relief.indexOf(most)] : undefined;
  }

  private pick(count: number): number {
    return Math.floor(this.random() * count);
  }

  /** Any choice; or one in the place of a chosen one with which it shares a unit. */
  private forcedChoice(move: number): { choice: number; replaces?: number } | undefined {
    const { draft, random } = this;
    const { choices } = this.around;
    const anyOf = (some: ArrayLike<number>): number => some[this.pick(some.length)];
    const replaces =
      draft.chosen.length > 0 && choices.most < Infinity && random() < 0.7 ? anyOf(draft.chosen) : undefined;
    const choice =
      replaces === undefined
        ? this.pick(choices.count)
        : anyOf(membersOf(choices.ofUnit, anyOf(membersOf(choices.units, replaces))));
    return this.refusedUntil[choice] > move || draft.chosen.includes(choice) ? undefined : { choice, replaces };
  }

  /** By gain for cost. Each plan weighs cost in its own way, and misjudges every choice a little. */
  private fill(move: number, price: number, leftOut: number[]): void {
    const { draft, random, refusedUntil, refusals } = this;
    const { choices, budget, radius } = this.around;
    const { addedCost, addedOnNew, addedWorth } = draft;
    const [overhead, noise] = [random() ** 2 * (choices.most < Infinity ? 1 : 0.2), 0.3 * random() ** 2];
    for (let refused = 0; draft.chosen.length < choices.most && refused < MOST_REFUSED;) {
      const [left, leftForNew] = [budget - draft.spent, radius - draft.spentOnNew];
      // The last choice may as well spend all that is left.
      const extra = draft.chosen.length + 1 === choices.most ? 100 * left : overhead * left;
      let [best, bestScore] = [-1, 0];
      for (let c = 0; c < addedCost.length; c++) {
        if (addedCost[c] > left || addedWorth[c] * (1 + noise) <= bestScore * (addedCost[c] + extra)) continue;
        if (
          addedOnNew[c] > leftForNew ||
          refusedUntil[c] > move ||
          addedWorth[c] < NO_WORTH ||
          (addedCost[c] < choices.leastOwn[c] && draft.chosen.length > 0)
        )
          continue;
        const score = (addedWorth[c] * (1 + noise * random())) / (addedCost[c] + extra);
        if (score > bestScore && !leftOut.includes(c) && draft.meets(c)) [best, bestScore] = [c, score];
      }
      if (best < 0) return;
      if (draft.excessWith(best) > addedWorth[best] / price + ROUNDING) {
        refusedUntil[best] = move + 2 ** Math.min(refusals[best]++, 8);
        refused++;
      } else {
        refusals[best] = 0;
        draft.add(best);
      }
    }
  }
}
