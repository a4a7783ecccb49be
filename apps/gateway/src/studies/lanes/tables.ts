import type { CorridorRow, PlanCase, RouteRow } from '@modeshare/contracts';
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
  const isForBenefit = frontier.some(({ plan }) => plan?.netPresentValue !== undefined);
  return tableOf(
    frontier.map(({ budgetKm, budgetMoney = NaN, maxDelay = NaN, maxDelayMinutes, plan, upperBound }) => ({
      ...(budgetKm === undefined ? { budget_money: budgetMoney, cost: plan?.cost ?? NaN } : { budget_km: budgetKm }),
      max_delay: maxDelay,
      ...(maxDelayMinutes !== undefined && {
        max_delay_minutes: maxDelayMinutes,
        worst_delay_minutes: plan?.worstDelayMinutes ?? NaN,
      }),
      length_km: plan?.lengthKm ?? NaN,
      cyclists: plan?.cyclists ?? NaN,
      new_cyclists: plan?.newCyclists ?? NaN,
      worst_delay: plan?.worstDelay ?? NaN,
      total_delay: plan?.totalDelay ?? NaN,
      upper_bound: upperBound,
      ...(isForBenefit && { net_present_value: plan?.netPresentValue ?? NaN }),
    })),
  );
}

/** Every section of every route, in order. It is also the list of the widths to survey. */
export function sectionTable(routes: RouteRow[]): Table {
  return tableOf(
    routes.flatMap(({ number, name, phase, sections }) =>
      sections.map((section) => ({
        route: number,
        route_name: name,
        phase,
        street: section.name,
        treatment: section.treatment,
        separation: section.separation ?? '',
        contraflow: section.hasContraflow ? 'yes' : '',
        length_km: section.lengthKm,
        cost: section.cost,
        shared_with: section.sharedWith ?? NaN,
        width_left_m: section.widthLeftM ?? NaN,
        width_source: section.widthSource ?? '',
        room_from: section.roomFrom?.join(';') ?? '',
        widening_m: section.wideningM ?? NaN,
        parking_spaces_lost: section.parkingSpacesLost ?? NaN,
      })),
    ),
  );
}
