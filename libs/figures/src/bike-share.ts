import type { AssumptionRow, CoefficientFigures, HeadlineFigures, IntervalFigures, TestFigures } from './estimates.js';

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
    hours: { used: number; gaps: number; restocking?: number; shut: number; otherDays: number };
    vanMoves: number;
    /** Over the whole history: in the counts or records, and those that the counts are taken to hide. */
    tripsSeen: number;
    tripsHidden: number;
    tripsADay: number;
    /** A station with no more bikes than this was out of stock. Release 0.1.0 has neither this nor `lowStockUse`. */
    stockOutBikes?: number;
    /** With 1, 2, … bikes, how often a station is used, against the same station and hour with more. */
    lowStockUse?: number[];
    /** Of the time that stations rent, the share in stock. */
    availability: number;
    byHour: { hour: number; availability: number; tripsAnHour: number }[];
  };
  /** Release 0.1.0 has none, and its method is the paper's. */
  method?: string;
  /** 1 is a plain logit. The lower it is, the more riders turn to another station. One that is assumed has no error. Release 0.1.0 has none. */
  nesting?: IntervalFigures & { source: 'estimated' | 'assumed' };
  /** Absent where walks are straight lines. The slopes are then for a kilometre of street over `detour`, the usual walk over the straight line. */
  streets?: { detour: number };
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
  /** Of those who come with a bike, for want of a dock. NaN if its docks are not known. Release 0.1.0 has none. */
  returnsTurnedAwayADay?: number;
  /** In the order of `windows`. */
  lostADayByWindow: number[];
}

export interface BikeShareExplanation {
  effects: BikeShareEffects<HeadlineFigures>;
  /** What the history itself shows of `effects.neighbourUplift`. */
  neighbourUpliftSeen?: IntervalFigures;
  windows: { fromHour: number; toHour: number; tripsADay: number; lostADay: number }[];
  /** The share of trips whose walk is in each band. */
  walks: { fromM: number; toM: number; share: number }[];
  /** The odds that a person uses a station so far away, against one at its door. */
  useByDistance: { distanceM: number; estimate: number; lower: number; upper: number }[];
  stations: StationRow[];
}

export interface FullStation {
  id: string;
  name: string;
  /** Of the time that it rents. Both are NaN if its docks are not known. */
  shareOfTime: number;
  /** Riders who come with a bike and find no dock. */
  returnsADay: number;
  /** Where they go, the commonest first, with the walk back. */
  goTo: { id: string; name: string; returnsADay: number; furtherM: number }[];
}

/** No history shows who stays away for fear of a full station, so there is no figure of trips lost to that. */
export interface FullDocks {
  /** The stations, by how it is known when they are full. */
  knownBy: Record<'docksFree' | 'capacity' | 'highestCount' | 'unknown', number>;
  shareOfTime: number;
  returnsADay: number;
  meanFurtherM: number;
  mostTurnedAway: FullStation[];
}

/** Bikes that a van would carry every day, given the moves before it in its list. */
export interface RebalancingMove {
  from: Pick<StationRow, 'id' | 'name' | 'place'>;
  to: Pick<StationRow, 'id' | 'name' | 'place'>;
  /** At the start of this hour of the day. */
  hour: number;
  distanceM: number;
  /** At most. On a mean day, the stations' bikes and docks allow `bikesADay`. */
  bikes: number;
  bikesADay: number;
  /** Stops at a station: two on each day that has bikes to move. */
  visitsADay: number;
  /** The system's trips, without riders who only change station: won at `to`, lost at `from`, and the difference. */
  wonADay: number;
  lostADay: number;
  netADay: number;
}

export interface Rebalancing extends Pick<RebalancingMove, 'bikesADay' | 'visitsADay' | 'netADay'> {
  moves: RebalancingMove[];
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
  /** Absent if no station's docks are known. */
  fullDocks?: FullDocks;
  /** Absent if none was asked for. */
  rebalancing?: Rebalancing;
  sites?: StationChanges;
  changes?: StationChanges;
  /** The first row of each is the study itself. */
  marketSensitivity: VariantRow[];
  thresholdSensitivity?: VariantRow[];
  robustness: VariantRow[];
}

export interface BikeShareReport {
  kind: 'bikeshare';
  figures: BikeShareFigures;
  /** The credit that the streets' licence asks for. */
  attribution?: string;
  stations: StationRow[];
}
