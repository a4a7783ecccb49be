import type { RideEquation, RideHailFigures, SplitRow } from '@modeshare/contracts';
import { element } from '../parts/element.js';
import { rounded, scrolling } from '../parts/estimates.js';
import { fixed, money, percent, plural, range } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { ifKnown, withError, withInterval } from '../parts/cells.js';

const ESTIMATORS = ['ols', '2sls', 'fg2sls', 'counts'] as const;

export function valueOfTimeSection({ demand }: RideHailFigures): HTMLElement | false {
  if (!demand?.valueOfTime || !demand.byCell) return false;
  const { cells, valueOfTime, medianValueOfTime: median } = demand;
  const [areas, blocks] = (['area', 'block'] as const).map((key) => [...new Set(cells.map((cell) => cell[key]))]);
  const valueIn = (area: string, block: string): HTMLElement | string =>
    withInterval(cells.find((cell) => cell.area === area && cell.block === block)?.valueOfTime, money);
  return section(
    'value-of-time',
    'What a minute of waiting is worth',
    element(
      'p',
      `Over the whole city, ${money(valueOfTime.estimate)} (${range(valueOfTime, money)})${median === undefined ? '' : `; the median trip’s area and block has ${money(median)}`}. ` +
        'A dash marks where the data do not show fares putting riders off, so that there is no figure. Areas and blocks with few trips share one.',
    ),
    scrolling(
      'Value of time',
      table(blocks, [
        { heading: 'Time block', cell: (block) => block },
        ...areas.map((area) => ({ heading: area, numeric: true, cell: (block: string) => valueIn(area, block) })),
      ]),
    ),
  );
}

export function estimatesSection({ demand }: RideHailFigures): HTMLElement | false {
  if (!demand) return false;
  const { reference, services, rows, markets, errors, estimator, pooled, byCell, totalTrips, fares } = demand;
  const { variances } = pooled;
  return section(
    'estimates',
    'The estimates',
    element(
      'p',
      `The outcome is the log of ${reference}’s trips over those of ${services.join(', ')}, in ${plural(rows, 'row')} from ${plural(markets, 'route and quarter hour', 'routes and quarter hours')}. ` +
        `Price and wait are the utility lost for each unit of money and each minute, so both should be positive. Errors are in brackets, ${errors}. ` +
        `The results rest on ${estimator === 'counts' ? 'the count model, since small counts bias the others' : 'FG2SLS'}.`,
    ),
    equationTable('The pooled equation', pooled),
    element(
      'p',
      'F is the conditional first-stage F: below 10, the instruments are weak. ',
      variances
        ? `FG2SLS has variances of ${rounded(variances.unit, 2)} for the market and ${rounded(variances.idiosyncratic, 2)} for the row (${variances.method}).`
        : 'Too few markets have two rows to tell their variances apart, so FG2SLS is 2SLS.',
    ),
    byCell &&
      element(
        'details',
        element('summary', 'By area and time block (F is not clustered here, and so is too high)'),
        equationTable('The equation by area and block', byCell),
      ),
    totalTrips &&
      element(
        'p',
        `Those are of the choice among services. For each unit of utility that all of them gain, the log of their trips together rises by ${rounded(totalTrips.response.estimate, 2)} ` +
          `(error ${rounded(totalTrips.response.stdError, 2)}, ${totalTrips.errors}; first-stage F ${rounded(totalTrips.firstStageF, 2)}). That is the nesting, times the share of travellers who do not ride.`,
      ),
    element('h3', 'Fares before surge'),
    table(fares, [
      { heading: 'Service', cell: ({ service }) => service },
      { heading: 'Base', numeric: true, cell: ({ base }) => ifKnown(base, money) },
      { heading: 'A km', numeric: true, cell: ({ perKm }) => ifKnown(perKm, money) },
      { heading: 'A minute', numeric: true, cell: ({ perMinute }) => ifKnown(perMinute, money) },
      { heading: 'R²', numeric: true, cell: ({ r2 }) => ifKnown(r2, (value) => fixed(value, 2)) },
    ]),
  );
}

function equationTable(label: string, { estimates, firstStageF, countsFirstStageF }: RideEquation): HTMLElement {
  const terms = Object.keys(estimates.fg2sls).sort((a, b) => Number(b in firstStageF) - Number(a in firstStageF));
  return scrolling(
    label,
    table(terms, [
      { heading: 'Term', cell: (term) => term.replaceAll(':', ', ') },
      ...ESTIMATORS.filter((estimator) => estimates[estimator]).map((estimator) => ({
        heading: estimator.toUpperCase(),
        numeric: true,
        cell: (term: string) => withError(estimates[estimator]?.[term]),
      })),
      { heading: 'F', numeric: true, cell: (term) => term in firstStageF && rounded(firstStageF[term], 2) },
      ...(countsFirstStageF
        ? [
            {
              heading: 'F of counts',
              numeric: true,
              cell: (term: string) => term in countsFirstStageF && rounded(countsFirstStageF[term], 2),
            },
          ]
        : []),
    ]),
  );
}

export function checksSection({ demand, countCheck, robustness }: RideHailFigures): HTMLElement | false {
  if (!demand) return false;
  const { pairs, tripsUsedShare, rows, pooled } = demand;
  const { price, wait } = pooled.estimates.fg2sls;
  const fits: SplitRow[] = [
    { label: 'FG2SLS', rows, price, wait },
    ...(countCheck ? [{ label: 'Count model, with the zeros', ...countCheck }] : []),
    ...robustness.map((split) => ({ ...split, label: `FG2SLS: ${split.label}` })),
  ];
  const counts: [string, number][] = [
    ['Used', pairs.used],
    [`No trip by ${demand.reference}`, pairs.noReferenceTrip],
    ['No trip by the service', pairs.noServiceTrip],
    ['No trip by either', pairs.neither],
    ['Fare or wait not known', pairs.unpriced],
    ['From an airport', pairs.fromAirport],
  ];
  return section(
    'checks',
    'How much the sample matters',
    element(
      'p',
      `A count of 0 has no logarithm, so the equation drops it. The rows used hold ${percent(tripsUsedShare)} of the trips. ` +
        'The count model is a logit of the trips themselves, with the same instruments and effects. Where it differs, small counts are the likely cause.',
    ),
    scrolling(
      'Other samples',
      table(fits, [
        {
          heading: 'Fit',
          cell: (fit) => element('span', fit.label, 'problem' in fit && element('span.aside', fit.problem)),
        },
        { heading: 'Rows', numeric: true, cell: (fit) => 'rows' in fit && fixed(fit.rows) },
        { heading: 'Price', numeric: true, cell: (fit) => 'price' in fit && withError(fit.price) },
        { heading: 'Wait', numeric: true, cell: (fit) => 'wait' in fit && withError(fit.wait) },
      ]),
    ),
    table(counts, [
      { heading: `Each service against ${demand.reference}, wherever anybody rode`, cell: ([label]) => label },
      { heading: 'Pairs', numeric: true, cell: ([, count]) => fixed(count) },
    ]),
  );
}
