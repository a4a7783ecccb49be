import { element } from '../parts/element.js';

/** The first cell of a route's or a corridor's row: its number on the map, its name, and notes under that. */
export function nameButton(number: number, name: string, ...notes: (HTMLElement | false | undefined)[]): HTMLElement {
  return element(
    'button.corridor',
    element('span.badge', String(number)),
    element('span', element('span.name', name || 'Unnamed streets'), ...notes),
  );
}
