import type { BacktestFigures, BacktestReport, ComparedPlace, ForecastErrors } from '@modeshare/contracts';
import { dot, line, ruleY } from '@observablehq/plot';
import { element } from '../parts/element.js';
import { coefficientTable, rounded, scrolling } from '../parts/estimates.js';
import { fixed, kilometres, plural, range, signed, significant } from '../parts/numbers.js';
import { ACCENT, domainOf, plotOnAxes, REFERENCE } from '../parts/plot.js';
import { section } from '../parts/section.js';
import { table, type Column } from '../parts/table.js';

const PLACES_SHOWN = 15;

const change = (cyclists: number): string => signed(fixed(cyclists));

/** Both are measured from growth in proportion, so a forecast that only follows the start shows no slope. */
export function scatterSection({ figures: { by, observed, forecast }, places }: BacktestReport): HTMLElement {
  const points = places.map((place) => ({
    name: place.name,
    x: (place.forecast - forecast.growth * place.before) * ((1 + observed.growth) / (1 + forecast.growth)),
    y: place.change - place.proportional,
  }));
  const write = (value: number): string => signed(significant(value, 3));
  const domain = domainOf(points.map(({ x }) => x));
  const title = ({ name, x, y }: (typeof points)[number]): string =>
    `${name}: forecast ${change(x)}, observed ${change(y)}`;
  return section(
    'scatter',
    `Each ${by}`,
    element(
      'p',
      `Each point is a ${by}’s change in cyclists beyond growth in proportion. The forecast is scaled to the observed total. ` +
        'The points would lie on the dashed line if the lanes explained everything else, and about the level line if they explained nothing.',
    ),
    plotOnAxes({
      summary: `Observed against forecast change in cyclists, for ${plural(places.length, by)}`,
      height: 376,
      x: { label: 'Forecast, beyond proportional growth', write, domain, ticks: 5 },
      y: {
        label: 'Observed, beyond proportional growth',
        write,
        domain: domainOf([...domain, ...points.map(({ y }) => y)]),
      },
      marks: [
        ruleY([0]),
        line(domain, { x: domain, y: domain, strokeWidth: 1, ...REFERENCE }),
        dot(points, { x: 'x', y: 'y', title, r: 3.5, fill: ACCENT, fillOpacity: 0.55 }),
      ],
    }),
  );
}

export function regressionSection({ by, coefficients, cutoffKm, byCutoff, observed }: BacktestFigures): HTMLElement {
  const { constant, start, forecast, placebo } = coefficients;
  const terms = {
    Forecast: forecast,
    ...(placebo && { Placebo: placebo }),
    ...(start && { Start: start }),
    Constant: constant,
  };
  const short = (value: number): string => rounded(value, 3);
  return section(
    'regression',
    'The test',
    element(
      'p',
      `Each ${by}’s observed change${observed.shareBefore ? ' in its share of commuters' : ''} is regressed on these terms. `,
      'The start stands for growth in proportion. The forecast’s coefficient is 0 if it says nothing, and 1 if it is of the right size. ',
      placebo && 'The placebo’s should be 0, since its lanes were not yet built.',
    ),
    coefficientTable(terms, 't'),
    element(
      'p',
      `The errors are Conley’s, widened for a sample of this size. They allow for ${by}s within ${kilometres(cutoffKm)} being alike. `,
      'With other cut-offs, the forecast’s coefficient has these.',
    ),
    scrolling(
      'Cut-offs',
      table(byCutoff, [
        { heading: 'Cut-off', cell: (row) => (row.cutoffKm > 0 ? kilometres(row.cutoffKm) : 'None') },
        { heading: 'Standard error', numeric: true, cell: ({ stdError }) => short(stdError) },
        { heading: 'Degrees of freedom', numeric: true, cell: ({ degreesOfFreedom }) => fixed(degreesOfFreedom, 1) },
        { heading: '95% interval', numeric: true, cell: (row) => range(row, short) },
      ]),
    ),
  );
}

export function errorsSection({ by, errors }: BacktestFigures): HTMLElement {
  const rows: [name: string, errors: ForecastErrors][] = [
    ['Proportional growth alone', errors.proportional],
    ['With the forecast', errors.forecast],
  ];
  if (errors.placebo) rows.push(['With the placebo instead', errors.placebo]);
  return section(
    'errors',
    'Errors',
    element(
      'p',
      `These are in cyclists at a ${by}. Each is given the observed total, and nothing else is fitted. `,
      `A test of whether the first two differ has a p-value of ${fixed(errors.pValue, 2)}.`,
    ),
    table(rows, [
      { heading: 'Prediction', cell: ([name]) => name },
      { heading: 'Root mean square', numeric: true, cell: ([, { rootMeanSquare }]) => fixed(rootMeanSquare, 1) },
      { heading: 'Mean absolute', numeric: true, cell: ([, { meanAbsolute }]) => fixed(meanAbsolute, 1) },
    ]),
  );
}

export function placesSection({ figures: { by, from, to, placebo }, places }: BacktestReport): HTMLElement {
  const largest = places.toSorted((a, b) => b.forecast - a.forecast).slice(0, PLACES_SHOWN);
  const changeIn = (
    heading: string,
    key: 'change' | 'proportional' | 'forecast' | 'placebo',
  ): Column<ComparedPlace> => ({
    heading,
    numeric: true,
    cell: (place) => change(place[key]),
  });
  return section(
    'places',
    'Largest forecasts',
    element('p', `The table backtest.csv has every ${by}.`),
    scrolling(
      'Largest forecasts',
      table(largest, [
        { heading: by === 'zone' ? 'Zone' : 'Counter', cell: ({ name }) => name },
        { heading: String(from), numeric: true, cell: ({ before }) => fixed(before) },
        { heading: String(to), numeric: true, cell: ({ after }) => fixed(after) },
        changeIn('Observed', 'change'),
        changeIn('In proportion', 'proportional'),
        changeIn('Forecast', 'forecast'),
        ...(placebo ? [changeIn('Placebo', 'placebo')] : []),
      ]),
    ),
  );
}
