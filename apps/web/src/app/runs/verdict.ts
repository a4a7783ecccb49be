import type { PlanReport, TryLanesResponse } from '@modeshare/contracts';
import { kilometres } from '../../parts/numbers.js';
import { cap, inCurrency } from '../../plan/limits.js';
import { gained } from '../../plan/outlines.js';

/** A trial's delays are not exact enough to say on which side of a cap they are, within this. */
const TOO_CLOSE = 0.001;

/** How lanes that were changed by hand compare with the plan, and which of its limits they break. */
export function verdict(
  { newCyclists, worstDelay, totalDelay, lengthKm, cost, groupShare = 0 }: TryLanesResponse,
  lanes: number[],
  { figures, limits, required = [] }: PlanReport,
): string {
  const { maxDelay = Infinity, maxTotalDelay = Infinity, minGroupShare } = limits ?? {};
  const { budgetKm = Infinity, budgetMoney = Infinity, currency } = limits ?? {};
  const isBuilt = new Set(lanes);
  const against = (delay: number, most: number, what: string): string | false =>
    Math.abs(delay - most) < TOO_CLOSE
      ? `It is about at the cap of ${cap(most)}${what}.`
      : delay > most && `It breaks the cap of ${cap(most)}${what}.`;
  return [
    `${gained(newCyclists - (figures.after.cyclists - figures.before.cyclists))} cyclists against the plan.`,
    against(worstDelay, maxDelay, ''),
    against(totalDelay, maxTotalDelay, ' on the total delay'),
    lengthKm > budgetKm && `It is ${kilometres(lengthKm - budgetKm)} over the budget.`,
    cost > budgetMoney && `It is ${inCurrency(cost - budgetMoney, currency)} over the budget.`,
    minGroupShare && groupShare < minGroupShare && `The group’s share is under its floor of ${cap(minGroupShare)}.`,
    required.some((street) => !isBuilt.has(street)) && 'It leaves out a street that must have a lane.',
  ]
    .filter(Boolean)
    .join(' ');
}
