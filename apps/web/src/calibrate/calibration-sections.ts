import type {
  CalibrationReport,
  Coefficients,
  Compared,
  CongestionReport,
  ModeChoiceFigures,
  ValidationReport,
} from '@modeshare/contracts';
import { element, link } from '../parts/element.js';
import { rounded } from '../parts/estimates.js';
import { fixed, percent, plural } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { fitPlot, type FitSeries } from './fit-plot.js';

const UNMATCHED_SHOWN = 20;
const FREEDOMS = {
  theta: 'All four parameters',
  scale: 'One multiple of Chicago’s',
  none: 'The four left as they are',
};
const INSTRUMENTS: Partial<Record<string, string>> = {
  none: 'No instruments',
  ring: 'Ring',
  hausman: 'Hausman',
  network: 'Network',
};

/** What was estimated from the city's own data, and how well it fits where no validation says so. */
export function calibrationSections(
  { congestion, modeChoice }: CalibrationReport,
  validation?: ValidationReport,
): HTMLElement[] {
  return [
    ...(congestion?.unmatched.length ? [unmatchedSection(congestion)] : []),
    ...(congestion ? [congestionSection(congestion)] : []),
    ...(congestion?.counts.length && !validation ? [countsSection(congestion)] : []),
    ...(congestion?.times.length ? [timesSection(congestion, !validation)] : []),
    ...(modeChoice.specifications.length > 0 ? [modeChoiceSection(modeChoice)] : []),
  ];
}

function congestionSection({ figures }: CongestionReport): HTMLElement {
  const coefficients = Object.entries(figures.coefficients);
  return section(
    'congestion',
    'Congestion, estimated',
    element('p', figures.verdict),
    coefficients.length > 0 &&
      table(coefficients, [
        { heading: 'Parameter', cell: ([name]) => element('code', name) },
        { heading: 'Estimate', numeric: true, cell: ([, { estimate }]) => rounded(estimate) },
        { heading: 'Standard error', numeric: true, cell: ([, { stdError }]) => rounded(stdError, 2) },
      ]),
    coefficients.some(([name]) => !name.startsWith('congestion.')) &&
      element(
        'p',
        'A multiplier is listed even if it was too vague to be used. The ',
        link('#assumptions', 'assumptions'),
        ' have the values that were used.',
      ),
    element('h3', 'The fits that were tried'),
    table(figures.attempts, [
      {
        heading: 'Fit',
        cell: ({ freedom, start, lambda, doubt }) =>
          element(
            'span',
            lambda === undefined ? FREEDOMS[freedom] : `The paper’s method, λ = ${lambda}`,
            freedom === 'theta' && lambda === undefined && `, from ${start} × Chicago’s`,
            doubt && element('span.aside', `Not identified: ${doubt}`),
          ),
      },
      { heading: 'Flow error', numeric: true, cell: ({ flowError }) => percent(flowError) },
      { heading: 'Wardrop error', numeric: true, cell: ({ wardropError }) => percent(wardropError) },
    ]),
  );
}

function seriesOf(points: Compared[]): FitSeries[] {
  return [
    { name: 'Fitted', look: 'fitted', points: points.filter(({ heldOut }) => !heldOut) },
    { name: 'Held out', look: 'leftOut', points: points.filter(({ heldOut }) => heldOut) },
  ];
}

function countsSection({ figures, counts }: CongestionReport): HTMLElement {
  return section(
    'counts',
    'Against the counts',
    element(
      'p',
      `On ${plural(counts.length, 'count')} at ${plural(figures.counts.sites, 'site')}, the squared errors are `,
      `${percent(figures.flowError)} of the squared counts, against ${percent(figures.flowErrorAssumed)} with nothing `,
      'estimated. After this fit, the other traffic near each count is corrected to match it.',
    ),
    fitPlot(seriesOf(counts), 'vehicles an hour'),
  );
}

function unmatchedSection({ unmatched }: CongestionReport): HTMLElement {
  return section(
    'unmatched',
    'Counts that were not used',
    table(unmatched.slice(0, UNMATCHED_SHOWN), [
      { heading: 'Count that found no street', cell: ({ name }) => name },
      { heading: 'Why', cell: ({ reason }) => reason },
    ]),
    unmatched.length > UNMATCHED_SHOWN && element('p', `counts.csv lists all ${fixed(unmatched.length)}.`),
  );
}

function timesSection({ figures, times }: CongestionReport, hasPlot: boolean): HTMLElement {
  const { heldOut, fitted } = figures.times;
  return section(
    'times',
    hasPlot ? 'Against observed times' : 'Other ways to predict times',
    element(
      'p',
      heldOut > 0
        ? `The errors are on ${plural(heldOut, 'route')} that the estimator never saw. It was fitted to ${plural(fitted, 'other')}. `
        : 'No route was held out, so the model’s error is on the routes that it was fitted to. ',
      'Regression and tree learn from nine tenths of the times and predict the rest, but cannot say what a lane would change.',
    ),
    table(figures.timeErrors, [
      { heading: 'Mean error of', cell: ({ predictor }) => predictor },
      { heading: 'By drive', numeric: true, cell: ({ weighted }) => percent(weighted) },
      { heading: 'By route', numeric: true, cell: ({ simple }) => percent(simple) },
    ]),
    hasPlot && fitPlot(seriesOf(times), 'minutes'),
  );
}

function modeChoiceSection({ n, method, specifications }: ModeChoiceFigures): HTMLElement {
  const terms = [...new Set(specifications.flatMap(({ coefficients }) => Object.keys(coefficients)))];
  const nameOf = ({ instruments }: { instruments: string }): string => INSTRUMENTS[instruments] ?? instruments;
  return section(
    'mode-choice',
    'Mode choice, estimated',
    element(
      'p',
      `From ${plural(n, 'pair')} of zones, by ${method === 'log-odds' ? 'their log-odds' : 'the multinomial likelihood'}. `,
      'Lanes are built where people cycle already, so only an estimate with strong instruments is used. Standard errors are in brackets.',
    ),
    terms.length > 0 &&
      table(terms, [
        { heading: 'Term', cell: (term) => term },
        ...specifications.map((one) => ({
          heading: nameOf(one),
          numeric: true,
          cell: (term: string) => withError(one.coefficients[term]),
        })),
      ]),
    table(specifications, [
      { heading: 'Verdict', cell: (one) => element('span', nameOf(one), element('span.aside', one.why)) },
      { heading: 'Cragg–Donald', numeric: true, cell: ({ strength }) => rounded(strength?.craggDonald ?? NaN, 3) },
      {
        heading: 'Over-identification p',
        numeric: true,
        cell: ({ overidentification }) => rounded(overidentification?.pValue ?? NaN, 2),
      },
    ]),
  );
}

function withError(coefficient: Coefficients[string] | undefined): string {
  return coefficient ? `${rounded(coefficient.estimate, 3)} (${rounded(coefficient.stdError, 2)})` : '–';
}
