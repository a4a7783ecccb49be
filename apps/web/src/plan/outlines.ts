import type { PlanOutline } from '@modeshare/contracts';
import type { MapPanel } from '../map/map-panel.js';
import { button, withAttributes } from '../parts/element.js';
import { estimate, kilometres, percent, signed } from '../parts/numbers.js';
import type { Column } from '../parts/table.js';

export const gained = (cyclists: number): string => signed(estimate(cyclists));
export const slowed = (delay: number): string => signed(percent(delay));

/** What every table of plans says of each. */
export function outlineColumns<Row>(planOf: (row: Row) => PlanOutline | undefined): Column<Row>[] {
  const column = (heading: string, write: (plan: PlanOutline) => string): Column<Row> => ({
    heading,
    numeric: true,
    cell(row) {
      const plan = planOf(row);
      return plan ? write(plan) : '–';
    },
  });
  return [
    column('New lanes', ({ lengthKm }) => kilometres(lengthKm)),
    column('More cyclists', ({ newCyclists }) => gained(newCyclists)),
    column('Worst delay', ({ worstDelay }) => slowed(worstDelay)),
  ];
}

export function mapButton(map: MapPanel, name: string, { lanes }: PlanOutline): HTMLElement {
  const show = (): void => {
    map.showOther(name, lanes);
    map.element.scrollIntoView({ block: 'nearest' });
  };
  return withAttributes(button('plain', show, 'Map'), { 'aria-label': `Map: ${name}` });
}
