import type { BikeShareFigures } from '@modeshare/contracts';
import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { estimate, fixed, percent, plural } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { trips } from './findings.js';

export function movesSection({ rebalancing }: BikeShareFigures): HTMLElement | false {
  if (!rebalancing?.moves.length) return false;
  const { moves, bikesADay, visitsADay, netADay } = rebalancing;
  return section(
    'moves',
    'Bikes to move each day',
    element(
      'p',
      `Together these would win about ${trips(netADay)} trips a day, with ${fixed(bikesADay)} bikes and ${fixed(visitsADay)} visits to stations. ` +
        'Each was tried on the history, beside today’s vans and the moves above it. With more than one day, the trips are scaled down to what moves chosen on half of the days won on the others. Riders who would only change station are not counted. The map has them under Moves.',
    ),
    scrolling(
      'Moves',
      table(moves, [
        {
          heading: 'Move',
          cell: (move) =>
            element(
              'span',
              `(${moves.indexOf(move) + 1}) To ${move.to.name}`,
              element('span.aside', `From ${move.from.name}, ${estimate(move.distanceM)} m away`),
            ),
        },
        { heading: 'At', numeric: true, cell: ({ hour }) => `${hour}:00` },
        {
          heading: 'Bikes',
          numeric: true,
          cell: (move) => element('span', fixed(move.bikesADay, 1), element('span.aside', `up to ${move.bikes}`)),
        },
        { heading: 'Visits', numeric: true, cell: (move) => fixed(move.visitsADay, 1) },
        {
          heading: 'Trips won',
          numeric: true,
          cell: (move) =>
            element(
              'span',
              element('strong', fixed(move.netADay, 1)),
              element('span.aside', `after ${fixed(move.lostADay, 1)} lost`),
            ),
        },
      ]),
    ),
  );
}

export function fullDocksSection({ fullDocks }: BikeShareFigures): HTMLElement | false {
  if (!fullDocks?.returnsADay) return false;
  const { knownBy, shareOfTime, returnsADay, meanFurtherM, mostTurnedAway } = fullDocks;
  return section(
    'full-docks',
    'Where docks are missed',
    element(
      'p',
      `Stations are full ${percent(shareOfTime)} of the time, and turn away about ${trips(returnsADay)} returns a day. ` +
        `Each is taken to go to the nearest station with a dock free, which is ${estimate(meanFurtherM)} m away on average. ` +
        'No history shows who stays away for fear of a full station, so the trips lost in this report have none of those.',
      knownBy.highestCount > 0 &&
        ` The docks of ${plural(knownBy.highestCount, 'station')} were not given, and are taken to be their highest count.`,
      knownBy.unknown > 0 && ` Those of ${plural(knownBy.unknown, 'station')} are not known, and count as never full.`,
    ),
    table(mostTurnedAway, [
      {
        heading: 'Station',
        cell: ({ name, goTo: [first] }) =>
          element('span', name, element('span.aside', `Most go to ${first.name}, ${estimate(first.furtherM)} m away`)),
      },
      { heading: 'Full', numeric: true, cell: (station) => percent(station.shareOfTime) },
      { heading: 'Turned away a day', numeric: true, cell: (station) => element('strong', trips(station.returnsADay)) },
    ]),
  );
}
