import type { BikeShareSummary, IntervalFigures, StationChanges, VariantRow } from '@modeshare/contracts';
import { count, percent, plural } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';
import { figure, fixed } from './estimate-tables.js';

export function describeBikeShare(summary: BikeShareSummary): string {
  const { generated, history, effects, coefficients, mostLost, sites, changes, robustness } = summary;
  const hasStockOuts = history.availability < 1;
  const row = (label: string, { estimate, lower, upper }: IntervalFigures, write = percent): string[] => [
    label,
    write(estimate),
    `${write(lower)} to ${write(upper)}`,
  ];
  const ofStockOuts = (): string[][] => [
    row('Trips from 10% more availability, at once', effects.availabilityShortTerm),
    row('  and in the long term', effects.availabilityTotal),
    row('  less those now made at low stock', effects.availabilityNet),
    row('Trips lost to stock-outs, a day', effects.lostADay, count),
    row('Riders who go to another station', effects.substitution),
  ];
  const estimates = Object.entries(coefficients)
    .filter(([name]) => !name.startsWith('density.'))
    .map(([name, { estimate, stdError, source }]) => [
      name,
      fixed(estimate, 3),
      stdError > 0 ? fixed(stdError, 3) : '-',
      source === 'estimated' && stdError === 0 ? 'at its bound' : source,
    ]);
  return [
    generated && 'This is a generated city, not a real one.',
    `${plural(history.stations, 'station')} had ${count(history.tripsADay)} trips a day` +
      (hasStockOuts ? `, and were in stock ${percent(history.availability)} of the time.` : '. No stock-out was seen.'),
    aligned(
      [
        ['', 'Estimate', '95% interval'],
        row('Trips from 10% more stations', effects.moreStations),
        ...(hasStockOuts ? ofStockOuts() : []),
        row('Median walk, in metres', effects.medianWalkM, count),
      ],
      1,
    ),
    aligned([['', 'Estimate', 'Std. error', ''], ...estimates], 1),
    mostLost.length > 0 &&
      aligned(
        [
          ['Where most trips are lost', 'In stock', 'Lost a day'],
          ...mostLost
            .slice(0, 5)
            .map(({ name, availability, lostADay }) => [name, percent(availability), count(lostADay)]),
        ],
        1,
      ),
    sites && sites.rows.length > 0 && changeLine(`The best ${plural(sites.rows.length, 'new station')}`, sites),
    changes && changeLine('Your openings and closures', changes),
    robustness.length > 0 &&
      aligned([['Variant', 'More stations', 'Availability, at once', 'Long term'], ...robustness.map(variantCells)], 1),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function changeLine(subject: string, { netADay: { estimate, lower, upper } }: StationChanges): string {
  return `${subject} would change the system's trips by ${count(estimate)} a day (${count(lower)} to ${count(upper)}).`;
}

function variantCells(row: VariantRow): string[] {
  if ('problem' in row) return [row.label, '-', '-', '-'];
  const { moreStations, availabilityShortTerm, availabilityTotal } = row.effects;
  return [
    row.label + (row.marketRaised ? ' (market raised)' : ''),
    ...[moreStations, availabilityShortTerm, availabilityTotal].map((effect) =>
      Number.isNaN(effect) ? '-' : `${figure(100 * effect, 3)}%`,
    ),
  ];
}
