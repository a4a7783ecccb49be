import type { PlanOutline } from '@modeshare/contracts';
import type { MapPanel } from '../map/map-panel.js';
import { button, withAttributes } from '../parts/element.js';
import { estimate, kilometres, minutes, percent, signed } from '../parts/numbers.js';
import type { Column } from '../parts/table.js';
import type { DelayCap } from './limits.js';

export const gained = (cyclists: number): string => signed(estimate(cyclists));
export const slowed = (delay: number): string => signed(percent(delay));

/** In the unit of the cap, so that the two can be compared. */
export function worstDelayOf(
  { worstDelay, worstDelayMinutes = NaN }: Pick<PlanOutline, 'worstDelay' | 'worstDelayMinutes'>,
  limits?: DelayCap,
): string {
  return limits?.maxDelayMinutes === undefined ? percent(worstDelay) : minutes(worstDelayMinutes);
}

/** What every table of plans says of each. */
export function outlineColumns<Row>(planOf: (row: Row) => PlanOutline | undefined, limits?: DelayCap): Column<Row>[] {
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
    column('Worst delay', (plan) => signed(worstDelayOf(plan, limits))),
  ];
}

export function mapButton(map: MapPanel, name: string, { lanes }: PlanOutline): HTMLElement {
  const show = (): void => {
    map.showOther(name, lanes);
    map.element.scrollIntoView({ block: 'nearest' });
  };
  return withAttributes(button('plain', show, 'Map'), { 'aria-label': `Map: ${name}` });
}

/** For the rows of a table of routes or corridors: each shows its own on the map, and is marked while that is chosen. */
export function chosenOnMap(map: MapPanel): (line: HTMLElement, row: { number: number }) => void {
  return (line, { number }) => {
    // The name is a button, whose clicks and key presses rise to its row.
    line.addEventListener('click', () => map.choose(number));
    map.onChoice((chosen) => (line.ariaCurrent = number === chosen ? 'true' : null));
  };
}
