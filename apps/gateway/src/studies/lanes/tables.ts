import type { CorridorRow, PlanCase } from '@modeshare/contracts';
import { tableOf, type Table } from '@modeshare/service';

export function corridorTable(corridors: CorridorRow[], { uncertainty }: PlanCase): Table {
  const column = (valueOf: (corridor: CorridorRow, c: number) => number | undefined): Float64Array =>
    Float64Array.from(corridors, (row, c) => valueOf(row, c) ?? NaN);
  return {
    corridor: column(({ number }) => number),
    name: corridors.map(({ name }) => name),
    length_km: column(({ lengthKm }) => lengthKm),
    narrow_km: column(({ narrowKm }) => narrowKm),
    cyclists_before: column(({ cyclistsBefore }) => cyclistsBefore),
    cyclists_after: column(({ cyclistsAfter }) => cyclistsAfter),
    delay: column(({ delay }) => delay),
    cyclists_lost_without: column(({ without }) => without?.cyclistsLost),
    worst_delay_without: column(({ without }) => without?.worstDelay),
    chosen_in_draws: column((_, c) => uncertainty?.chosen?.[c]),
  };
}

export function frontierTable({ frontier = [] }: PlanCase): Table {
  return tableOf(
    frontier.map(({ budgetKm, budgetMoney = NaN, maxDelay = NaN, plan, upperBound }) => ({
      ...(budgetKm === undefined ? { budget_money: budgetMoney, cost: plan?.cost ?? NaN } : { budget_km: budgetKm }),
      max_delay: maxDelay,
      length_km: plan?.lengthKm ?? NaN,
      cyclists: plan?.cyclists ?? NaN,
      new_cyclists: plan?.newCyclists ?? NaN,
      worst_delay: plan?.worstDelay ?? NaN,
      total_delay: plan?.totalDelay ?? NaN,
      upper_bound: upperBound,
    })),
  );
}
