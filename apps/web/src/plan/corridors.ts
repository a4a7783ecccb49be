import type { CorridorRow, PlanReport } from '@modeshare/contracts';
import type { MapPanel } from '../map/map-panel.js';
import { button, element } from '../parts/element.js';
import { estimate, kilometres, percent, plural, signed } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table, type Column } from '../parts/table.js';
import { nameButton } from './name-button.js';
import { chosenOnMap } from './outlines.js';

const ROWS_AT_FIRST = 12;

export function corridorsSection({ corridors, figures, uncertainty }: PlanReport, map: MapPanel): HTMLElement {
  if (corridors.length === 0)
    return section('corridors', 'Where the lanes go', element('p', 'There are no new lanes to list.'));

  const columns: Column<CorridorRow>[] = [
    { heading: 'Corridor', cell: (row) => nameCell(row, uncertainty?.chosen?.[row.number - 1]) },
    { heading: 'Length', numeric: true, cell: ({ lengthKm }) => kilometres(lengthKm) },
    {
      heading: 'Cyclists',
      numeric: true,
      cell: (row) => `${estimate(row.cyclistsBefore)} → ${estimate(row.cyclistsAfter)}`,
    },
    { heading: 'Driving time', numeric: true, cell: ({ delay }) => signed(percent(delay)) },
  ];
  const lines: HTMLElement[] = [];
  const list = table(corridors, columns, {
    onRow(line, row) {
      line.classList.toggle('folded', lines.length >= ROWS_AT_FIRST);
      chosenOnMap(map)(line, row);
      lines.push(line);
    },
  });

  const unfold = button('plain', showAll, `Show all ${corridors.length} corridors`);
  function showAll(): void {
    for (const line of lines) line.classList.remove('folded');
    lines[ROWS_AT_FIRST].querySelector('button')?.focus();
    unfold.remove();
  }

  return section(
    'corridors',
    'Where the lanes go',
    element(
      'p',
      `${plural(corridors.length, 'corridor')}${corridors.length > 1 ? ', the most used first' : ''}. `,
      'Cyclists are those at an average point along it, before and after. ',
      element('span.on-screen', 'Choose a row to see it on the map.'),
    ),
    figures.narrowKm > 0 &&
      element(
        'p.caveat',
        element('strong', `${kilometres(figures.narrowKm)} would be narrow. `),
        'These two-way streets would keep under 5.5\u00a0m for traffic, and need parking removed or one-way working.',
      ),
    list,
    corridors.length > ROWS_AT_FIRST && unfold,
  );
}

function nameCell({ number, name, narrowKm, without }: CorridorRow, chosen?: number): HTMLElement {
  return nameButton(
    number,
    name,
    without &&
      element(
        'span.aside',
        `${signed(estimate(-without.cyclistsLost))} cyclists without it`,
        chosen !== undefined && `; chosen in ${percent(chosen)} of draws`,
      ),
    narrowKm > 0 && element('span.flag', `${kilometres(narrowKm)} narrow`),
  );
}
