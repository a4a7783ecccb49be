import type { BikeShareFigures, SourcedCoefficient, VariantRow } from '@modeshare/contracts';
import { element, type Child } from '../parts/element.js';
import { coefficientTable, rounded, scrolling, testTable } from '../parts/estimates.js';
import { estimate, fixed, percent, plural, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table, type Column } from '../parts/table.js';

type Fitted = Exclude<VariantRow, { problem: string }>;

const MEANINGS: Partial<Record<string, string>> = {
  'walk.near': 'Utility of walking, up to the kink',
  'walk.far': 'Utility of walking, beyond the kink',
  'walk.km': 'Utility of walking',
  'walk.kmSquared': 'Utility of walking, squared',
  'share.area': 'Would-be trips from anywhere alike',
  'share.availability': 'Drawn by availability',
  'share.residents': 'From residents',
};

export function rangeSection(figures: BikeShareFigures): HTMLElement {
  const ofStockOuts: Column<VariantRow>[] = [
    column('Go to another station', ({ effects }) => percent(effects.substitution)),
    column('Lost a day', ({ effects }) => estimate(effects.lostADay)),
  ];
  const { stockOutBikes = 0, lowStockUse = [] } = figures.history;
  const { thresholdSensitivity = [] } = figures;
  const over = figures.effects.moreStations.range?.over ?? [];
  const hasThresholds = thresholdSensitivity.length > 1;
  return section(
    'market',
    'What the data cannot settle',
    element(
      'p',
      'A 95% interval takes the assumptions as given.',
      over.length > 0 && ' A range runs from the lowest interval to the highest as these are varied:',
    ),
    over.length > 0 && element('ul', ...over.map((what) => element('li', what))),
    element('h3', 'The size of the market'),
    element('p', 'Nobody sees the trips that people might make, so their number is an assumption.'),
    variantTable('Market sizes', figures.marketSensitivity, [
      column('Would-be trips a day', ({ marketTripsADay }) => estimate(marketTripsADay)),
      ...effectColumns(figures),
      ...(figures.history.availability < 1 ? ofStockOuts : []),
    ]),
    hasThresholds && element('h3', 'When a station is out of stock'),
    hasThresholds &&
      element(
        'p',
        `In this study, with ${stockOutBikes === 0 ? 'no bike' : `${plural(stockOutBikes, 'bike')} or fewer`}.`,
        lowStockUse.some(Number.isFinite) &&
          ` With 1, 2, 3, 4 and 5 bikes, a station is used ${lowStockUse.slice(0, 5).map(percent).join(', ')} as often as at the same hour with more.`,
      ),
    hasThresholds && variantTable('Thresholds', thresholdSensitivity, [...effectColumns(figures), ...ofStockOuts]),
  );
}

export function robustnessSection(figures: BikeShareFigures): HTMLElement | false {
  const written = ([name, { estimate: value, stdError, source }]: [string, SourcedCoefficient]): HTMLElement =>
    element('span.aside', `${name} ${fixed(value, 2)} (${source === 'borrowed' ? 'borrowed' : fixed(stdError, 2)})`);
  const slopes = ({ coefficients }: Fitted): HTMLElement =>
    element('span', ...Object.entries(coefficients).map(written));
  return (
    figures.robustness.length > 0 &&
    section(
      'robustness',
      'Robustness',
      element('p', 'The model estimated again with one thing changed. Standard errors are in brackets.'),
      variantTable('Variants', figures.robustness, [
        column('Coefficients', slopes),
        ...effectColumns(figures),
        column('J (df)', ({ overidentification: j }) => (j ? `${fixed(j.statistic)} (${j.df1})` : '–')),
      ]),
    )
  );
}

