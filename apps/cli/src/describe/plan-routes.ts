import type { PlanSummary, RouteRow } from '@modeshare/contracts';
import { count, plural } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { aligned } from '../terminal.js';
import { fixed } from './estimate-tables.js';

/** To three figures, since costs are estimates. */
export function money(amount: number, currency = ''): string {
  return currency + count(Number(amount.toPrecision(3)));
}

export function describeRoutes(summary: PlanSummary, routes: RouteRow[]): string[] {
  const { cost = NaN, currency, budgetKm, budgetMoney, spentKm = NaN } = summary;
  const rows = routes.map((route) => [
    String(route.number),
    route.isCloseCall ? `${route.name} (a close call)` : route.name,
    fixed(route.lengthKm, 1),
    money(route.cost, currency),
    String(route.phase),
    route.appraisal?.bcr === undefined ? '' : fixed(route.appraisal.bcr, 1),
  ]);
  const ofBudget =
    budgetMoney === undefined
      ? `. With other works as the track that costs as much, that takes ${fixed(spentKm, 1)} km of the budget of ${count(budgetKm ?? NaN)} km`
      : `, of a budget of ${currency}${count(budgetMoney)}`;
  const assumedKm = sum(routes.map(({ assumedWidthKm }) => assumedWidthKm));
  return [
    '',
    aligned([['', 'Route', 'km', 'Cost', 'Phase', summary.appraisal ? 'Ratio' : ''], ...rows], 2),
    '',
    `The ${plural(routes.length, 'route')} would cost about ${money(cost, currency)}${ofBudget}.`,
    ...(assumedKm > 0
      ? [
          `${fixed(assumedKm, 1)} km of new lanes rest on assumed widths, and must be surveyed: sections.csv lists them.`,
        ]
      : []),
  ];
}
