import { membersOf } from '@modeshare/network';
import type { Choices } from './choices.js';
import { Excess } from './excess.js';
import type { Selection } from './search-candidates.js';

/** A plan while it is put together. For every choice it knows what adding that would cost, and to first order what it would bring. */
export class Draft {
  readonly chosen: number[] = [];
  spent = 0;
  /** Of that, on units that `known` lacks. */
  spentOnNew = 0;
  /** The sum of its units' worths. */
  worth: number;
  /** By choice. */
  readonly addedCost: Float64Array;
  readonly addedOnNew: Float64Array;
  readonly addedWorth: Float64Array;
  /** By unit: how many of the chosen have it. */
  readonly users: Int32Array;
  private readonly newCosts: Float64Array;

  /** It starts with the choices that are `known`. `excess` is about those. */
  constructor(
    readonly choices: Choices,
    known: readonly number[] = [],
    readonly excess: Excess = Excess.none(choices.selectionOf(known)),
    private readonly worths: Float64Array = choices.costs.map(() => 0),
  ) {
    const { costs } = choices;
    this.users = new Int32Array(costs.length);
    for (const choice of known) {
      this.chosen.push(choice);
      for (const unit of membersOf(choices.units, choice)) if (this.users[unit]++ === 0) this.spent += costs[unit];
    }
    this.newCosts = costs.map((cost, unit) => (this.users[unit] > 0 ? 0 : cost));
    this.addedCost = choices.totals(this.newCosts);
    this.addedOnNew = this.addedCost.slice();
    this.addedWorth = choices.totals(worths.map((own, unit) => (this.users[unit] > 0 ? 0 : own)));
    this.worth = this.totalOf(worths);
  }

  get selection(): Selection {
    return Uint8Array.from(this.users, (users) => Number(users > 0));
  }

  /** Of a value over the units that it builds. */
  totalOf(ofUnit: Float64Array): number {
    let total = 0;
    for (let unit = 0; unit < ofUnit.length; unit++) if (this.users[unit] > 0) total += ofUnit[unit];
    return total;
  }

  /** It would cost something, as a choice whose units are all built does not. */
  addsWorks(choice: number): boolean {
    return membersOf(this.choices.units, choice).some((unit) => this.users[unit] === 0);
  }

  /** By how much the excess would grow if a choice were added, or if it is chosen, dropped. */
  excessWith(choice: number): number {
    const sign = this.chosen.includes(choice) ? -1 : 1;
    const changed = membersOf(this.choices.units, choice).filter((unit) => this.users[unit] === (sign > 0 ? 0 : 1));
    const before = this.excess.total;
    for (const unit of changed) this.excess.flip(unit, sign);
    const after = this.excess.total;
    for (const unit of changed) this.excess.flip(unit, -sign);
    return after - before;
  }

  add(choice: number): void {
    this.chosen.push(choice);
    for (const unit of membersOf(this.choices.units, choice)) if (this.users[unit]++ === 0) this.flip(unit, 1);
  }

  drop(choice: number): void {
    this.chosen.splice(this.chosen.indexOf(choice), 1);
    for (const unit of membersOf(this.choices.units, choice)) if (--this.users[unit] === 0) this.flip(unit, -1);
  }

  /** One that adds too little to the others, and is not needed to join them. */
  needless(): number | undefined {
    const { choices, chosen, users } = this;
    return chosen.find((choice) => {
      const own = membersOf(choices.units, choice).filter((unit) => users[unit] === 1);
      const isSlight =
        own.length === 0 || own.reduce((all, unit) => all + choices.costs[unit], 0) < choices.leastOwn[choice];
      return isSlight && chosen.length > 1 && choices.areJoined(chosen.filter((other) => other !== choice));
    });
  }

  moveTo(chosen: readonly number[]): void {
    for (const choice of chosen.filter((one) => !this.chosen.includes(one))) this.add(choice);
    for (const choice of this.chosen.filter((one) => !chosen.includes(one))) this.drop(choice);
  }

  /** It would be joined to the rest. */
  meets(choice: number): boolean {
    return this.chosen.length === 0 || this.chosen.some((other) => this.choices.meeting(other)[choice] === 1);
  }

  private flip(unit: number, sign: number): void {
    const { addedCost, addedOnNew, addedWorth } = this;
    const { first, members } = this.choices.ofUnit;
    const [cost, onNew, worth] = [
      sign * this.choices.costs[unit],
      sign * this.newCosts[unit],
      sign * this.worths[unit],
    ];
    this.spent += cost;
    this.spentOnNew += onNew;
    this.worth += worth;
    for (let i = first[unit], end = first[unit + 1]; i < end; i++) {
      addedCost[members[i]] -= cost;
      addedOnNew[members[i]] -= onNew;
      addedWorth[members[i]] -= worth;
    }
    this.excess.flip(unit, sign);
  }
}

/** Again and again, the first choice of an order that joins the plan, until that one is too dear; or with `skips`, the first that fits, and without those that become needless. */
export function inOrder(choices: Choices, order: readonly number[], budget: number, skips = false): number[] {
  const draft = new Draft(choices);
  const seen = new Set<number>();
  const fits = (choice: number): boolean => draft.spent + draft.addedCost[choice] <= budget;
  for (;;) {
    const next = order.find(
      (choice) => !seen.has(choice) && (!skips || fits(choice)) && draft.addsWorks(choice) && draft.meets(choice),
    );
    if (next === undefined || !fits(next)) return draft.chosen;
    draft.add(next);
    seen.add(next);
    for (let choice = draft.needless(); skips && choice !== undefined; choice = draft.needless()) draft.drop(choice);
  }
}
