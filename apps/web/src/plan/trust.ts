import type { PlanReport } from '@modeshare/contracts';
import { element, link, type Child } from '../parts/element.js';
import { percent, range } from '../parts/numbers.js';
import { trafficCaveat } from '../validation/pass-rates.js';
import { ratio } from './appraisal.js';
import { borrowedCaveat } from './assumptions.js';
import { doubtLine } from './doubt.js';
import { inCurrency } from './limits.js';
import { widthsToSurvey } from './route-words.js';
import { changesStreets } from './scheme-words.js';

/** For the first screen: how far each of its figures can be relied on. */
export function trustList(plan: PlanReport): HTMLElement | false {
  const { figures, assumptions, validation, assumedTrips, nextFile } = plan;
  const all: [string, Child[]][] = [
    ['Trips', [assumedTrips && element('p', element('strong', 'Assumed. '), assumedTrips)]],
    ['Routes', [routesLine(plan)]],
    ['Cyclists', [borrowedCaveat(assumptions), doubtLine(plan)]],
    ['Cost', [costLine(plan)]],
    ['Ratio', [ratioLine(plan)]],
    ['Delay', [validation && changesStreets(figures) && trafficCaveat(validation.figures)]],
    [
      'Next',
      [
        nextFile &&
          element('p', 'The ', link('#warnings', 'file that would help most'), ' is ', element('code', nextFile), '.'),
      ],
    ],
  ];
  const rows = all.filter(([, lines]) => lines.some(Boolean));
  return (
    rows.length > 0 &&
    element('dl.trust', ...rows.flatMap(([label, lines]) => [element('dt', label), element('dd', ...lines)]))
  );
}

function routesLine({ routes = [] }: PlanReport): Child {
  const judged = routes.filter(({ isCloseCall }) => isCloseCall !== undefined);
  const sure = judged.filter(({ isCloseCall }) => !isCloseCall).length;
  return judged.length > 0 && element('p', `Chosen under other parameters too: ${sure} of ${judged.length}.`);
}

function costLine({ appraisal, routes = [] }: PlanReport): Child {
  const rates =
    appraisal?.hasPublishedCosts &&
    `At English rates of 2018, with no land or structures: ${inCurrency(appraisal.capitalCost, appraisal.currency)} in ${appraisal.priceYear}. `;
  const survey = widthsToSurvey(routes) !== '' && 'Some widths are assumed.';
  return (rates || survey) && element('p', rates, survey);
}

function ratioLine({ appraisal }: PlanReport): Child {
  if (!appraisal?.bcrRange) return false;
  const { bcrRange, level, method } = appraisal;
  return element(
    'p',
    `From ${range(bcrRange, ratio)} in ${percent(level)} of draws of the `,
    link('#switching', 'main assumptions'),
    '.',
    method === 'toolkit' ? ' The toolkit leaves out the delay.' : ' That takes the delay as right.',
  );
}
