import type { FuelFigures, FuelRegression, FuelSeries } from '@modeshare/contracts';
import { withError } from '../parts/cells.js';
import { chart } from '../parts/chart.js';
import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { fixed, money, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { coefficientPlot } from './coefficient-plot.js';

export const labelOf = ({ panel, series }: FuelSeries): string => `${panel} (${series})`;

const specificationOf = ({ isInstrumented, hasTrends, hasYears }: FuelRegression): string =>
  [isInstrumented ? 'IV' : 'OLS', hasTrends && 'trends', hasYears && 'years'].filter(Boolean).join(', ');

export function reducedSection({ series, method }: FuelFigures): HTMLElement {
  const [{ regressions }] = series;
  const problem = series.flatMap((one) => one.regressions).find((one) => one.problem)?.problem;
  const groups = series.map((one) => ({
    label: labelOf(one),
    rows: one.regressions.flatMap((regression) =>
      regression.fit
        ? [{ label: specificationOf(regression), isHollow: regression.isInstrumented, ...regression.fit }]
        : [],
    ),
  }));
  return section(
    'reduced-form',
    'Within the month, by each regression',
    element(
      'p',
      'The elasticity of each count to the price of fuel, with effects for its unit and the calendar month. “Trends” adds a trend for each unit, and “years” an effect for each year. ' +
        `Errors ${method === 'paper' ? 'are clustered by month' : 'allow for shocks that all units share, and that persist'}.${regressions.length < 8 ? ' For the four IV specifications, give --price-instruments.' : ''}`,
    ),
    coefficientPlot(
      'Elasticity, with its 95% interval',
      groups.filter(({ rows }) => rows.length > 0),
    ),
    scrolling(
      'Elasticities',
      table(series, [
        { heading: 'Counts', cell: (one) => element('span', one.series, element('span.aside', one.panel)) },
        ...regressions.map((regression, k) => ({
          heading: specificationOf(regression),
          numeric: true,
          cell: (one: FuelSeries) => withError(one.regressions[k].fit),
        })),
      ]),
    ),
    problem !== undefined && element('p', `A dash marks a regression that could not be fitted. The first: ${problem}`),
  );
}

export function dataSection({ series, prices, realIn }: FuelFigures): HTMLElement {
  const indexOf = (month: string): number => 12 * Number(month.slice(0, 4)) + Number(month.slice(5)) - 1;
  const year = Number(prices[0].month.slice(0, 4));
  const line = prices.map(({ month, price }) => ({ x: indexOf(month) / 12 - year, y: price }));
  const end = Math.ceil(line[line.length - 1].x + 0.01);
  return section(
    'data',
    'The data',
    chart({
      summary: 'The price of fuel by month',
      x: { label: 'Year', write: (years) => String(year + years), end, tick: Math.ceil(end / 6) },
      y: {
        label: realIn ? `The price of fuel, in the money of ${realIn}` : 'The price of fuel, as given',
        write: (price) => (price < 100 ? money(price) : significant(price, 3)),
      },
      line,
    }),
    element('p', 'A row is one unit’s mean day in one month. A 0 has no logarithm, and is left out.'),
    scrolling(
      'Rows',
      table(series, [
        {
          heading: 'Counts',
          cell: (one) =>
            element('span', labelOf(one), one.used > 0 && element('span.aside', `${one.from} to ${one.to}`)),
        },
        { heading: 'Units', numeric: true, cell: ({ units }) => fixed(units) },
        { heading: 'Rows used', numeric: true, cell: ({ used }) => fixed(used) },
        { heading: 'Outside the period', numeric: true, cell: ({ leftOut }) => fixed(leftOut.outsidePeriod) },
        { heading: 'No price', numeric: true, cell: ({ leftOut }) => fixed(leftOut.noPrice) },
        { heading: 'Zero', numeric: true, cell: ({ leftOut }) => fixed(leftOut.zero) },
      ]),
    ),
  );
}
