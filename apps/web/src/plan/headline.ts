import type { ModeTotals, PlanFigures, PlanReport } from '@modeshare/contracts';
import type { Figure } from '../parts/figures.js';
import { estimate, fixed, kilometres, minutes, percent, signed } from '../parts/numbers.js';
import { budget, cap, inCurrency, inWords } from './limits.js';
import {
  baseWords,
  changesStreets,
  schemeWords,
  treatmentAmount,
  treatmentLabel,
  treatmentsOf,
} from './scheme-words.js';

/** Below this, a change in driving time would be written as 0%. */
export const LEAST_DELAY = 0.0005;

/** The result in two sentences, one for each side of the trade. */
export function answer(plan: PlanReport): { cyclists: string; drivers: string } {
  const { figures, limits } = plan;
  if (!changesStreets(figures)) {
    return {
      cyclists: limits ? 'This plan builds no new bike lanes.' : 'The given scheme changes nothing on the network.',
      drivers: limits
        ? `None was found that would add cyclists within ${inWords(limits)}.`
        : `Cycling and driving stay as they are ${baseWords(plan).today}.`,
    };
  }
  return {
    cyclists: `${schemeWords(figures).action} would ${effectOnCycling(figures)}.`,
    drivers: effectOnDriving(figures),
  };
}

function effectOnCycling({ before, after }: PlanFigures): string {
  const gain = after.cyclists - before.cyclists;
  const size = Math.abs(gain);
  if (size < 0.5) return 'not change how many people cycle';
  const people = `about ${estimate(size)} ${gain > 0 ? 'more' : 'fewer'} ${size < 1.5 ? 'person' : 'people'} cycling`;
  const relative =
    before.cyclists < 0.5 ? '' : `, a ${gain > 0 ? 'rise' : 'fall'} of ${percent(size / before.cyclists)}`;
  return `${gain > 0 ? 'get' : 'leave'} ${people}${relative}`;
}

function effectOnDriving(figures: PlanFigures): string {
  if (figures.worstDelay < LEAST_DELAY) return 'No journey by car would take noticeably longer.';
  const seconds = 60 * (figures.meanDrive.minutesAfter - figures.meanDrive.minutesBefore);
  const size = Math.abs(seconds);
  const amount = size >= 90 ? `${fixed(size / 60, 1)} minutes` : size < 1.5 ? 'a second' : `${fixed(size)} seconds`;
  const mean = size < 0.5 ? 'as long as before' : `${amount} ${seconds > 0 ? 'longer' : 'less'}`;
  return `The average journey by car would take ${mean}, and the worst-hit ${percent(figures.worstDelay)} longer.`;
}

export function headlineFigures(plan: PlanReport): Figure[] {
  const { figures, limits } = plan;
  const { today } = baseWords(plan);
  const [main, ...others] = treatmentsOf(figures);
  const { before, after, lengthKm, worstDelay, meanDrive, network } = figures;
  const gain = after.cyclists - before.cyclists;
  const { budgetKm, budgetMoney = NaN, cost = NaN, currency, maxDelay } = limits ?? {};
  const share = ({ cyclists, trips }: ModeTotals): string => percent(trips > 0 ? cyclists / trips : 0);
  return [
    {
      label: gain <= -0.5 ? 'Cyclists' : 'More cyclists',
      value: signed(estimate(gain)),
      detail: `on ${estimate(before.cyclists)} ${today}`,
    },
    { label: 'Share who cycle', value: share(after), detail: `from ${share(before)} ${today}` },
    {
      label: 'Drivers',
      value: signed(estimate(after.drivers - before.drivers)),
      detail: `on ${estimate(before.drivers)} ${today}`,
    },
    main && (lengthKm === 0 || (others.length === 0 && main.treatment !== 'track'))
      ? {
          label: treatmentLabel(main),
          value: treatmentAmount(main),
          detail: others.length > 0 ? 'with other works' : 'and no other works',
        }
      : {
          label: treatmentsOf(figures).some(({ treatment }) => treatment === 'path')
            ? 'New lanes and paths'
            : 'New lanes',
          value: kilometres(lengthKm),
          detail: limits
            ? `${currency ? `${inCurrency(cost, currency)} of` : 'budget'} ${budget(limits)}`
            : `${kilometres(network.existingLaneKm)} ${today}`,
          used: limits && (budgetKm === undefined ? cost / budgetMoney : lengthKm / budgetKm),
        },
    {
      label: 'Worst delay',
      value: signed(percent(worstDelay)),
      detail: maxDelay === undefined ? 'of a journey by car' : `cap ${cap(maxDelay)}`,
      used: maxDelay && worstDelay / maxDelay,
    },
    {
      label: 'Average delay',
      value: signed(percent(meanDelay(figures))),
      detail: `on ${minutes(meanDrive.minutesBefore)} ${today}`,
      used: maxDelay && meanDelay(figures) / maxDelay,
    },
  ];
}

function meanDelay({ meanDrive }: PlanFigures): number {
  return meanDrive.minutesBefore > 0 ? meanDrive.minutesAfter / meanDrive.minutesBefore - 1 : 0;
}
