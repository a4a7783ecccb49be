import type { BikeShareFigures, StationChanges, StationRow } from '@modeshare/contracts';
import { chart } from '../parts/chart.js';
import { element } from '../parts/element.js';
import { estimate, fixed, percent, plural, range, signed, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { hoursOf } from './station-map.js';

const wholePercent = (fraction: number): string => `${significant(100 * fraction, 3)}%`;
export const trips = (value: number): string => (Math.abs(value) < 9.5 ? fixed(value, 1) : estimate(value));

function heldNote(nesting: BikeShareFigures['nesting']): string {
  const held =
    nesting?.source === 'assumed' ? ', among them the nesting parameter, which moves these figures greatly' : '';
  return ` The 95% intervals hold the assumptions as they are${held}.`;
}

export function sitesSection({ sites, nesting }: BikeShareFigures): HTMLElement | false {
  if (!sites?.rows.length) return false;
  return section(
    'sites',
    `The best places for ${plural(sites.rows.length, 'more station')}`,
    element(
      'p',
      `Together they would add ${trips(sites.netADay.estimate)} trips a day (${range(sites.netADay, trips)}), after what they take from their neighbours. ` +
        'Each is taken to be as popular and as well stocked as the stations around it. Nobody has checked that there is room on the street.',
      heldNote(nesting),
    ),
    changeTable(sites, (name, k) => `(${k + 1}) ${name}`),
  );
}

export function changesSection({ changes, nesting }: BikeShareFigures): HTMLElement | false {
  if (!changes) return false;
  return section(
    'changes',
    'Your openings and closures',
    element(
      'p',
      `Together: ${signed(trips(changes.netADay.estimate))} trips a day (${range(changes.netADay, trips)}). Each row takes those above it as done.`,
      heldNote(nesting),
    ),
    changeTable(changes, (name, k) => `${changes.rows[k].action === 'open' ? 'Open' : 'Close'} ${name}`),
  );
}

function changeTable({ rows }: StationChanges, label: (name: string, position: number) => string): HTMLElement {
  return table(rows, [
    { heading: 'Station', cell: (row) => label(row.name, rows.indexOf(row)) },
    { heading: 'Its trips', numeric: true, cell: (row) => signed(trips(row.tripsADay)) },
    { heading: 'At others', numeric: true, cell: ({ atOthersADay }) => signed(trips(atOthersADay)) },
    {
      heading: 'Net, a day',
      numeric: true,
      cell: ({ netADay }) =>
        element(
          'span',
          element('strong', signed(trips(netADay.estimate))),
          element('span.aside', range(netADay, trips)),
        ),
    },
  ]);
}

export function stationsSection({ mostLost, bestToStock, effects }: BikeShareFigures): HTMLElement | false {
  const list = (stations: StationRow[], heading: string, key: 'lostADay' | 'gainADayFrom10Points'): HTMLElement =>
    table(stations, [
      { heading: 'Station', cell: ({ name }) => name },
      { heading: 'In stock', numeric: true, cell: ({ availability }) => percent(availability) },
      { heading: 'Trips a day', numeric: true, cell: (station) => trips(station.tripsADay) },
      { heading, numeric: true, cell: (station) => element('strong', trips(station[key])) },
    ]);
  return (
    mostLost.length > 0 &&
    section(
      'stations',
      'Where bikes are missed',
      element(
        'p',
        `${estimate(effects.turnedAwayADay.estimate)} riders a day find their station out of stock, and ${estimate(effects.lostADay.estimate)} ` +
          `(${range(effects.lostADay.range ?? effects.lostADay, estimate)}) go to no other. That takes a station to be wanted as much while it is empty as at the same hours in stock.`,
      ),
      list(mostLost, 'Lost a day', 'lostADay'),
      element('h3', 'Where better availability gains most'),
      element(
        'p',
        'The system’s gain in the long term, if one station were in stock for 10 more points of the time. stations.csv has them all.',
      ),
      list(bestToStock, 'Gain a day', 'gainADayFrom10Points'),
    )
  );
}

export function hoursSection({ history: { byHour, availability }, windows }: BikeShareFigures): HTMLElement {
  const x = { label: 'Hour of the day', write: String, end: 24, tick: 4 };
  const bars = (key: 'availability' | 'tripsAnHour'): { from: number; to: number; y: number }[] =>
    byHour.map((one) => ({ from: one.hour, to: one.hour + 1, y: one[key] }));
  return section(
    'hours',
    'Through the day',
    availability < 1 && element('p', `Stations are in stock ${percent(availability)} of the time that they rent.`),
    availability < 1 &&
      chart({
        summary: 'Availability by hour',
        x,
        y: { label: 'Stations in stock', write: wholePercent, end: 1 },
        bars: bars('availability'),
      }),
    chart({
      summary: 'Trips by hour',
      x,
      y: { label: 'Trips seen, an hour', write: (value) => significant(value, 3) },
      bars: bars('tripsAnHour'),
    }),
    availability < 1 &&
      table(windows, [
        { heading: 'Window', cell: hoursOf },
        { heading: 'Trips made', numeric: true, cell: (window) => estimate(window.tripsADay) },
        { heading: 'Trips lost', numeric: true, cell: ({ lostADay }) => estimate(lostADay) },
      ]),
  );
}

export function walkingSection({
  effects,
  useByDistance,
  walks,
  neighbourUpliftSeen: seen,
  streets,
}: BikeShareFigures): HTMLElement {
  const end = walks[walks.length - 1].toM;
  const x = {
    label: `Metres to the station, ${streets ? 'along streets' : 'in a straight line'}`,
    write: fixed,
    end,
    tick: end > 900 ? 250 : 100,
  };
  return section(
    'walking',
    'How far people walk',
    element(
      'p',
      `Half of the riders walk less than ${fixed(effects.medianWalkM.estimate)} m (${range(effects.medianWalkM.range ?? effects.medianWalkM, fixed)}), and ` +
        `${percent(effects.walksOver300M.estimate)} walk over 300 m. This is the model’s account: nobody’s walk was seen.`,
    ),
    chart({
      summary: 'Use against distance, with its 95% interval',
      x,
      y: { label: 'Use, against that at the station’s door', write: wholePercent, end: 1 },
      line: useByDistance.map(({ distanceM, estimate: y, ...bounds }) => ({ x: distanceM, y, ...bounds })),
    }),
    chart({
      summary: 'The distribution of walks',
      x,
      y: { label: 'Share of trips', write: wholePercent },
      bars: walks.map(({ fromM, toM, share }) => ({ from: fromM, to: toM, y: share })),
    }),
    seen && element('h3', 'What the history shows of substitution'),
    seen &&
      element(
        'p',
        `While its nearest neighbour is out of stock, a station’s use changes by ${signed(percent(seen.estimate))} (${range(seen, percent)}). ` +
          `The model has ${signed(percent(effects.neighbourUplift.estimate))}.`,
      ),
  );
}
