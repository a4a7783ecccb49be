import type { Diversion, TrafficChangeRow } from '@modeshare/contracts';
import { change } from '../parts/cells.js';
import { element, type Child } from '../parts/element.js';
import { fixed, signed } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table, type Column } from '../parts/table.js';
import { capitalised } from './route-words.js';

interface Amounts {
  before: number;
  after: number;
}

const AMOUNTS: Column<Amounts>[] = [
  { heading: 'Before', numeric: true, cell: ({ before }) => fixed(before) },
  { heading: 'After', numeric: true, cell: ({ after }) => fixed(after) },
  {
    heading: 'Change',
    numeric: true,
    cell: ({ before, after }) =>
      element(
        'span',
        signed(fixed(Math.round(after) - Math.round(before))),
        before >= 0.5 && element('span.aside', change(before, after)),
      ),
  },
];

function streetsTable(heading: string, streets: TrafficChangeRow[], ifNone: string): Child[] {
  const rows = streets.map((street) => ({ ...street, before: street.vehiclesBefore, after: street.vehiclesAfter }));
  const nameCell = ({ name, roadClass }: TrafficChangeRow): HTMLElement =>
    element(
      'span',
      name || 'Unnamed street',
      roadClass !== 'residential' && element('span.aside', capitalised(roadClass)),
    );
  return [
    element('h3', heading),
    rows.length > 0 ? table(rows, [{ heading: 'Street', cell: nameCell }, ...AMOUNTS]) : element('p', ifNone),
  ];
}

export function diversionSection({ residential, others, byRoadClass }: Diversion): HTMLElement {
  const sumOf = (when: keyof Amounts): number => byRoadClass.reduce((all, row) => all + row[when], 0);
  const total = { roadClass: 'All roads', before: sumOf('before'), after: sumOf('after') };
  return section(
    'diversion',
    'Where diverted traffic goes',
    element('p', 'A street’s figures are vehicles in the peak hour, both ways, at the point where it changes most.'),
    ...streetsTable('Residential streets that gain most', residential, 'No residential street gains traffic.'),
    ...streetsTable('Other roads that gain most', others, 'No other road gains traffic.'),
    byRoadClass.length > 0 && element('h3', 'Vehicle kilometres in the peak hour'),
    byRoadClass.length > 0 &&
      table(byRoadClass, [{ heading: 'Class of road', cell: ({ roadClass }) => capitalised(roadClass) }, ...AMOUNTS], {
        total,
      }),
  );
}
