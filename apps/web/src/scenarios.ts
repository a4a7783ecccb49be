import type { Report, ScenarioResult } from '@modeshare/contracts';
import { element } from './parts/element.js';
import { estimate, kilometres, percent, significant } from './parts/numbers.js';
import { section } from './parts/section.js';
import { table, type Column } from './parts/table.js';

type Figure = [heading: string, write: (value: number) => string];

const FIGURES: Partial<Record<string, Figure>> = {
  'before.cyclists': ['Cyclists before', estimate],
  'after.cyclists': ['Cyclists with the lanes', estimate],
  'after.drivers': ['Drivers with the lanes', estimate],
  lengthKm: ['New lanes', kilometres],
  worstDelay: ['Worst delay', percent],
  objective: ['Objective', (value) => significant(value, 7)],
  totalCost: ['Total cost', (value) => significant(value, 7)],
  'trips.assigned': ['Trips assigned', estimate],
  'history.tripsADay': ['Trips a day', estimate],
  'effects.lostADay.estimate': ['Lost a day', estimate],
  'effects.moreStations.estimate': ['10% more stations', percent],
  'effects.availabilityShortTerm.estimate': ['10% more availability, at once', percent],
  'effects.availabilityTotal.estimate': ['And in the long term', percent],
};

/** More would not fit across a page. */
const MOST_COLUMNS = 6;

export function scenariosSection({ headline, scenarios }: Report): HTMLElement | false {
  if (scenarios.length === 0) return false;
  const rows = [{ name: 'This study', headline, warnings: [] }, ...scenarios];
  const keys = [...new Set(rows.flatMap((row) => Object.keys(row.headline)))].filter(
    (key) => !key.endsWith('.stdError'),
  );
  const warnings = scenarios.flatMap(({ name, warnings }) => warnings.map((text) => element('li', `${name}: ${text}`)));
  return section(
    'scenarios',
    'Scenarios',
    element('p', 'The same data under other settings. The rest of this report is about the first row.'),
    table(rows, [{ heading: 'Scenario', cell: ({ name }) => name }, ...keys.slice(0, MOST_COLUMNS).map(columnOf)]),
    keys.length > MOST_COLUMNS && element('p', 'The other figures are in summary.json, under "scenarios".'),
    warnings.length > 0 && element('ul.notices.warnings', ...warnings),
  );
}

function columnOf(key: string): Column<ScenarioResult> {
  const name = key.replace(/^coefficients\.|\.estimate$/g, '');
  const [heading, write] = FIGURES[key] ?? [name, (value) => significant(value, 4)];
  return {
    heading,
    numeric: true,
    cell({ headline }) {
      const stdError = headline[`coefficients.${name}.stdError`];
      if (!Number.isFinite(headline[key])) return '–';
      return write(headline[key]) + (Number.isFinite(stdError) ? ` (${significant(stdError, 2)})` : '');
    },
  };
}
