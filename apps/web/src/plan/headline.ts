import type { ModeTotals, PlanFigures, PlanLimits, PlanReport } from '@modeshare/contracts';
import type { Figure } from '../parts/figures.js';
import { estimate, fixed, kilometres, minutes, percent, plural, signed } from '../parts/numbers.js';
import { ratio, valueForMoney } from './appraisal.js';
import { budget, delayCap, inCurrency, inWords } from './limits.js';
import { worstDelayOf } from './outlines.js';
import {
  baseWords,
  changesStreets,
  isOnlyLanes,
  schemeWords,
  treatmentAmount,
  treatmentLabel,
  treatmentsOf,
} from './scheme-words.js';

/** Below this, a change in driving time would be written as 0%. */
export const LEAST_DELAY = 0.0005;

/** The result in two sentences, one for each side of the trade. */
export function answer(plan: PlanReport): { cyclists: string; drivers: string } {
  const { figures, limits, routes = [] } = plan;
  if (!changesStreets(figures)) {
    return {
      cyclists: limits ? 'This plan builds no new bike lanes.' : 'The given scheme changes nothing on the network.',
      drivers: limits
        ? `None was found that would ${limits.objective === 'net-benefit' ? 'be worth its cost' : 'add cyclists'} within ${inWords(limits)}.`
        : `Cycling and driving stay as they are ${baseWords(plan).today}.`,
    };
  }
  const subject = routes.length > 0 ? plural(routes.length, 'route') : schemeWords(figures).action;
  return {
    cyclists: `${subject} would ${effectOnCycling(figures)}.`,
    drivers: effectOnDriving(figures, limits),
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

function effectOnDriving(figures: PlanFigures, limits?: PlanLimits): string {
  if (figures.worstDelay < LEAST_DELAY) return 'No journey by car would take noticeably longer.';
  const seconds = 60 * (figures.meanDrive.minutesAfter - figures.meanDrive.minutesBefore);
  const size = Math.abs(seconds);
  const amount = size >= 90 ? `${fixed(size / 60, 1)} minutes` : size < 1.5 ? 'a second' : `${fixed(size)} seconds`;
  const mean = size < 0.5 ? 'as long as before' : `${amount} ${seconds > 0 ? 'longer' : 'less'}`;
  return `The average journey by car would take ${mean}, and the worst-hit ${worstDelayOf(figures, limits)} longer.`;
}

export function headlineFigures(plan: PlanReport): Figure[] {
  const { figures, limits, routes = [] } = plan;
  const { today } = baseWords(plan);
  const { before, after, meanDrive } = figures;
  const gain = after.cyclists - before.cyclists;
  const share = ({ cyclists, trips }: ModeTotals): string => percent(trips > 0 ? cyclists / trips : 0);
  const cycling = [
    {
      label: gain <= -0.5 ? 'Cyclists' : 'More cyclists',
      value: signed(estimate(gain)),
      detail: `on ${estimate(before.cyclists)} ${today}`,
    },
    { label: 'Share who cycle', value: share(after), detail: `from ${share(before)} ${today}` },
  ];
  const drivers = {
    label: 'Drivers',
    value: signed(estimate(after.drivers - before.drivers)),
    detail: `on ${estimate(before.drivers)} ${today}`,
  };
  const { bcr, capitalCost = NaN, currency, priceYear } = plan.appraisal ?? {};
  const worth = bcr !== undefined && { label: 'Benefit-cost ratio', value: ratio(bcr), detail: valueForMoney(bcr) };
  // The cost and the ratio take the places of the average delay, which the sentence above gives, and of the drivers.
  const ofRoutes = limits && routes.length > 0 && routesFigures(figures, limits);
  if (worth) {
    const cost = { label: 'Cost', value: inCurrency(capitalCost, currency), detail: `in the prices of ${priceYear}` };
    return [...cycling, ...(ofRoutes || [worksFigure(plan), cost]), worth, worstDelayFigure(plan)];
  }
  if (ofRoutes) return [...cycling, drivers, ...ofRoutes, worstDelayFigure(plan)];
  const average = {
    label: 'Average delay',
    value: signed(percent(meanDelay(figures))),
    detail: `on ${minutes(meanDrive.minutesBefore)} ${today}`,
    used: limits?.maxDelay && meanDelay(figures) / limits.maxDelay,
  };
  return [...cycling, drivers, worksFigure(plan), worstDelayFigure(plan), average];
}

function budgetUsed(
  { lengthKm }: PlanFigures,
  { budgetKm = NaN, budgetMoney, cost = NaN, spentKm }: PlanLimits,
): number {
  return budgetMoney === undefined ? (spentKm ?? lengthKm) / budgetKm : cost / budgetMoney;
}

function routesFigures(figures: PlanFigures, limits: PlanLimits): Figure[] {
  const { cost = NaN, currency, spentKm } = limits;
  return [
    { label: 'New lanes', value: kilometres(figures.lengthKm), detail: isOnlyLanes(figures) ? '' : 'with other works' },
    {
      label: 'Cost',
      value: inCurrency(cost, currency),
      detail:
        spentKm === undefined
          ? `budget ${budget(limits)}`
          : `as ${kilometres(spentKm)} of track; budget ${budget(limits)}`,
      used: budgetUsed(figures, limits),
    },
  ];
}

function worksFigure(plan: PlanReport): Figure {
  const { figures, limits } = plan;
  const treatments = treatmentsOf(figures);
  const [main, ...others] = treatments;
  if (main && (figures.lengthKm === 0 || (others.length === 0 && main.treatment !== 'track'))) {
    const detail = others.length > 0 ? 'with other works' : 'and no other works';
    return { label: treatmentLabel(main), value: treatmentAmount(main), detail };
  }
  const spent = limits?.budgetMoney === undefined ? 'budget' : `${inCurrency(limits.cost ?? NaN, limits.currency)} of`;
  return {
    label: treatments.some(({ treatment }) => treatment === 'path') ? 'New lanes and paths' : 'New lanes',
    value: kilometres(figures.lengthKm),
    detail: limits
      ? `${spent} ${budget(limits)}`
      : `${kilometres(figures.network.existingLaneKm)} ${baseWords(plan).today}`,
    used: limits && budgetUsed(figures, limits),
  };
}

function worstDelayFigure({ figures, limits }: PlanReport): Figure {
  const { worstDelay, worstDelayMinutes = NaN } = figures;
  const { maxDelay, maxDelayMinutes } = limits ?? {};
  const cap = delayCap(limits);
  return {
    label: 'Worst delay',
    value: signed(worstDelayOf(figures, limits)),
    detail: cap ? `cap ${cap}` : 'of a journey by car',
    used: maxDelayMinutes === undefined ? maxDelay && worstDelay / maxDelay : worstDelayMinutes / maxDelayMinutes,
  };
}

function meanDelay({ meanDrive }: PlanFigures): number {
  return meanDrive.minutesBefore > 0 ? meanDrive.minutesAfter / meanDrive.minutesBefore - 1 : 0;
}
