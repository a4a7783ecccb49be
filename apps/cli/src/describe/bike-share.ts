import type {
  BikeShareSummary,
  FullDocks,
  HeadlineFigures,
  Rebalancing,
  StationChanges,
  VariantRow,
} from '@modeshare/contracts';
import { count, percent, plural } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';
import { figure, fixed } from './estimate-tables.js';

export function describeBikeShare(summary: BikeShareSummary): string {
  const {
    generated,
    history,
    effects,
    coefficients,
    mostLost,
    sites,
    changes,
    robustness,
    nesting,
    streets,
    fullDocks,
    rebalancing,
  } = summary;
  const hasStockOuts = history.availability < 1;
  const hasRanges = effects.moreStations.range !== undefined;
  const row = (label: string, { estimate, lower, upper, range }: HeadlineFigures, write = percent): string[] => [
    label,
    write(estimate),
    ...(hasRanges ? [range ? `${write(range.lower)} to ${write(range.upper)}` : '-'] : []),
    `${write(lower)} to ${write(upper)}`,
  ];
  const ofStockOuts = (): string[][] => [
    row('Trips from 10% more availability, at once', effects.availabilityShortTerm),
    row('  and in the long term', effects.availabilityTotal),
    row('  less those now made at low stock', effects.availabilityNet),
    row('Trips lost to stock-outs, a day', effects.lostADay, count),
    row('Riders who go to another station', effects.substitution),
  ];
  const estimates = Object.entries({ ...(nesting && { nesting }), ...coefficients })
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
        ['', 'Estimate', ...(hasRanges ? ['Range'] : []), '95% interval'],
        row('Trips from 10% more stations', effects.moreStations),
        ...(hasStockOuts ? ofStockOuts() : []),
        row(`Median walk, in metres${streets ? ' of street' : ''}`, effects.medianWalkM, count),
      ],
      1,
    ),
    effects.moreStations.range && `The range is over ${effects.moreStations.range.over.join('; ')}.`,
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
    fullDocks && fullDocksLine(fullDocks),
    rebalancing && rebalancing.moves.length > 0 && moveLines(rebalancing),
    sites && sites.rows.length > 0 && changeLine(`The best ${plural(sites.rows.length, 'new station')}`, sites),
    changes && changeLine('Your openings and closures', changes),
    (changes || (sites && sites.rows.length > 0)) &&
      `Those are 95% intervals, and not ranges: they hold the assumptions as they are${nesting?.source === 'assumed' ? ', among them the nesting parameter, which moves them greatly' : ''}.`,
    robustness.length > 0 &&
      aligned([['Variant', 'More stations', 'Availability, at once', 'Long term'], ...robustness.map(variantCells)], 1),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function fullDocksLine({ knownBy, shareOfTime, returnsADay, meanFurtherM }: FullDocks): string {
  const unknown =
    knownBy.unknown > 0
      ? ` The docks of ${plural(knownBy.unknown, 'station')} are not known, and count as never full.`
      : '';
  if (!(returnsADay > 0)) return `No station was seen full.${unknown}`;
  const guessed =
    knownBy.highestCount > 0
      ? ` The docks of ${plural(knownBy.highestCount, 'station')} are taken to be their highest count.`
      : '';
  return (
    `Stations were full ${percent(shareOfTime)} of the time. That turned away ${count(returnsADay)} returns a day, each to a dock ${count(meanFurtherM)} m away on average. ` +
    `The history cannot tell how many trips it costs.${guessed}${unknown}`
  );
}

function moveLines({ moves, bikesADay, visitsADay, netADay }: Rebalancing): string {
  const rows = moves
    .slice(0, 5)
    .map((move) => [
      `${move.from.name} to ${move.to.name}`,
      `${move.hour}:00`,
      fixed(move.bikesADay, 1),
      fixed(move.netADay, 1),
    ]);
  const total = `The best ${plural(moves.length, 'move')} would win ${count(netADay)} trips a day, with ${count(bikesADay)} bikes and ${count(visitsADay)} visits.`;
  return `${aligned([['Bikes to move each day', 'At', 'Bikes', 'Trips won'], ...rows], 1)}\n${total}`;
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
