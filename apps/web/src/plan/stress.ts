import type { PlanReport, StressFigures } from '@modeshare/contracts';
import { element } from '../parts/element.js';
import { fixed, signed } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { baseWords, schemeWords } from './scheme-words.js';

/** Who would ride at each level of traffic stress, from 1 (Mekuria, Furth and Nixon 2012). */
export const STRESS_LEVELS = ['1: children', '2: most adults', '3: confident riders', '4: only the fearless'];

const tenths = (value: number): number => Math.round(10 * value) / 10;

export function stressSection(plan: PlanReport, { kmByLevel, lowStressTrips }: StressFigures): HTMLElement {
  const [{ today, before }, { name, after }] = [baseWords(plan), schemeWords(plan.figures)];
  const [was, is] = [lowStressTrips.before, lowStressTrips.after].map((share) => `${fixed(100 * share, 1)}%`);
  const rows = STRESS_LEVELS.map((label, k) => ({
    label,
    was: tenths(kmByLevel.before[k]),
    is: tenths(kmByLevel.after[k]),
  }));
  return section(
    'stress',
    'Cycling at low stress',
    element(
      'p',
      element(
        'strong',
        `${is} of trips could be cycled at low stress with the ${name}, ${was === is ? 'as' : `against ${was}`} ${today}. `,
      ),
      'Such a trip has a route with little detour that keeps to levels 1 and 2, and crosses busier roads only at signals ',
      'or protected crossings. A street has the level of its worse direction.',
    ),
    table(rows, [
      { heading: 'Kilometres, by level and whom it suits', cell: ({ label }) => label },
      { heading: before, numeric: true, cell: (row) => fixed(row.was, 1) },
      { heading: after, numeric: true, cell: (row) => fixed(row.is, 1) },
      { heading: 'Change', numeric: true, cell: (row) => signed(fixed(row.is - row.was, 1)) },
    ]),
  );
}
