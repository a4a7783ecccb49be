import type { BusRouteRow } from '@modeshare/contracts';
import { change } from '../parts/cells.js';
import { element } from '../parts/element.js';
import { fixed, kilometres, minutes, plural, signed, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import type { BaseWords } from './scheme-words.js';

/** Those with a narrow street are shown besides. */
const ROUTES_SHOWN = 15;

const secondsLost = ({ minutesBefore, minutesAfter }: BusRouteRow): number => 60 * (minutesAfter - minutesBefore);
const isChanged = (row: BusRouteRow): boolean => Math.abs(secondsLost(row)) >= 0.5;

function nameCell({ route, towards, busesAnHour, lengthKm, narrowKm }: BusRouteRow): HTMLElement {
  const frequency = significant(busesAnHour, 2);
  return element(
    'span',
    element('strong', route),
    towards !== '' && ` to ${towards}`,
    element('span.aside', `${frequency} ${frequency === '1' ? 'bus' : 'buses'} an hour, over ${kilometres(lengthKm)}`),
    narrowKm > 0 && element('span.flag', `${kilometres(narrowKm)} too narrow`),
  );
}

export function busesSection(buses: BusRouteRow[], { before }: BaseWords): HTMLElement {
  if (buses.length === 0)
    return section('buses', 'Buses', element('p', 'No bus route of the feed runs on these streets in the peak.'));
  const changed = buses.filter(isChanged);
  const slower = changed.filter((row) => secondsLost(row) > 0).length;
  const narrow = buses.filter(({ narrowKm }) => narrowKm > 0).length;
  const first = new Set(changed.slice(0, ROUTES_SHOWN));
  const shown = buses.filter((row) => first.has(row) || row.narrowKm > 0);
  const unlisted = changed.length - shown.filter(isChanged).length;
  return section(
    'buses',
    'Buses',
    element(
      'p',
      `Of ${plural(buses.length, 'route')}, counting each direction apart, `,
      changed.length === 0
        ? 'none would gain or lose a second. '
        : `${slower > 0 ? fixed(slower) : 'none'} would be slower and ${changed.length > slower ? fixed(changed.length - slower) : 'none'} quicker. `,
      'Times are running times on the modelled streets, without the time at stops.',
    ),
    narrow > 0 &&
      element(
        'p.caveat',
        element('strong', `${plural(narrow, 'route')} would use streets left too narrow for a bus each way. `),
        'The times do not allow for buses that wait to pass.',
      ),
    shown.length > 0 &&
      table(shown, [
        { heading: 'Route', cell: nameCell },
        { heading: before, numeric: true, cell: ({ minutesBefore }) => minutes(minutesBefore) },
        { heading: 'Delay', numeric: true, cell: (row) => `${signed(fixed(secondsLost(row)))}\u00a0s` },
        { heading: 'Change', numeric: true, cell: (row) => change(row.minutesBefore, row.minutesAfter) },
      ]),
    unlisted > 0 && element('p', `The most delayed come first. summary.json has all ${fixed(buses.length)}.`),
  );
}