export function estimatesSection({
  coefficients,
  unrestricted,
  nesting,
  streets,
  sample,
  tests,
  relevance,
  weather,
}: BikeShareFigures): HTMLElement {
  const rows = Object.entries(coefficients).filter(([name]) => !name.startsWith('density.'));
  const sourceOf = ([name, { source, stdError }]: [string, SourcedCoefficient]): Child => {
    const own = unrestricted?.[name];
    if (source !== 'borrowed' || !own)
      return source === 'derived' ? 'What the others leave' : stdError > 0 ? 'Estimated' : 'At its bound';
    const alone = own.stdError < 1000 ? `${fixed(own.estimate, 2)} (${fixed(own.stdError, 2)})` : 'nothing';
    return element(
      'span',
      element('span.borrowed', 'Borrowed from Paris'),
      element('span.aside', `These data alone: ${alone}`),
    );
  };
  return section(
    'estimates',
    'Estimates',
    element(
      'p',
      `GMM on ${plural(sample.observations, 'observation')} of a station, a time window and a state of its neighbours, with ` +
        `${plural(sample.moments, 'moment')}. The states cover ${percent(sample.coverage)} of the time in stock. Errors are clustered by station, of which there are ${fixed(sample.stations)}.`,
    ),
    nesting &&
      element(
        'p',
        nesting.source === 'estimated'
          ? `The nesting parameter is ${fixed(nesting.estimate, 2)} (${fixed(nesting.lower, 2)} to ${fixed(nesting.upper, 2)}), fitted to the rise in use while neighbours are out of stock. `
          : `The nesting parameter is assumed to be ${fixed(nesting.estimate, 2)}. `,
        'At 1 the model is a plain logit; the lower it is, the more riders turn to another station. ',
        'The utility of walking is on the scale of riding or not. Between stations it is divided by the nesting parameter.',
        streets && ` It is for a kilometre in a straight line, which here is ${fixed(streets.detour, 2)} km of street.`,
      ),
    scrolling(
      'Coefficients',
      table(rows, [
        {
          heading: 'Term',
          cell: ([name, { unit }]) =>
            element(
              'span',
              MEANINGS[name] ?? name.replace(/^share\.places\./, 'From places: ').replace('.', ', '),
              element('span.aside', unit),
            ),
        },
        { heading: 'Estimate', numeric: true, cell: ([, one]) => element('strong', fixed(one.estimate, 3)) },
        {
          heading: 'Standard error',
          numeric: true,
          cell: ([, { stdError }]) => (stdError > 0 ? rounded(stdError, 2) : '–'),
        },
        {
          heading: '95% interval',
          numeric: true,
          cell: ([, one]) => (one.stdError > 0 ? `${fixed(one.lower, 2)} to ${fixed(one.upper, 2)}` : '–'),
        },
        { heading: 'Source', cell: sourceOf },
      ]),
    ),
    Object.keys(tests).length > 0 && testTable(Object.values(tests)),
    relevance &&
      table(Object.entries(relevance), [
        { heading: 'Adjusted R² of availability', cell: ([of]) => `At the ${of}` },
        ...['Effects alone', 'With its own rings', 'And its neighbours’'].map(
          (heading, k): Column<[string, number[]]> => ({ heading, numeric: true, cell: ([, r2]) => fixed(r2[k], 3) }),
        ),
      ]),
    Object.keys(weather).length > 0 && element('h3', 'Weather: on the logarithm of use, against its commonest range'),
    Object.keys(weather).length > 0 && coefficientTable(weather, 't'),
  );
}

export function historySection({ history }: BikeShareFigures): HTMLElement {
  const { stations, snapshots, from, to, usualMinutes, hours, tripsSeen, tripsHidden } = history;
  const rows: [string, number][] = [
    ['Used', hours.used],
    ['Gaps in the feed', hours.gaps],
    ['The whole system was restocked', hours.restocking ?? 0],
    ['The system was shut', hours.shut],
    ['Days not asked for', hours.otherDays],
  ];
  return section(
    'history',
    'The history',
    element(
      'p',
      `${plural(stations, 'station')} in ${plural(snapshots, 'snapshot')}, usually ${significant(usualMinutes, 2)} minutes apart, from ${from} to ${to}. ` +
        `They show ${plural(tripsSeen, 'trip')}${tripsHidden > 0 ? `, and are taken to hide ${estimate(tripsHidden)} more` : ''}.`,
    ),
    table(
      rows.filter(([, spent]) => spent >= 0.05),
      [
        { heading: 'Time', cell: ([label]) => label },
        { heading: 'Hours', numeric: true, cell: ([, spent]) => fixed(spent, 1) },
      ],
    ),
  );
}

function effectColumns({ history }: BikeShareFigures): Column<VariantRow>[] {
  return [
    column('10% more stations', ({ effects }) => percent(effects.moreStations)),
    column('10% more availability', ({ effects }) => percent(effects.availabilityShortTerm)),
    column('And in the long term', ({ effects }) => percent(effects.availabilityTotal)),
  ].slice(0, history.availability < 1 ? 3 : 1);
}

function column(heading: string, cell: (row: Fitted) => Child): Column<VariantRow> {
  return { heading, numeric: true, cell: (row) => ('problem' in row ? '–' : cell(row)) };
}

function variantTable(label: string, rows: VariantRow[], columns: Column<VariantRow>[]): HTMLElement {
  const name = (row: VariantRow): HTMLElement =>
    element(
      'span',
      row.label,
      'problem' in row
        ? element('span.aside', row.problem)
        : row.marketRaised &&
            element(
              'span.aside',
              `Market raised to ${estimate(row.marketTripsADay)}, to hold the busiest stations’ use`,
            ),
    );
  return scrolling(label, table(rows, [{ heading: 'Variant', cell: name }, ...columns]));
}
