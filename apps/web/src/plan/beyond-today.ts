import type { CyclistsBeforeAndAfter, FutureYear, PlanReport, Potential } from '@modeshare/contracts';
import { element, type Child } from '../parts/element.js';
import { estimate, percent, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { gained } from './outlines.js';

const SCENARIOS: [keyof Potential, string][] = [
  ['governmentTarget', 'Government Target: cycling doubles in England'],
  ['goDutch', 'Go Dutch: people cycle as the Dutch do over such distances and hills'],
  ['ebike', 'The same, with e-bikes'],
];

export function beyondTodaySection({ figures, purposes, future, potential }: PlanReport): HTMLElement | false {
  if (!purposes) return false;
  const { before, after } = figures;
  const rows: (CyclistsBeforeAndAfter & { label: string; aside: string })[] = [
    {
      label: 'The OD file’s trips',
      aside: 'Every other figure is of these',
      cyclistsBefore: before.cyclists,
      cyclistsAfter: after.cyclists,
    },
    {
      label: 'To school',
      aside: `Assumed: ${estimate(purposes.school.trips)} pupils, who cycle as English ones do`,
      ...purposes.school,
    },
    {
      label: 'Other purposes',
      aside: `Assumed: ${significant(purposes.other.factor, 3)} times the OD file’s cycling`,
      ...purposes.other,
    },
    ...(future ? [{ label: 'The OD file’s trips, in a future year', aside: futureWords(future), ...future }] : []),
  ];
  return section(
    'beyond',
    'Beyond today’s trips',
    table(rows, [
      { heading: 'Cyclists', cell: ({ label, aside }) => element('span', label, element('span.aside', aside)) },
      { heading: 'Without', numeric: true, cell: ({ cyclistsBefore }) => estimate(cyclistsBefore) },
      { heading: 'With', numeric: true, cell: ({ cyclistsAfter }) => estimate(cyclistsAfter) },
      { heading: 'Change', numeric: true, cell: (row) => gained(row.cyclistsAfter - row.cyclistsBefore) },
    ]),
    future &&
      element(
        'p',
        `In that year the worst-hit journey by car would take ${percent(future.worstDelay)} longer. No cap was applied to it.`,
      ),
    ...(potential ? potentialView(potential, before.trips) : []),
  );
}

function futureWords({ growth, ebikeShare }: FutureYear): string {
  const parts = [
    growth > 0 && `${percent(growth)} more travel`,
    ebikeShare > 0 && `e-bikes for ${percent(ebikeShare)} of people`,
  ];
  return `With ${parts.filter(Boolean).join(', and ') || 'no change'}`;
}

function potentialView(potential: Potential, trips: number): Child[] {
  return [
    element('h3', 'Potential, which is not a forecast'),
    element(
      'p',
      'These are the scenarios of the Propensity to Cycle Tool. They say who could cycle, by distance and hills alone, and not what this scheme would do. None enters the appraisal.',
    ),
    table(SCENARIOS, [
      { heading: 'Scenario', cell: ([, label]) => label },
      { heading: 'Cyclists', numeric: true, cell: ([key]) => estimate(potential[key]) },
      { heading: 'Share', numeric: true, cell: ([key]) => percent(potential[key] / trips) },
    ]),
  ];
}
