import type { BySeverity, CollisionCounts, PlanReport } from '@modeshare/contracts';
import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { fixed, plural } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table, type Column } from '../parts/table.js';

type Row = CollisionCounts & { label: string };

export const inAll = ({ fatal, serious, slight }: BySeverity): number => fatal + serious + slight;

export function collisionsSection({ collisions, routes, corridors }: PlanReport): HTMLElement | false {
  if (!collisions) return false;
  const { years, withinM, inFile, along } = collisions;
  const rows = (routes ?? corridors).flatMap(({ number, name, collisions: own }) =>
    own ? { label: `${number}. ${name || 'Unnamed streets'}`, ...own } : [],
  );
  const column = (heading: string, countOf: (row: Row) => number): Column<Row> => ({
    heading,
    numeric: true,
    cell: (row) => fixed(countOf(row)),
  });
  const ofCycles = [
    column('With a bicycle', ({ withCycles }) => (withCycles ? inAll(withCycles) : NaN)),
    column('Of those, fatal or serious', ({ withCycles }) =>
      withCycles ? withCycles.fatal + withCycles.serious : NaN,
    ),
  ];
  const columns: Column<Row>[] = [
    { heading: routes ? 'Route' : 'Corridor', cell: ({ label }) => label },
    column('Casualties', ({ casualties }) => casualties),
    column('Collisions', (row) => inAll(row.collisions)),
    column('Fatal', (row) => row.collisions.fatal),
    column('Serious', (row) => row.collisions.serious),
    ...(along.withCycles ? ofCycles : []),
  ];
  const when = years && (years.first === years.last ? ` in ${years.first}` : ` from ${years.first} to ${years.last}`);
  return section(
    'collisions',
    'Who has been hurt here',
    element(
      'p',
      `Of ${plural(inAll(inFile.collisions), 'collision')} reported${when ?? ''}, ${fixed(inAll(along.collisions))} lie within ${withinM}\u00a0m of the scheme. `,
      along.withCycles &&
        inFile.withCycles &&
        `So do ${fixed(inAll(along.withCycles))} of the ${fixed(inAll(inFile.withCycles))} with a bicycle in them.`,
    ),
    scrolling('Collisions', table(rows, columns, { total: { label: 'The whole scheme', ...along } })),
    element(
      'p.aside',
      'A collision where two rows meet is in both. Its severity is that of its worst injury, which may not be a cyclist’s. The appraisal uses national rates, and not these counts.',
    ),
  );
}
