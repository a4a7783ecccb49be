import type { HedonicFigures, IndexReport, LearningFigures } from '@modeshare/contracts';
import { ifKnown, withError } from '../parts/cells.js';
import { chooser } from '../parts/chooser.js';
import { element, type Child } from '../parts/element.js';
import { coefficientTable, scrolling } from '../parts/estimates.js';
import { fixed, plural, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { timeChart } from './time-chart.js';

const write = (value: number): string => significant(Math.abs(value) < 1e-12 ? 0 : value, 3);

/** "priorQuality:Lyft" reads "prior quality: Lyft". What follows the colon is the user's. */
const inWords = (name: string): string =>
  name.replace(/^[^:]+:?/, (own) => own.replace(/[A-Z]/g, ' $&').replace('.', ', ').replace(':', ': ').toLowerCase());

export function learningSection(report: IndexReport): HTMLElement | false {
  const blocks = report.figures.blocks.flatMap(({ name, learning }) => (learning ? [{ name, learning }] : []));
  return (
    blocks.length > 0 &&
    section(
      'learning',
      'What riders learned',
      chooser(
        'Block',
        blocks.map(({ name }) => name),
        (b) => learningView(report, blocks[b].learning),
      ),
    )
  );
}

function learningView(
  report: IndexReport,
  { evidence, paths, reference, likelihood, logLikelihood, coefficients, notEstimated }: LearningFigures,
): Child[] {
  const test = `twice the gain in log-likelihood over fixed qualities is ${fixed(evidence.likelihoodRatio, 1)}, for ${plural(evidence.parameters, 'more parameter')}, and the BIC is ${fixed(Math.abs(evidence.bicDifference), 1)} ${evidence.isLearning ? 'lower' : 'higher'}`;
  const left = Object.entries(notEstimated).map(([name, why]) => `${inWords(name)} (${why})`);
  const charts = [
    timeChart(
      report,
      paths.map(({ product, quality, ...rest }) => ({ name: product, values: quality, ...rest })),
      {
        summary: paths
          .map(
            ({ product, quality }) =>
              `${product}’s perceived quality goes from ${write(quality[0])} to ${write(quality[quality.length - 1])}.`,
          )
          .join(' '),
        y: {
          label: `Perceived quality, in utility over ${reference}’s${likelihood === 'paper' ? '' : ', with 95% bands'}`,
          write,
        },
      },
    ),
    timeChart(
      report,
      paths.map(({ product, variance, periods }) => ({ name: product, values: variance, periods })),
      {
        summary: 'The variance of each product’s perceived quality, which falls as it is used.',
        y: { label: 'Its variance', write, including: 0 },
        height: 220,
      },
    ),
  ];
  return [
    element('p', `The data show ${evidence.isLearning ? 'learning' : 'no learning'}: ${test}.`),
    ...(evidence.isLearning ? charts : []),
    element(
      'p',
      `The estimates ${evidence.isLearning ? '' : 'with fixed qualities '}are by the ${likelihood === 'paper' ? 'paper’s simulated' : 'filter’s'} likelihood, whose log is ${fixed(logLikelihood, 1)}. Those named “policy” are of the log price.${evidence.isLearning ? ` The errors of ${likelihood === 'paper' ? 'this likelihood' : 'the eventual qualities'} are withheld, since their intervals cover too seldom.` : ''}`,
    ),
    coefficientTable(
      Object.fromEntries(Object.entries(coefficients).map(([name, figures]) => [inWords(name), figures])),
      'z',
    ),
    left.length > 0 && element('p', `These have no estimate: ${left.join('; ')}.`),
  ];
}

export function hedonicSection(report: IndexReport): HTMLElement | false {
  const blocks = report.figures.blocks
    .map((block, b) => ({ ...block, residuals: report.residuals[b] }))
    .filter(({ hedonic }) => hedonic.length > 0);
  const show = (b: number): Child[] => [
    element(
      'p',
      `Regressions of the log price on period effects and these terms, weighted by shares of spending. Standard errors are in brackets: ${blocks[b].hedonic.map(({ model, errors }) => `for ${model.replace('-', ' ')}, ${errors}`).join('; ')}.`,
    ),
    regressionTable(blocks[b].hedonic),
    ...(blocks[b].residuals.length > 0
      ? [
          element(
            'p',
            'A trend in a product’s residuals is a sign of quality, or of pricing, that the baseline does not measure.',
          ),
          timeChart(
            report,
            blocks[b].residuals.map(({ product, ...rest }) => ({ name: product, ...rest })),
            {
              summary: 'The baseline regression’s residuals against time, for the products that sell most.',
              y: { label: 'The baseline’s residuals, in logs', write, including: 0 },
              marks: 'dots',
            },
          ),
        ]
      : []),
  ];
  return (
    blocks.length > 0 &&
    section(
      'hedonic',
      'The hedonic regressions',
      chooser(
        'Block',
        blocks.map(({ name }) => name),
        show,
      ),
    )
  );
}

function regressionTable(models: HedonicFigures[]): HTMLElement {
  type Row = [string, (model: HedonicFigures) => Child];
  const terms = [...new Set(models.flatMap(({ coefficients }) => Object.keys(coefficients)))];
  const rows: Row[] = [
    ...terms.map((term): Row => [term, ({ coefficients }) => withError(coefficients[term])]),
    ['Adjusted R²', ({ adjustedR2 }) => ifKnown(adjustedR2, (one) => fixed(one, 3))],
    ['AIC', ({ aic }) => ifKnown(aic, (one) => fixed(one, 1))],
    ['BIC', ({ bic }) => ifKnown(bic, (one) => fixed(one, 1))],
    ['Prices', ({ n }) => fixed(n)],
  ];
  return scrolling(
    'Hedonic regressions',
    table(rows, [
      { heading: 'Term', cell: ([name]) => name },
      ...models.map((model) => ({
        heading: model.model[0].toUpperCase() + model.model.slice(1).replace('-', ' '),
        numeric: true,
        cell: ([, cell]: Row) => cell(model),
      })),
    ]),
  );
}
