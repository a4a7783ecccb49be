import type { PlanReport } from '@modeshare/contracts';
import { change } from '../parts/cells.js';
import { element } from '../parts/element.js';
import { bar } from '../parts/figures.js';
import {
  fixed,
  kilometres,
  minutes,
  percent,
  plural,
  roundingStep,
  roundTo,
  scientific,
  signed,
} from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { tripAccount } from '../parts/trip-account.js';
import { LEAST_DELAY } from './headline.js';
import { cap, delayCap } from './limits.js';
import { baseWords, schemeWords, treatmentAmount, treatmentLabel, treatmentsOf } from './scheme-words.js';

export function treatmentsSection({ figures }: PlanReport): HTMLElement {
  return section(
    'treatments',
    'What the scheme does',
    table(treatmentsOf(figures), [
      { heading: 'Treatment', cell: treatmentLabel },
      { heading: 'Amount', numeric: true, cell: treatmentAmount },
    ]),
  );
}

export function gainSection(plan: PlanReport): HTMLElement {
  const { figures } = plan;
  const { before, after, gain } = figures;
  const { name, mechanism } = schemeWords(figures);
  // Rounded alike, so that the parts add up to the headline's figure.
  const step = roundingStep(after.cyclists - before.cyclists);
  const total = roundTo(after.cyclists - before.cyclists, step);
  const drawn = roundTo(gain.drawnByLanes, step);
  const pushed = total - drawn;
  const largest = Math.max(total, drawn, pushed);
  const pushedLabel = pushed < 0 ? 'Drawn back to the car by quicker driving' : 'Pushed by slower driving';
  return section(
    'gain',
    'Where the gain comes from',
    element(
      'p',
      `${mechanism} `,
      pushed < 0 &&
        'Here that second effect runs the other way: with fewer cars on the road, some drives get quicker. ',
      pushed > Math.max(drawn, 0) &&
        element('strong', `Most of this gain comes from slower driving, not from the ${name}.`),
    ),
    table(
      [
        { label: `Drawn by the ${name}, at ${baseWords(plan).todays} driving times`, cyclists: drawn },
        { label: pushedLabel, cyclists: pushed },
      ],
      [
        { heading: 'Cause', cell: ({ label, cyclists }) => element('span', label, bar(cyclists / largest)) },
        { heading: 'Cyclists', numeric: true, cell: ({ cyclists }) => signed(fixed(cyclists)) },
      ],
      { total: { label: 'Change in all', cyclists: total } },
    ),
  );
}

export function driversSection(plan: PlanReport): HTMLElement {
  const { figures, limits } = plan;
  const { today, todays, before } = baseWords(plan);
  const { meanDrive, worstJourney, worstStreet, worstDelay, worstDelayMinutes } = figures;
  const most = delayCap(limits);
  if (figures.before.drivers === 0) {
    return section('drivers', 'What drivers lose', element('p', 'None of the modelled trips is made by car.'));
  }
  const journeys = [{ label: `The average of ${todays} drivers`, ...meanDrive }];
  const worst = worstJourney &&
    worstDelay >= LEAST_DELAY && {
      label: `The worst-hit${limits?.maxDelayMinutes === undefined ? '' : ', for its length'}: ${worstJourney.origin} to ${worstJourney.destination}`,
      ...worstJourney,
    };
  return section(
    'drivers',
    'What drivers lose',
    element(
      'p',
      'These times allow for drivers who change their route or stop driving. ',
      most !== undefined && `No journey may take more than ${most} longer than it does ${today}. `,
      limits && most === undefined && 'No cap was set on any journey’s delay. ',
      limits && worstDelayMinutes !== undefined && `The most that any journey loses is ${minutes(worstDelayMinutes)}. `,
      `Allowing for the change in their number, the time spent by all drivers changes by ${signed(percent(figures.totalDelay))}`,
      limits?.maxTotalDelay === undefined ? '. ' : `, under a cap of ${cap(limits.maxTotalDelay)}. `,
      `Driving speeds in the model average ${fixed(meanDrive.speedKph)}\u00a0km/h.`,
    ),
    table(worst ? [...journeys, worst] : journeys, [
      { heading: 'Journey', cell: ({ label }) => label },
      { heading: before, numeric: true, cell: ({ minutesBefore }) => minutes(minutesBefore) },
      { heading: schemeWords(figures).after, numeric: true, cell: ({ minutesAfter }) => minutes(minutesAfter) },
      {
        heading: 'Change',
        numeric: true,
        cell: (row) => change(row.minutesBefore, row.minutesAfter),
      },
    ]),
    worstStreet &&
      worstStreet.delay >= LEAST_DELAY &&
      element(
        'p',
        `The stretch of street that slows most (${worstStreet.name || 'unnamed'}) would take ${percent(worstStreet.delay)} longer to drive. `,
        worstStreet.delay > (limits?.maxDelay ?? Infinity) &&
          'The cap is on whole journeys, so one street can exceed it.',
      ),
  );
}

export function tripsSection({ figures, assumptions }: PlanReport): HTMLElement {
  const { before, leftOut, tripsInFile, network, relativeGap } = figures;
  const groups = leftOut
    .filter(({ trips }) => trips > 0)
    .map(({ reason, trips }) => ({ label: `Left out: ${reason}`, trips }));
  return section(
    'trips',
    'What was modelled',
    element(
      'p',
      'Every count of cyclists and drivers in this report is of the modelled trips only, over the same period as the trip file.',
    ),
    tripAccount([{ label: 'Modelled', trips: before.trips }, ...groups], tripsInFile),
    element(
      'p',
      `The model has ${plural(network.zones, 'zone')}, ${plural(network.pairs, 'pair')} of zones and ${plural(network.streets, 'street')}. `,
      `Of their ${kilometres(network.lengthKm)}, ${kilometres(network.existingLaneKm)} already have a lane or are free of traffic. `,
      `Traffic was balanced to a relative gap of ${scientific(relativeGap)}.`,
    ),
    element(
      'p',
      assumptions.some(({ name }) => name.startsWith('cycling.'))
        ? 'Cyclists spread over several routes, by their time, traffic, hills and junctions, and change route when the streets change.'
        : 'In this run each journey has one cycling route, which it keeps whatever is built.',
    ),
  );
}
