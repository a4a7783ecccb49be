import type { FuelFigures, FuelModelRow } from '@modeshare/contracts';
import { withError, withInterval } from '../parts/cells.js';
import { element, type Child } from '../parts/element.js';
import { rounded, scrolling } from '../parts/estimates.js';
import { fixed, money, percent, plural, range } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { MODES } from './scenario.js';

type Fitted = Exclude<FuelModelRow, { problem: string }>;

const HORIZONS = [
  ['shortRun', 'First month'],
  ['oneYear', 'After a year'],
  ['longRun', 'Long run'],
] as const;
const TERMS = {
  cost: 'Cost (α)',
  costSpread: 'Its spread (Σ)',
  switchToCar: 'Switching to car (φ)',
  switchToTransit: 'Switching to transit (φ)',
};
const EXPECTATIONS: Record<string, string> = {
  ar: 'forecast the logarithm of the price from last month’s',
  seasonal: 'forecast the logarithm of the price from last month’s and the time of year',
  foresight: 'know every future price',
};
const thousandths = (value: number): string => fixed(value, 3);

export function chosenModel({ dynamic }: FuelFigures): Fitted | undefined {
  const model = dynamic?.models[0];
  return model && 'coefficients' in model ? model : undefined;
}

export function elasticitiesSection(figures: FuelFigures): HTMLElement | false {
  const model = chosenModel(figures);
  if (!model) return false;
  const { elasticities, switchingCosts: costs } = model;
  const rows = (['fuel', 'fare'] as const).flatMap((price) =>
    (['car', 'transit'] as const).map((mode) => ({ price, mode })),
  );
  return section(
    'elasticities',
    'Now, and in the long run',
    element('p', 'The per cent change in trips for a lasting rise of one per cent in a price, with its 95% interval.'),
    scrolling(
      'Elasticities over time',
      table(rows, [
        {
          heading: 'Trips',
          cell: ({ price, mode }) => `${MODES[mode]}, to ${price === 'fuel' ? 'the price of fuel' : 'the fare'}`,
        },
        ...HORIZONS.map(([key, heading]) => ({
          heading,
          numeric: true,
          cell: ({ price, mode }: (typeof rows)[number]) => withInterval(elasticities[price][key][mode], thousandths),
        })),
      ]),
    ),
    element(
      'p',
      `For a rise in fuel that travellers take as any other, the first month’s are ${thousandths(elasticities.passingFuel.car.estimate)} for driving and ${thousandths(elasticities.passingFuel.transit.estimate)} for transit.`,
    ),
    costs &&
      element(
        'p',
        `Taking up the car is as unwelcome as paying ${money(costs.car.estimate)} once (${range(costs.car, money)}), and taking up transit ${money(costs.transit.estimate)} (${range(costs.transit, money)}).`,
      ),
  );
}

export function modelsSection({ dynamic, method }: FuelFigures): HTMLElement | false {
  if (!dynamic) return false;
  const { models, expectations, priceProcess, stayMonths } = dynamic;
  const rows: [string, (model: Fitted) => Child][] = [
    ...Object.entries(TERMS).map(([name, label]): (typeof rows)[number] => [
      label,
      ({ coefficients }) => withError(coefficients[name]),
    ]),
    ...(['car', 'transit'] as const).map((mode): (typeof rows)[number] => [
      `${MODES[mode]} to fuel, long run`,
      ({ elasticities }) => withError(elasticities.fuel.longRun[mode]),
    ]),
    [
      'Hansen’s J',
      ({ overidentification: test }) =>
        test && element('span', rounded(test.statistic, 3), element('span.aside', `on ${test.df1}`)),
    ],
  ];
  return section(
    'models',
    'The model and its restrictions',
    element(
      'p',
      `Two-step GMM, with standard errors in brackets. Travellers ${EXPECTATIONS[expectations]}; its persistence is ${fixed(priceProcess.persistence, 2)}. ` +
        `${stayMonths > 0 ? `Models with switching costs also match the shares who did not switch for ${plural(stayMonths, 'month')}. ` : ''}Without switching costs there is no reason to look ahead, so that model is the static one.`,
      method === 'paper'
        ? ' As in the paper, no mode has a trend, so growth can pass for a slow response to the price.'
        : ' Each mode on each route has a trend, and shocks that persist.',
    ),
    scrolling(
      'Models',
      table(rows, [
        { heading: 'Estimate', cell: ([label]) => label },
        ...models.map((model) => ({
          heading: model.model.replaceAll('-', ' '),
          numeric: true,
          cell: ([, cell]: (typeof rows)[number]) => ('problem' in model ? '–' : cell(model)),
        })),
      ]),
    ),
    ...models.map(
      (model) =>
        'problem' in model && element('p', `The ${model.model} model could not be estimated. ${model.problem}`),
    ),
  );
}

export function marketsSection({ dynamic }: FuelFigures): HTMLElement | false {
  return (
    dynamic !== undefined &&
    section(
      'routes',
      'The routes',
      element(
        'p',
        `Means from ${dynamic.from} to ${dynamic.to}. The first ${plural(dynamic.burnInMonths, 'month')} only sort travellers into their modes.`,
      ),
      scrolling(
        'Routes',
        table(dynamic.routes, [
          { heading: 'Route', cell: ({ id }) => id },
          { heading: 'Trips a day', numeric: true, cell: ({ marketSize }) => fixed(marketSize) },
          { heading: 'By car', numeric: true, cell: ({ carShare }) => percent(carShare) },
          { heading: 'By transit', numeric: true, cell: ({ transitShare }) => percent(transitShare) },
          { heading: 'Fuel a trip', numeric: true, cell: ({ carCost }) => money(carCost) },
          { heading: 'Fare', numeric: true, cell: ({ fare }) => money(fare) },
        ]),
      ),
    )
  );
}
