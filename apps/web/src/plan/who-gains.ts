import type { GainRow, PlanReport } from '@modeshare/contracts';
import { ifKnown } from '../parts/cells.js';
import { chooser } from '../parts/chooser.js';
import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { bar } from '../parts/figures.js';
import { estimate, fixed, percent, plural } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table, type Column } from '../parts/table.js';
import { cap } from './limits.js';
import { gained, slowed } from './outlines.js';

const ZONES_SHOWN = 10;

const delayOf = ({ minutesBefore, minutesAfter }: GainRow): number =>
  minutesBefore > 0 ? minutesAfter / minutesBefore - 1 : 0;

export function whoGainsSection({ whoGains: { zones, byAttribute, group }, figures, limits }: PlanReport): HTMLElement {
  const first = (valueOf: (row: GainRow) => number): GainRow[] =>
    zones.toSorted((a, b) => valueOf(b) - valueOf(a)).slice(0, ZONES_SHOWN);
  const views = [
    ...byAttribute.map(({ attribute, groups }) => ({ name: `Zones by ${attribute}`, rows: groups })),
    { name: 'The zones that gain most', rows: first(({ newCyclists }) => newCyclists) },
    { name: 'The zones whose drivers lose most', rows: first(delayOf) },
  ];
  const gain = figures.after.cyclists - figures.before.cyclists;
  const share = views[byAttribute.length].rows.reduce((all, { newCyclists }) => all + newCyclists, 0) / gain;
  return section(
    'who',
    'Who gains',
    element(
      'p',
      'By the zone where a trip starts. ',
      zones.length > ZONES_SHOWN &&
        gain > 0 &&
        `${ZONES_SHOWN} of the ${plural(zones.length, 'zone')} have ${percent(share)} of the new cyclists. `,
      'zones.csv has them all.',
    ),
    group &&
      element(
        'p',
        element('strong', `Zones with ${group.name} `),
        `start ${percent(group.trips / figures.before.trips)} of the trips`,
        group.groupShare !== undefined && `, and have ${percent(group.groupShare)} of the new cyclists`,
        limits?.minGroupShare ? `, against a floor of ${cap(limits.minGroupShare)}.` : '.',
      ),
    chooser(
      'Show',
      views.map(({ name }) => name),
      (k) => [gainTable(views[k].rows)],
    ),
  );
}

const AT_LOW_STRESS: Column<GainRow> = {
  heading: 'Trips at low stress',
  numeric: true,
  cell: ({ lowStressBefore = NaN, lowStressAfter = NaN }) => `${percent(lowStressBefore)} → ${percent(lowStressAfter)}`,
};

function gainTable(rows: GainRow[]): HTMLElement {
  const rate = ({ newCyclists, trips }: GainRow): number => (1000 * newCyclists) / trips;
  const most = Math.max(...rows.map(rate));
  return scrolling(
    'Gains',
    table(rows, [
      { heading: 'Zones', cell: (row) => element('span', row.name, bar(rate(row) / most)) },
      { heading: 'Trips', numeric: true, cell: ({ trips }) => estimate(trips) },
      { heading: 'More cyclists', numeric: true, cell: ({ newCyclists }) => gained(newCyclists) },
      { heading: 'For 1,000 trips', numeric: true, cell: (row) => fixed(rate(row)) },
      { heading: 'Average delay', numeric: true, cell: (row) => slowed(delayOf(row)) },
      ...(rows.some(({ lowStressAfter }) => lowStressAfter !== undefined) ? [AT_LOW_STRESS] : []),
    ]),
  );
}

export function trafficSection({ figures: { streetChanges, saved, lengthKm }, assumptions }: PlanReport): HTMLElement {
  const factor = (name: string): string => ifKnown(assumptions.find((row) => row.name === name)?.value ?? NaN, fixed);
  const rows =
    lengthKm > 0 && Object.values(streetChanges.withNewLanes).some(Boolean)
      ? [
          { label: 'With a new lane', ...streetChanges.withNewLanes },
          { label: 'All others', ...streetChanges.others },
        ]
      : [{ label: 'All that cars use', ...streetChanges.others }];
  return section(
    'traffic',
    'Streets and emissions',
    table(rows, [
      { heading: 'Streets, by length', cell: ({ label }) => label },
      { heading: 'Slower', numeric: true, cell: ({ slower }) => percent(slower) },
      { heading: 'Within 0.1%', numeric: true, cell: ({ same }) => percent(same) },
      { heading: 'Faster', numeric: true, cell: ({ faster }) => percent(faster) },
    ]),
    element(
      'p',
      `Cars would cover about ${estimate(Math.abs(saved.carKm))}\u00a0km ${saved.carKm >= 0 ? 'less' : 'more'} for each set of the file’s trips, allowing for detours. `,
      `At ${factor('tripsAYear')} such trips a year and ${factor('co2PerKm')}\u00a0g a kilometre, that is ${estimate(Math.abs(saved.co2TonnesAYear))} tonnes of CO₂ a year. Slower traffic’s own emissions are not counted.`,
    ),
  );
}
