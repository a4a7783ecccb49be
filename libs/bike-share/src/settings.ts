import type { StreetMap, Zone } from '@modeshare/city';
import { assumedValues, chosen, InputError, type Assumption } from '@modeshare/diagnostics';
import { BIKE_SHARE_CHOICES } from '@modeshare/figures';
import type { Place, Residents, Station, StationTrips, StatusHistory, Weather } from './inputs.js';
import type { Footways } from './space/footways.js';

/** All that is known of a system and its city. */
export interface System {
  history: StatusHistory;
  trips?: StationTrips;
  weather?: Weather;
  places?: Place[];
  residents?: Residents[];
  districts?: Zone[];
  streets?: StreetMap;
}

/** Where things are. */
export interface ServiceArea extends Pick<System, 'places' | 'residents'> {
  stations: Station[];
  /** The positions of those that never rent. They are in no choice set. */
  idle?: number[];
  /** Without them, walks are straight lines. */
  footways?: Footways;
}

const PAPER = 'As in Kabra, Belavina and Girotra (2020)';

export const ASSUMPTIONS = {
  stockOutBikes: {
    value: 5,
    range: [0, 50],
    unit: 'bikes',
    meaning: 'A station with no more than this is out of stock',
    source: PAPER,
  },
  windowHours: {
    value: 4,
    range: [1, 24],
    unit: 'hours',
    meaning: 'The length of a time window; it must divide 24',
    source: PAPER,
  },
  vanBikes: {
    value: 8,
    range: [2, 1000],
    unit: 'bikes',
    meaning: 'A change this large is a van, unless the station is so busy that riders explain it',
    source: 'Default',
  },
  hiddenTrips: {
    value: 1,
    range: [0, 1],
    unit: 'switch',
    meaning:
      'Add the departures that arrivals hid between snapshots; 0 for the falls in the counts alone, as in the paper',
    source: 'Default',
  },
  topStates: {
    value: 4,
    range: [1, 1000],
    unit: 'states',
    meaning: 'The commonest stock-out states that are used, for each station and window',
    source: 'Default',
  },
  choiceSet: {
    value: 0,
    range: [0, 6],
    unit: 'stations',
    meaning: 'The nearest stations that a user considers; 0 for all within the longest walk',
    source: 'Default',
  },
  nesting: {
    value: 0.65,
    range: [0.1, 1.25],
    unit: 'ratio',
    meaning: 'The nesting parameter: 1 is a plain logit, and the lower it is, the more riders turn to another station',
    source: 'Default',
  },
  maxWalkM: {
    value: 600,
    range: [100, 2000],
    unit: 'm',
    meaning: 'Nobody walks further to a station',
    source: 'Default',
  },
  gridM: { value: 75, range: [10, 100], unit: 'm', meaning: "The side of the grid's cells", source: 'Default' },
  kinkM: { value: 300, range: [50, 1000], unit: 'm', meaning: 'Where the cost of walking steepens', source: PAPER },
  marketShare: {
    value: 0.1,
    range: [0.001, 0.5],
    unit: 'share',
    meaning: "Today's trips, of all that people within reach might make by bike-share",
    source: 'Default',
  },
  vanLoadBikes: {
    value: 20,
    range: [1, 100],
    unit: 'bikes',
    meaning: 'A suggested move carries at most this many',
    source: 'Default',
  },
  vanReachM: {
    value: 3000,
    range: [100, 50_000],
    unit: 'm',
    meaning: 'A suggested move goes at most this far, in a straight line',
    source: 'Default',
  },
  siteSpacingM: {
    value: 150,
    range: [50, 1000],
    unit: 'm',
    meaning: 'A suggested site is at least this far from any station',
    source: 'Default',
  },
} as const;

export type Assumptions = Record<keyof typeof ASSUMPTIONS, number>;

const PAPER_ASSUMPTIONS = {
  ...ASSUMPTIONS,
  choiceSet: {
    ...ASSUMPTIONS.choiceSet,
    value: 4,
    range: [1, 6] as const,
    meaning: 'The nearest stations that a user considers',
    source: PAPER,
  },
  topStates: { ...ASSUMPTIONS.topStates, value: 8, source: PAPER },
  nesting: { ...ASSUMPTIONS.nesting, value: 1, source: PAPER },
  gridM: { ...ASSUMPTIONS.gridM, value: 25, source: PAPER },
};

/** What the nesting parameter is varied over where the history cannot tell it. */
export const NESTING_RANGE = [0.3, 1];

const { method: METHODS, distance: FORMS, days: DAYS, instruments: INSTRUMENTS } = BIKE_SHARE_CHOICES;

export interface Settings extends Assumptions {
  /** "paper" takes use by the window, and stock-outs to be independent. Unless told otherwise, it has a plain logit on the nearest four stations. */
  method: (typeof METHODS)[number];
  /** Those that a user has settled, and that are not taken from the history or varied. */
  given: { stockOutBikes: boolean; nesting: boolean };
  /** Of the cost of walking. */
  form: (typeof FORMS)[number];
  days: (typeof DAYS)[number];
  /** "inflow" adds the lagged inflow to the rings. The last three are other sets of rings. */
  instruments: (typeof INSTRUMENTS)[number];
  /** The distance to a rail station enters the option of not riding. */
  railOutside: boolean;
  /** People are drawn by how steady availability is, rather than by how high. */
  steadiness: boolean;
}

export const DEFAULTS = settingsOf({}, {});

export function assumptionsFor(method: Settings['method']): Record<keyof Assumptions, Assumption> {
  return method === 'paper' ? PAPER_ASSUMPTIONS : ASSUMPTIONS;
}

/** From a user's choices, of which an empty one is not made. Refuses any that is not known, or out of range. */
export function settingsOf(
  choices: Partial<Record<'method' | 'distance' | 'days' | 'instruments', string>>,
  assumptions: Record<string, number>,
): Settings {
  const method = chosen('method', METHODS, choices.method);
  return {
    ...assumptionsOf(method, assumptions),
    method,
    given: { stockOutBikes: 'stockOutBikes' in assumptions, nesting: 'nesting' in assumptions },
    form: chosen('distance', FORMS, choices.distance),
    days: chosen('days', DAYS, choices.days),
    instruments: chosen('instruments', INSTRUMENTS, choices.instruments),
    railOutside: false,
    steadiness: false,
  };
}

function assumptionsOf(method: Settings['method'], given: Record<string, number>): Assumptions {
  const assumed = assumedValues(assumptionsFor(method), given, ['m', 'share', 'ratio']);
  const { windowHours, kinkM, maxWalkM } = assumed;
  const faults = 24 % windowHours > 0 ? [`windowHours is ${windowHours}; it must divide 24.`] : [];
  if (kinkM >= maxWalkM) faults.push(`kinkM is ${kinkM}; it must be below maxWalkM, which is ${maxWalkM}.`);
  if (faults.length > 0) throw new InputError(faults.join('\n'));
  return assumed;
}
