import type { AssumptionRow, CoefficientFigures } from './estimates.js';
import type { ValidationReport } from './validation.js';

/** The lanes that opened in some years. */
export interface LanesOpened {
  /** As drawn. */
  lengthKm: number;
  /** The streets and paths that they change in the model. */
  modelledKm: number;
}

/** In cyclists at a zone or a counter. */
export interface ForecastErrors {
  rootMeanSquare: number;
  meanAbsolute: number;
}

export interface BacktestCoefficient extends CoefficientFigures {
  degreesOfFreedom: number;
}

/** Totals are over the zones or counters that are compared. */
export interface BacktestComparison {
  compared: number;
  observed: {
    before: number;
    after: number;
    /** Where all commuters are known, it is at each zone's earlier number of them, and so is not `after` − `before`. */
    change: number;
    /** `change` ÷ `before`. */
    growth: number;
    /** Of all commuters, where those are known. */
    shareBefore?: number;
    shareAfter?: number;
  };
  forecast: { change: number; growth: number };
  /** Absent where no later lane changes any forecast. */
  placebo?: { change: number; growth: number };
  /** Of the observed change. `start` is growth in proportion, and `forecast` is 1 if the forecast is of the right size. */
  coefficients: Record<'constant' | 'forecast', BacktestCoefficient> &
    Partial<Record<'start' | 'placebo', BacktestCoefficient>>;
  /** Places this far apart are taken to be independent. */
  cutoffKm: number;
  /** The forecast's coefficient at no cut-off, and at half, once and twice `cutoffKm`. */
  byCutoff: (BacktestCoefficient & { cutoffKm: number })[];
  /** Each is first scaled to the observed total, so that only its pattern is judged. */
  errors: {
    proportional: ForecastErrors;
    forecast: ForecastErrors;
    placebo?: ForecastErrors;
    /** Of there being no difference in squared error between the forecast and proportional growth. */
    pValue: number;
  };
  finding: 'effect' | 'no-effect-found' | 'opposite-effect' | 'placebo-effect';
  /** The finding in words. */
  verdict: string;
}

export interface BacktestFigures extends BacktestComparison {
  by: 'zone' | 'counter';
  from: number;
  to: number;
  model: 'full' | 'paper';
  lanes: { forecast: LanesOpened; placebo: LanesOpened };
  /** How many zones or counters were not compared, by reason. */
  leftOut: Record<string, number>;
  assumptions: AssumptionRow[];
}

/** A zone or a counter. Changes are in cyclists, as `observed.change` is. */
export interface BacktestPlace {
  id: string;
  name: string;
  place: [lon: number, lat: number];
  before: number;
  after: number;
  commutersBefore?: number;
  commutersAfter?: number;
  forecast: number;
  placebo: number;
}

export interface ComparedPlace extends BacktestPlace {
  change: number;
  /** Its change if every place had grown by the same proportion. */
  proportional: number;
}

export interface BacktestReport {
  kind: 'backtest';
  figures: BacktestFigures;
  /** Rings and lines are longitude, latitude, longitude, … */
  places: (ComparedPlace & { rings: number[][] })[];
  lines: Record<'forecast' | 'placebo', number[][]>;
  validation?: ValidationReport;
  attribution: string;
}
