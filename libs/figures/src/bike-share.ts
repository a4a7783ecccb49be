import type { AssumptionRow, CoefficientFigures, IntervalFigures, TestFigures } from './estimates.js';

export interface SourcedCoefficient extends CoefficientFigures {
  /** "borrowed" is Paris's, from the paper. "derived" follows from the others, since the shares add up to 1. */
  source: 'estimated' | 'borrowed' | 'derived';
  unit: string;
}

/** What the history shows, and the model that was fitted to it. */
export interface BikeShareEstimates {
  history: {
    stations: number;
    snapshots: number;
    /** By the city's clock. */
    from: string;
    to: string;
    /** With any data; and whether they are too few to compare availability with stations. */
    days: number;
    isShort: boolean;
    usualMinutes: number;
    /** The history's span, by what became of it. */
    hours: { used: number; gaps: number; shut: number; otherDays: number };
    vanMoves: number;
    /** Over the whole history: in the counts or records, and those that the counts are taken to hide. */
    tripsSeen: number;
    tripsHidden: number;
    tripsADay: number;
    /** Of the time that stations rent, the share in stock. */
    availability: number;
    byHour: { hour: number; availability: number; tripsAnHour: number }[];
  };
  /** Would-be trips. */
  marketTripsADay: number;
  sample: Record<
    | 'gridPoints'
    | 'districts'
    | 'observations'
    | 'stations'
    | 'moments'
    | 'coverage'
    | 'statesWithNoUse'
    | 'statesTooThin',
    number
  >;
  converged: boolean;
  coefficients: Record<string, SourcedCoefficient>;
  /** With every parameter free. Absent if none was borrowed. */
  unrestricted?: Record<string, SourcedCoefficient>;
  /** On the logarithm of use. */
  weather: Record<string, CoefficientFigures>;
  tests: Record<string, TestFigures>;
  /** Adjusted R² of availability: with the effects, with a station's own rings too, and with its neighbours' as well. */
  relevance?: Record<'station' | 'neighbourhood', number[]>;
  assumptions: AssumptionRow[];
}

/** One that needs stock-outs is NaN, or null in JSON, where there were none. */
export interface BikeShareEffects<Value> {
  /** Fractions of today's trips, from 10% more stations or availability. */
  moreStations: Value;
  availabilityShortTerm: Value;
  availabilityTotal: Value;
  /** The same, less the trips that are made today from a station's last few bikes. */
  availabilityNet: Value;
  /** Of the riders who find their station out of stock, the share who go to another. */
  substitution: Value;
  turnedAwayADay: Value;
  lostADay: Value;
  meanWalkM: Value;
  medianWalkM: Value;
  walksOver300M: Value;
  /** The rise in a station's use while its nearest is out of stock. */
  neighbourUplift: Value;
}

export interface StationRow {
  id: string;
  name: string;
  place: [lon: number, lat: number];
  availability: number;
  tripsADay: number;
  lostADay: number;
  /** The system's trips, were it in stock for 10 more points of the time. */
  gainADayFrom10Points: number;
  /** In the order of `windows`. */
  lostADayByWindow: number[];
}

export interface BikeShareExplanation {
  effects: BikeShareEffects<IntervalFigures>;
  /** What the history itself shows of `effects.neighbourUplift`. */
  neighbourUpliftSeen?: IntervalFigures;
  windows: { fromHour: number; toHour: number; tripsADay: number; lostADay: number }[];
  /** The share of trips whose walk is in each band. */
  walks: { fromM: number; toM: number; share: number }[];
  /** The odds that a person uses a station so far away, against one at its door. */
  useByDistance: { distanceM: number; estimate: number; lower: number; upper: number }[];
  stations: StationRow[];
}

/** Stations that open or close, each given those before it. */
export interface StationChanges {
  rows: {
    action: 'open' | 'close';
    name: string;
    place: [lon: number, lat: number];
    tripsADay: number;
    atOthersADay: number;
    netADay: IntervalFigures;
  }[];
  netADay: IntervalFigures;
}

/** The model estimated again with one thing changed, or why it could not be. */
export type VariantRow = { label: string } & (
  | { problem: string }
  | {
      marketTripsADay: number;
      /** The market that was asked for could not hold the busiest stations' use. */
      marketRaised: boolean;
      observations: number;
      /** The slopes, and availability's share. */
      coefficients: BikeShareEstimates['coefficients'];
      overidentification?: TestFigures;
      effects: BikeShareEffects<number>;
    }
);

export interface BikeShareFigures extends BikeShareEstimates, Omit<BikeShareExplanation, 'stations'> {
  /** The stations that lose most, and those where better availability gains most. stations.csv has all. */
  mostLost: StationRow[];
  bestToStock: StationRow[];
  sites?: StationChanges;
  changes?: StationChanges;
  /** The first row of each is the study itself. */
  marketSensitivity: VariantRow[];
  robustness: VariantRow[];
}

export interface BikeShareReport {
  kind: 'bikeshare';
  figures: BikeShareFigures;
  stations: StationRow[];
}
