import type { ModeShift, PlanReport } from '@modeshare/contracts';
import { element } from '../parts/element.js';
import { exact, fixed, percent, roundingStep, roundTo, signed } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';

/** The shares of new cycle trips that the Department for Transport's Active Mode Appraisal Toolkit takes from each. */
const DIVERSION = { cars: 0.24, taxis: 0.06 };

export function modeShiftSection({ figures, assumptions }: PlanReport, shift: ModeShift): HTMLElement {
  const totals = [figures.after.cyclists - figures.before.cyclists, figures.after.drivers - figures.before.drivers];
  // Rounded so that each column adds up to the headline's figure.
  const [cyclists, drivers] = totals.map((total) => roundTo(total, roundingStep(total)));
  const switched = roundTo(shift.cyclistsFromDriving, Math.min(...totals.map(roundingStep)));
  const between = (isForward: boolean, from: string, to: string): string =>
    isForward ? `From ${from} to ${to}` : `From ${to} to ${from}`;
  const rows = [
    { label: between(switched >= 0, 'driving', 'cycling'), cyclists: switched, drivers: -switched },
    { label: between(cyclists >= switched, 'other modes', 'cycling'), cyclists: cyclists - switched, drivers: NaN },
    { label: between(drivers + switched <= 0, 'driving', 'other modes'), cyclists: NaN, drivers: drivers + switched },
  ];
  const share = shift.cyclistsFromDriving / totals[0];
  const response = assumptions.find(({ name }) => name === 'choice.drivingTime');
  const elasticity = shift.drivingTimeElasticity;
  return section(
    'mode-shift',
    'Where new cyclists come from',
    element(
      'p',
      'Other modes are walking, public transport and lifts. A change in driving times also moves people between those and ',
      'the car, so the change in drivers is not all cycling.',
    ),
    table(
      rows,
      [
        { heading: 'Change of mode', cell: ({ label }) => label },
        { heading: 'Cyclists', numeric: true, cell: (row) => signed(fixed(row.cyclists)) },
        { heading: 'Drivers', numeric: true, cell: (row) => signed(fixed(row.drivers)) },
      ],
      { total: { label: 'Change in all', cyclists, drivers } },
    ),
    element(
      'p',
      cyclists > 0 &&
        share >= 0 &&
        share <= 1 &&
        element('strong', `${percent(share)} of the new cyclists would have driven. `),
      `The Department for Transport’s Active Mode Appraisal Toolkit takes ${percent(DIVERSION.cars)} of new cycle trips `,
      `from cars and ${fixed(100 * DIVERSION.taxis)}% from taxis. Those diversion factors include passengers.`,
    ),
    elasticity < 0 &&
      element(
        'p',
        element('strong', `The implied elasticity to driving time is ${fixed(elasticity, 2)}: `),
        `if every drive took 1% longer, ${fixed(-elasticity, 2)}% fewer people would drive. `,
        response && `It follows from a utility of ${exact(response.value)} for a minute of driving.`,
        response && element('span.aside', response.source),
      ),
  );
}
