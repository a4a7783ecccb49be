import type { CoefficientFigures, HeadlineFigures, IntervalFigures } from './estimates.js';

export type RideEstimator = 'ols' | '2sls' | 'fg2sls';

export interface RideEquation {
  /** Of the log-odds by each estimator, and of the count model where it could be fitted. */
  estimates: Record<RideEstimator, Record<string, CoefficientFigures>> & {
    counts?: Record<string, CoefficientFigures>;
  };
  /** Sanderson and Windmeijer's conditional F. It is clustered in the pooled equation, and else classical. */
  firstStageF: Record<string, number>;
  countsFirstStageF?: Record<string, number>;
  /** Of ξ. Absent where no market has two rows, so that FG2SLS is 2SLS. */
  variances?: { idiosyncratic: number; unit: number; method: string };
}

/** Pairs of a service and the reference, in markets where some service had a trip. They add up to all such pairs. */
export interface PairAccount {
  used: number;
  noReferenceTrip: number;
  noServiceTrip: number;
  neither: number;
  unpriced: number;
  fromAirport: number;
}

/** All services' trips from a zone in a quarter hour, against their inclusive value. */
export interface TotalTrips {
  /** The change in their logarithm for each unit of it: λ (1 − the cars' share of travellers). */
  response: IntervalFigures;
  firstStageF: number;
  rows: number;
  /** The standard errors in words. */
  errors: string;
}

export interface RideDemand {
  /** The headline's: that of `coefficients`, the values of time and welfare. It is the count model where cells are thin. */
  estimator: 'fg2sls' | 'counts';
  totalTrips?: TotalTrips;
  reference: string;
  /** Those compared with it. */
  services: string[];
  rows: number;
  markets: number;
  pairs: PairAccount;
  /** Of the trips in those pairs, the share that is in a row used. */
  tripsUsedShare: number;
  /** The standard errors in words. */
  errors: string;
  /** One price and one wait coefficient for the whole city. */
  pooled: RideEquation;
  /** Absent if the data bear only the pooled equation. */
  byCell?: RideEquation;
  /** A minute of waiting in money, by the pooled equation. Absent unless fares are seen to put riders off. */
  valueOfTime?: IntervalFigures;
  /** Over cells, weighted by their trips. */
  medianValueOfTime?: number;
  /** `term` is the ending of the cell's coefficients' names. Thin cells share theirs. */
  cells: { area: string; block: string; term: string; trips: number; valueOfTime?: IntervalFigures }[];
  /** Equation 17, as the mean over weeks. */
  fares: { service: string; base: number; perKm: number; perMinute: number; r2: number }[];
}

/** A logit of the counts themselves, which keeps the cells with no trips. */
export interface CountCheck {
  rows: number;
  price: CoefficientFigures;
  wait: CoefficientFigures;
}

/** The pooled equation on part of the sample, or why it could not be estimated. */
export type SplitRow = { label: string } & (
  | { problem: string }
  | { rows: number; price: CoefficientFigures; wait: CoefficientFigures; valueOfTime?: IntervalFigures }
);

/** What app riders would lose. Its figures are numbers, or those with their intervals. */
export interface Surplus<Figure = HeadlineFigures> {
  /** As a fraction of the fares that they pay. */
  perFare: Figure;
  perTrip: Figure;
  perMinute: Figure;
  aDay: Figure;
  perFareByService: Record<string, Figure>;
  perFareByBorough: Record<string, Figure>;
  perFareByRush: Record<string, Figure>;
}

/** Against each rider's best other option, as in §7 of Lam and Liu (2017). */
export interface BestOption<Figure = IntervalFigures> extends Surplus<Figure> {
  /** Money a trip. They add up to `perTrip`. */
  channels: Record<'time' | 'price' | 'luxury' | 'capacity' | 'comfort', Figure>;
  /** φ: utility a minute. */
  comfort: Record<'rush' | 'other', Figure>;
  /** Of app trips, the share for which the model finds the other option no worse. They count as 0. */
  noGainShare: Figure;
  /** Of app trips, the share that would go by taxi. */
  toTaxiShare: Figure;
  /** What taxi riders gain from shorter waits, as a fraction of their fares. */
  taxiRidersPerFare?: Figure;
}

/** A scenario's effects on the trips that start in one zone, or one time block. */
export interface ScenarioPart<Figure> {
  /** Today, by all services. */
  tripsADay: Figure;
  /** As a fraction. */
  tripsChange: Figure;
  feesADay: Figure;
  surplusADay: Figure;
}

/** λ of the nested logit. At 1 it is a plain logit, and near 0 riders only move among the services. */
export interface Nesting extends HeadlineFigures {
  source: 'estimated' | 'set' | 'stated range' | 'plain logit';
}

export interface ScenarioEffects<Figure = HeadlineFigures> {
  surplusADay: Figure;
  feesADay: Figure;
  /** The change in each service's trips, as a fraction. */
  tripsChange: Record<string, Figure>;
  /** That in all services' trips together. */
  totalTripsChange: Figure;
  /** That over the change in the mean price of today's trips. Absent where prices stay or move both ways, or waits change too. */
  elasticity?: Figure;
  byBlock: Record<string, Omit<ScenarioPart<Figure>, 'tripsADay'>>;
}

export interface RideWelfare {
  days: number;
  appTripsADay: number;
  /** Of app trips, the share with the fares, waits and transit times that each measure needs. */
  coveredShare: Record<string, number>;
  /** Of app trips, the share that is valued with its own area and block's tastes, wholly or in part. */
  ownTastesShare: number;
  benchmark?: BestOption;
  taxiApp?: BestOption;
  logSum?: Surplus;
  /** What the log-sum and the scenario take it to be. */
  nesting?: Nesting;
  /** Equation 15: minutes for 1,000 more trips an hour, above the capacity. */
  taxiWait?: { capacity: number } & Partial<Record<'rush' | 'other', CoefficientFigures & { hours: number }>>;
  scenario?: ScenarioEffects & { changes: Record<string, number> };
}
