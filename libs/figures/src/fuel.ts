import type { AssumptionRow, CoefficientFigures, HeadlineFigures, IntervalFigures, TestFigures } from './estimates.js';

/** One regression of equation B.1: the elasticity of a count to the real price of fuel. */
export interface FuelRegression {
  /** Its key in `coefficients`. */
  name: string;
  /** As in the paper's Table A3: 1 to 4 by OLS, and 5 to 8 by IV. */
  specification: number;
  isInstrumented: boolean;
  hasTrends: boolean;
  hasYears: boolean;
  fit?: CoefficientFigures & {
    n: number;
    r2: number;
    firstStageF?: number;
    /** By month alone, as in the paper. It is too small where errors persist. */
    clusteredError: number;
    /** Of the errors that the units share, from one period to the next. */
    persistence?: number;
  };
  /** Why there is no fit. */
  problem?: string;
}

export interface FuelSeries {
  panel: string;
  /** A day type or a class of vehicle. */
  series: string;
  units: number;
  from: string;
  to: string;
  /** With those used, they add up to the file's months of each unit. */
  leftOut: { outsidePeriod: number; noPrice: number; zero: number };
  used: number;
  regressions: FuelRegression[];
}

type ByMode<Figure> = Record<'car' | 'transit', Figure>;

/** Too short a series has no long run. */
export interface OverTime<Figure = HeadlineFigures> {
  shortRun: Figure;
  longRun?: Figure;
}

/** One mode's elasticity to a lasting change in the price of fuel, from its counts alone. */
export interface DistributedLags extends OverTime<HeadlineFigures> {
  /** What was added up, such as "rail (weekday)". */
  counts: string[];
  from: string;
  to: string;
  /** In each period of the counts. The short run is the first period's. */
  monthsEach: number;
  /** The long run is the response after so many. */
  lagMonths: number;
  /** By month, from that of the change to the long run. */
  cumulative: IntervalFigures[];
  /** The growth in a year that the price does not explain, as a fraction. */
  trend: IntervalFigures;
  /** Of the errors, from one period to the next. */
  persistence: number;
  /** Months that were left out, for a sudden change that no price explains. */
  disrupted: { from: string; to: string }[];
  /** Absent where the period is too short to halve. */
  stability?: {
    isStable: boolean;
    /** Of an F test that both halves of the period respond alike. */
    pValue: number;
    halves: ({ from: string; to: string } & Required<OverTime<IntervalFigures>>)[];
  };
}

/** By distributed lags. A mode that has no counts is absent. */
export interface LagScenario {
  changes: Record<string, number>;
  path: Partial<Pick<FuelMonth, 'carChange' | 'transitChange'>>[];
}

export interface ReducedForm {
  series: FuelSeries[];
  distributedLags: Partial<ByMode<DistributedLags>>;
  /** Where there is no dynamic model. */
  scenario?: LagScenario;
  /** The month whose money real prices are in. Absent without an index. */
  realIn?: string;
  prices: { month: string; price: number }[];
}

/** The per cent change in each mode's trips, for one per cent in a price. */
export interface FuelElasticities<Figure = IntervalFigures> {
  /** To a lasting change: in its first month, its twelfth, and at the new steady state. */
  fuel: Record<'shortRun' | 'oneYear' | 'longRun', ByMode<Figure>>;
  fare: Record<'shortRun' | 'oneYear' | 'longRun', ByMode<Figure>>;
  /** In the month of a rise in the price of fuel that travellers take as any other. */
  passingFuel: ByMode<Figure>;
}

export type FuelModelRow = { model: string } & (
  | { problem: string }
  | {
      /** Those of `cost` (α), `costSpread` (Σ), `switchToCar` and `switchToTransit` (φ) that the model has. */
      coefficients: Record<string, CoefficientFigures>;
      converged: boolean;
      /** The share of last month's ξ that is taken to be left. It is 0 in the paper's method. */
      persistence: ByMode<number>;
      overidentification?: TestFigures;
      elasticities: FuelElasticities;
      /** Money, paid once. */
      switchingCosts?: ByMode<IntervalFigures>;
    }
);

export interface FuelMarkets {
  routes: { id: string; marketSize: number; carShare: number; transitShare: number; carCost: number; fare: number }[];
  /** The first `burnInMonths` months are in no moment. */
  from: string;
  to: string;
  burnInMonths: number;
  expectations: string;
  /** Of the logarithm of the real price, from month to month. */
  priceProcess: { persistence: number; shock: number };
  /** Of the shares who did not switch. 0 without them. */
  stayMonths: number;
}

/** Changes from a baseline in which nothing changes. */
export interface FuelMonth<Figure = HeadlineFigures> {
  /** In trips, as fractions. */
  carChange: Figure;
  transitChange: Figure;
  fareRevenueADay: Figure;
  taxRevenueADay: Figure;
  surplusADay: Figure;
}

export interface FuelScenarioEffects {
  changes: Record<string, number>;
  /** From the first month of the change. */
  path: FuelMonth[];
}

export interface FuelFigures extends ReducedForm {
  method: string;
  /** The elasticities to quote: the dynamic model's if it was estimated, and else those of the distributed lags. */
  elasticity?: { source: 'dynamic' | 'distributedLags' } & Partial<ByMode<OverTime<HeadlineFigures>>>;
  /** The elasticities of the reduced form, and the chosen model's parameters. */
  coefficients: Record<string, CoefficientFigures>;
  /** The first of `models` is the chosen one. */
  dynamic?: FuelMarkets & { models: FuelModelRow[]; scenario?: FuelScenarioEffects };
  assumptions: AssumptionRow[];
}

export interface FuelReport {
  kind: 'fuel';
  figures: FuelFigures;
}
