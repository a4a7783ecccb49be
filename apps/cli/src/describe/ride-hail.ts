import type {
  HeadlineFigures,
  IntervalFigures,
  RideDemand,
  RideHailSummary,
  RideWelfare,
  ServiceRow,
} from '@modeshare/contracts';
import { count, percent, plural } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { aligned } from '../terminal.js';
import { figure, fixed } from './estimate-tables.js';

const SERVICES_LISTED = 12;

export function describeRideHail(summary: RideHailSummary): string {
  const { generated, files, services, quotes, evidence, demand, welfare, missing } = summary;
  const [rows, kept] = (['rows', 'kept'] as const).map((key) => sum(files.map((file) => file[key])));
  const shares = evidence.shares.map(({ company, share }) => `${company} ${percent(share)}`);
  return [
    generated && 'This is a generated city, not a real one.',
    `${plural(files.length, 'file')} had ${plural(rows, 'row')}, of which the filters left out ${count(rows - kept)}.`,
    serviceTable('Trips', services),
    serviceTable('Quotes', quotes),
    shares.length > 1 && `Shares, over ${plural(evidence.commonDays, 'day')}: ${shares.join(', ')}.`,
    demand && demandLines(demand, summary),
    welfare && welfareLines(welfare),
    missing.length > 0 &&
      ['What more would take:', ...missing.map(({ output, needs }) => `- ${output}: ${needs}.`)].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function serviceTable(heading: string, services: ServiceRow[]): string {
  if (services.length === 0) return '';
  const rows = services
    .slice(0, SERVICES_LISTED)
    .map(({ service, file, records, fare, km, minutes, waitMinutes, surge }) => [
      file ? `${service}, ${file}` : service,
      count(records),
      fixed(fare),
      ...[km, minutes, waitMinutes].map((mean) => fixed(mean, 1)),
      fixed(surge),
    ]);
  const more =
    services.length > SERVICES_LISTED ? `\nThe report has ${count(services.length - SERVICES_LISTED)} more.` : '';
  return aligned([[heading, 'Records', 'Fare', 'km', 'Minutes', 'Wait', 'Surge'], ...rows], 1) + more;
}

function demandLines(
  { pooled, estimator: headline, reference, rows }: RideDemand,
  { robustness, demand }: RideHailSummary,
): string {
  const cell = ({ estimate, stdError }: IntervalFigures): string => `${figure(estimate, 3)} (${figure(stdError, 2)})`;
  const row = (label: string, { price, wait }: Partial<Record<'price' | 'wait', IntervalFigures>>): string[] => [
    label,
    ...[price, wait].map((one) => (one ? cell(one) : '-')),
  ];
  const strengths = (headline === 'counts' && pooled.countsFirstStageF) || pooled.firstStageF;
  const value = demand?.valueOfTime;
  return [
    aligned(
      [
        [`Against ${reference}, on ${plural(rows, 'row')}`, 'Price (error)', 'Wait (error)'],
        ...Object.entries(pooled.estimates).map(([estimator, terms]) =>
          row(
            `${estimator === 'counts' ? 'Count model, with the zeros' : estimator.toUpperCase()}${estimator === headline ? ' (used)' : ''}`,
            terms,
          ),
        ),
        ...robustness.map((split) => row(`FG2SLS: ${split.label}`, 'problem' in split ? {} : split)),
        ['First-stage F', ...['price', 'wait'].map((name) => figure(strengths[name], 3))],
      ],
      1,
    ),
    value &&
      `A minute of waiting is worth ${fixed(value.estimate)} (${fixed(value.lower)} to ${fixed(value.upper)}), in the fares' currency.`,
  ]
    .filter(Boolean)
    .join('\n');
}

const NESTINGS = {
  estimated: 'from total trips',
  set: 'as set',
  'stated range': 'not estimated',
  'plain logit': 'a plain logit',
};

function welfareLines({ benchmark, taxiApp, logSum, nesting, scenario }: RideWelfare): string {
  const over = logSum?.perFare.range?.over;
  const row = (
    label: string,
    one: HeadlineFigures | undefined,
    write: (value: number) => string = fixed,
  ): string[][] => {
    const span = (ends?: { lower: number; upper: number }): string =>
      ends ? `${write(ends.lower)} to ${write(ends.upper)}` : '';
    return one ? [[label, ...(over ? [span(one.range)] : []), write(one.estimate), span(one)]] : [];
  };
  const table = aligned(
    [
      ["App riders' surplus for each 1 spent", ...(over ? ['Range'] : []), 'Estimate', '95% interval'],
      ...row('  against their best other option', benchmark?.perFare),
      ...row('  if taxis had an app', taxiApp?.perFare),
      ...row('  by the log-sum', logSum?.perFare),
      ...row('Log-sum surplus, a day', logSum?.aDay, count),
      ...row("Taxi riders' gain for each 1 spent", benchmark?.taxiRidersPerFare),
      ...(nesting ? row(`Nesting, ${NESTINGS[nesting.source]}`, nesting) : []),
      ...row('Scenario: all trips', scenario?.totalTripsChange, percent),
      ...Object.entries(scenario?.tripsChange ?? {})
        .slice(0, SERVICES_LISTED)
        .flatMap(([service, change]) => row(`  by ${service}`, change, percent)),
      ...row("Scenario: the market's price elasticity", scenario?.elasticity),
      ...row("Scenario: riders' surplus, a day", scenario?.surplusADay, count),
      ...row('Scenario: fees, a day', scenario?.feesADay, count),
    ],
    1,
  );
  return over ? `${table}\nThe range is over ${over.join(', and ')}.` : table;
}
