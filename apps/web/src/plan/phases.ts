import type { Phase, PlanReport } from '@modeshare/contracts';
import type { MapPanel } from '../map/map-panel.js';
import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { section } from '../parts/section.js';
import { table, type Column } from '../parts/table.js';
import { hasCap, inCurrency } from './limits.js';
import { mapButton, outlineColumns } from './outlines.js';
import { capitalised, routeNumbers, sumOver } from './route-words.js';

const NAMED_CORRIDORS = 4;

type Row = Phase & { number: number };

export function phasesSection({ phases = [], routes, limits }: PlanReport, map: MapPanel): HTMLElement | false {
  if (phases.length === 0) return false;
  const added = ({ number, corridors }: Row): string => {
    const numbers = (routes ?? []).filter(({ phase }) => phase === number).map((route) => route.number);
    return numbers.length > 0 ? capitalised(routeNumbers(numbers)) : someCorridors(corridors);
  };
  // A phase's own cost is in the budget's unit, which may be metres. A route's is always money.
  const costOf = ({ number, cost }: Row): number =>
    routes ? sumOver(routes, (route) => (route.phase <= number ? route.cost : 0)) : cost;
  const cost: Column<Row> = {
    heading: 'Cost',
    numeric: true,
    cell: (row) => inCurrency(costOf(row), limits?.currency),
  };
  const columns: Column<Row>[] = [
    {
      heading: 'Phase',
      cell: (row) => element('span', element('strong', `Phase ${row.number}`), element('span.aside', added(row))),
    },
    ...(routes || limits?.budgetMoney !== undefined ? [cost] : []),
    ...outlineColumns((row: Row) => row, limits),
    { heading: 'See', numeric: true, onScreen: true, cell: (row) => mapButton(map, `Up to phase ${row.number}`, row) },
  ];
  const rows = phases.map((phase, k) => ({ ...phase, number: k + 1 }));
  const isCapped = hasCap(limits);
  return section(
    'phases',
    'What to build first',
    element(
      'p',
      phases.length > 1
        ? `The figures are of everything built by the end of each phase.${isCapped ? ' The caps on delay hold after every one.' : ''}`
        : `No part of the plan was found that fits an earlier phase’s share of the budget${isCapped ? ' and keeps the caps' : ''}, so it is one phase.`,
    ),
    scrolling('Phases', table(rows, columns)),
  );
}

function someCorridors(names: string[]): string {
  const more = names.length - NAMED_CORRIDORS;
  return names.slice(0, NAMED_CORRIDORS).join('; ') + (more > 0 ? `; and ${more} more` : '');
}
