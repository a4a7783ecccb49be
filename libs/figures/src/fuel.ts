import type { AssumptionRow, CoefficientFigures, IntervalFigures, TestFigures } from './estimates.js';

/** One regression of equation B.1: the elasticity of a count to the real price of fuel. */
export interface FuelRegression {
  /** Its key in `coefficients`. */
  name: string;
  /** As in the paper's Table A3: 1 to 4 by OLS, and 5 to 8 by IV. */
  specification: number;
  isInstrumented: boolean;
  hasTrends: boolean;
  hasYears: boolean;
  fit?: CoefficientFigures & { n: number; r2: number; firstStageF?: number };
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

export interface ReducedForm {
  series: FuelSeries[];
  /** The month whose money real prices are in. Absent without an index. */
  realIn?: string;
  prices: { month: string; price: number }[];
}

type ByMode<Figure> = Record<'car' | 'transit', Figure>;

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
export interface FuelMonth<Figure = IntervalFigures> {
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
