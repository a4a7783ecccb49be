import type {
  BestOption,
  HeadlineFigures,
  IntervalFigures,
  RideHailFigures,
  RideWelfare,
  Surplus,
} from '@modeshare/contracts';
import { element } from '../parts/element.js';
import { rounded, scrolling } from '../parts/estimates.js';
import { bar } from '../parts/figures.js';
import { estimate, fixed, money, percent, plural, range } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { withInterval } from '../parts/cells.js';
import { nestingText, withRange } from './ranges.js';

export const MEASURES = [
  { key: 'benchmark', name: 'Best option' },
  { key: 'taxiApp', name: 'Taxis have an app' },
  { key: 'logSum', name: 'Log-sum' },
] as const;

const CHANNELS = {
  time: 'Time',
  price: 'Price',
  luxury: 'Luxury',
  capacity: 'Capacity',
  comfort: 'Comfort, against transit',
};
const MEANINGS = {
  benchmark:
    '“Best option” sets each app trip against a taxi or transit, by their mean utilities. It is a lower bound by design.',
  taxiApp: '“Taxis have an app” does the same with the waits of a taxi hailed by app.',
  logSum:
    '“Log-sum” also counts each rider’s own liking for the service that they chose, with taxis as they are today.',
};

interface Line {
  label: string;
  of(surplus: Surplus): HeadlineFigures | undefined;
  write(value: number): string;
}

export function surplusSection({ welfare }: RideHailFigures): HTMLElement | false {
  const measures = MEASURES.flatMap(({ key, name }) => (welfare?.[key] ? [{ key, name, surplus: welfare[key] }] : []));
  if (!welfare || measures.length === 0) return false;
  const lines = (label: string, rows: Line[]): HTMLElement =>
    scrolling(
      label,
      table(rows, [
        { heading: label, cell: (line) => line.label },
        ...measures.map(({ name, surplus }) => ({
          heading: name,
          numeric: true,
          cell: (line: Line) => withRange(line.of(surplus), line.write),
        })),
      ]),
    );
  const split = (
    key: 'perFareByService' | 'perFareByBorough' | 'perFareByRush',
    label = (name: string): string => name,
  ): Line[] =>
    Object.keys(measures[0].surplus[key]).map((name) => ({
      label: label(name),
      of: (surplus) => surplus[key][name],
      write: percent,
    }));
  const paper = welfare.benchmark ?? welfare.taxiApp;
  return section(
    'surplus',
    'What riders gain',
    element(
      'p',
      `The apps carry ${estimate(welfare.appTripsADay)} trips a day, over ${plural(welfare.days, 'day')}. `,
      measures.map(({ key }) => MEANINGS[key]).join(' '),
    ),
    lines('Surplus, with its 95% interval', [
      { label: 'Against what they pay', of: ({ perFare }) => perFare, write: percent },
      { label: 'A trip', of: ({ perTrip }) => perTrip, write: money },
      { label: 'A minute in the car', of: ({ perMinute }) => perMinute, write: money },
      { label: 'A day', of: ({ aDay }) => aDay, write: estimate },
    ]),
    element(
      'p',
      'The intervals come from the errors of the estimates. They take the model, the waits, the transit times and the market’s size as given. ',
      nestingText(welfare),
    ),
    ...(paper ? channelsOf(paper, welfare) : []),
    element('h3', 'Against what they pay, by service, borough and hour'),
    lines('Service', split('perFareByService')),
    lines('Pick-up borough', split('perFareByBorough')),
    lines(
      'Hours',
      split('perFareByRush', (name) => (name === 'rush' ? 'Rush hours' : 'Other hours')),
    ),
    ...taxiRiders(welfare),
  );
}

function channelsOf(
  { channels, perTrip, comfort, noGainShare, toTaxiShare }: BestOption,
  { benchmark, taxiApp }: RideWelfare,
): HTMLElement[] {
  const second = new Map(Object.entries((benchmark && taxiApp?.channels) ?? {}));
  const labels = new Map(Object.entries(CHANNELS));
  const largest = Math.max(...Object.values(channels).map((one) => one.estimate));
  return [
    element('h3', 'Where the gain comes from'),
    element(
      'p',
      'A channel can be negative: those who would otherwise take transit pay a fare for their time and comfort.',
    ),
    table(Object.entries(channels), [
      { heading: 'Channel', cell: ([name]) => labels.get(name) },
      {
        heading: 'Share',
        cell: ([, one]) => element('span', bar(one.estimate / largest), percent(one.estimate / perTrip.estimate)),
      },
      { heading: 'A trip', numeric: true, cell: ([, one]) => withInterval(one, money) },
      ...(second.size > 0
        ? [
            {
              heading: 'If taxis had an app',
              numeric: true,
              cell: ([name]: [string, IntervalFigures]) => withInterval(second.get(name), money),
            },
          ]
        : []),
    ]),
    element(
      'p',
      `Without the apps, ${percent(toTaxiShare.estimate)} of their trips would go by taxi. For ${percent(noGainShare.estimate)} the model finds the other option no worse, and counts no gain. ` +
        `The comfort of a car is the least that keeps taxis as busy as today: ${rounded(comfort.rush.estimate, 2)} of utility a minute in rush hours, and ${rounded(comfort.other.estimate, 2)} in others.`,
    ),
  ];
}

function taxiRiders({ benchmark, taxiWait }: RideWelfare): HTMLElement[] {
  if (!benchmark?.taxiRidersPerFare || !taxiWait) return [];
  const slopes = (['rush', 'other'] as const).flatMap((hours) => {
    const slope = taxiWait[hours];
    return slope
      ? [
          `${rounded(slope.estimate, 2)} minutes in ${hours} hours (error ${rounded(slope.stdError, 2)}, on ${slope.hours} hours)`,
        ]
      : [];
  });
  return [
    element('h3', 'Taxi riders'),
    element(
      'p',
      `Shorter waits are worth ${percent(benchmark.taxiRidersPerFare.estimate)} of their fares (${range(benchmark.taxiRidersPerFare, percent)}). ` +
        `Above ${fixed(taxiWait.capacity)} trips an hour, 1,000 more add ${slopes.join(', and ')}.`,
    ),
  ];
}
