import type { PlanReport, TryLanesResponse } from '@modeshare/contracts';
import { kilometres } from '../../parts/numbers.js';
import { cap, capInMinutes, inCurrency } from '../../plan/limits.js';
import { gained } from '../../plan/outlines.js';

/** A trial's delays are not exact enough to say on which side of a cap they are, within this. */
const TOO_CLOSE = { share: 0.001, minutes: 0.02 };

/** How lanes that were changed by hand compare with the plan, and which of its limits they break. */
export function verdict(
  { newCyclists, worstDelay, worstDelayMinutes, totalDelay, cost, groupShare = 0 }: TryLanesResponse,
  lanes: number[],
  { figures, limits, required = [] }: PlanReport,
): string {
  const { maxDelay = Infinity, maxDelayMinutes = Infinity, maxTotalDelay = Infinity, minGroupShare } = limits ?? {};
  const { budgetKm = Infinity, budgetMoney = Infinity, currency } = limits ?? {};
  const isBuilt = new Set(lanes);
  const against = (delay: number, most: number, tooClose: number, written: string): string | false =>
    Math.abs(delay - most) < tooClose
      ? `It is about at the cap of ${written}.`
      : delay > most && `It breaks the cap of ${written}.`;
  // The cost is in the budget's unit, which is metres or money.
  const overKm = cost / 1000 - budgetKm;
  return [
    `${gained(newCyclists - (figures.after.cyclists - figures.before.cyclists))} cyclists against the plan.`,
    against(worstDelay, maxDelay, TOO_CLOSE.share, cap(maxDelay)),
    against(worstDelayMinutes, maxDelayMinutes, TOO_CLOSE.minutes, capInMinutes(maxDelayMinutes)),
    against(totalDelay, maxTotalDelay, TOO_CLOSE.share, `${cap(maxTotalDelay)} on the total delay`),
    overKm > 0 && `It is ${kilometres(overKm)} over the budget.`,
    cost > budgetMoney && `It is ${inCurrency(cost - budgetMoney, currency)} over the budget.`,
    minGroupShare && groupShare < minGroupShare && `The group’s share is under its floor of ${cap(minGroupShare)}.`,
    required.some((street) => !isBuilt.has(street)) && 'It leaves out a street that must have a lane.',
  ]
    .filter(Boolean)
    .join(' ');
}
