import type { IntervalFigures, RideDemand, RideHailSummary, RideWelfare, ServiceRow } from '@modeshare/contracts';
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
  { pooled, reference, rows }: RideDemand,
  { countCheck, robustness, demand }: RideHailSummary,
): string {
  const cell = ({ estimate, stdError }: IntervalFigures): string => `${figure(estimate, 3)} (${figure(stdError, 2)})`;
  const row = (label: string, { price, wait }: Partial<Record<'price' | 'wait', IntervalFigures>>): string[] => [
    label,
    ...[price, wait].map((one) => (one ? cell(one) : '-')),
  ];
  const value = demand?.valueOfTime;
  return [
    aligned(
      [
        [`Against ${reference}, on ${plural(rows, 'row')}`, 'Price (error)', 'Wait (error)'],
        ...Object.entries(pooled.estimates).map(([estimator, terms]) => row(estimator.toUpperCase(), terms)),
        ...(countCheck ? [row('Count model, with the zeros', countCheck)] : []),
        ...robustness.map((split) => row(split.label, 'problem' in split ? {} : split)),
        ['First-stage F', ...['price', 'wait'].map((name) => figure(pooled.firstStageF[name], 3))],
      ],
      1,
    ),
    value &&
      `A minute of waiting is worth ${fixed(value.estimate)} (${fixed(value.lower)} to ${fixed(value.upper)}), in the fares' currency.`,
  ]
    .filter(Boolean)
    .join('\n');
}

function welfareLines({ benchmark, taxiApp, logSum, scenario }: RideWelfare): string {
  const row = (
    label: string,
    one: IntervalFigures | undefined,
    write: (value: number) => string = fixed,
  ): string[][] => (one ? [[label, write(one.estimate), `${write(one.lower)} to ${write(one.upper)}`]] : []);
  return aligned(
    [
      ["App riders' surplus for each 1 spent", 'Estimate', '95% interval'],
      ...row('  against their best other option', benchmark?.perFare),
      ...row('  if taxis had an app', taxiApp?.perFare),
      ...row('  by the log-sum', logSum?.perFare),
      ...row("Taxi riders' gain for each 1 spent", benchmark?.taxiRidersPerFare),
      ...row("Scenario: riders' surplus, a day", scenario?.surplusADay, count),
      ...row('Scenario: fees, a day', scenario?.feesADay, count),
    ],
    1,
  );
}
