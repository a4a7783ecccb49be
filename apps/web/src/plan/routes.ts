import type { MappedRoute, PlanReport } from '@modeshare/contracts';
import type { MapPanel } from '../map/map-panel.js';
import { element, link } from '../parts/element.js';
import { estimate, kilometres } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { inCurrency } from './limits.js';
import { nameButton } from './name-button.js';
import { chosenOnMap } from './outlines.js';
import { certainty, widthsToSurvey } from './route-words.js';

/** The table beside the map. */
export function routesSection({ limits }: PlanReport, routes: MappedRoute[], map: MapPanel): HTMLElement {
  const [sure, survey] = [certainty(routes), widthsToSurvey(routes)];
  const list = table(
    routes,
    [
      { heading: 'Route', cell: nameCell },
      { heading: 'Phase', numeric: true, cell: ({ phase }) => String(phase) },
      { heading: 'Length', numeric: true, cell: ({ lengthKm }) => kilometres(lengthKm) },
      { heading: 'Cost', numeric: true, cell: ({ cost }) => inCurrency(cost, limits?.currency) },
      {
        heading: 'Cyclists',
        numeric: true,
        cell: (row) =>
          element('span', estimate(row.cyclistsAfter), element('span.aside', `from ${estimate(row.cyclistsBefore)}`)),
      },
    ],
    { onRow: chosenOnMap(map) },
  );
  return section(
    'routes',
    'The routes',
    element(
      'p',
      'In the order to build them in, each with its own ',
      link('#sheets', 'sheet'),
      '. ',
      element('span.on-screen', 'Choose a row to see it on the map.'),
    ),
    sure !== '' && element('p', sure),
    list,
    element(
      'p.aside',
      'Lengths are from end to end. Works that routes share are costed once, with the first. Cyclists are those at an average point along it. ',
      limits?.spentKm !== undefined &&
        'Crossings and other works count against the budget as the length of track that costs as much.',
    ),
    survey !== '' && element('p.caveat', element('strong', survey), ' sections.csv lists them.'),
  );
}

function nameCell({ number, name, isCloseCall }: MappedRoute): HTMLElement {
  return nameButton(
    number,
    name,
    isCloseCall === true && element('span.flag', 'Close call'),
    isCloseCall === false && element('span.aside', 'Sure'),
  );
}
