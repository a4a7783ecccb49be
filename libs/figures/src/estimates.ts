/** A figure that is undefined, such as t in a perfect fit, is NaN, which JSON writes as null. */
export interface CoefficientFigures {
  estimate: number;
  stdError: number;
  /** t or z. */
  statistic: number;
  pValue: number;
  /** The 95% confidence interval. */
  lower: number;
  upper: number;
}

/** With its 95% interval. */
export type IntervalFigures = Pick<CoefficientFigures, 'estimate' | 'stdError' | 'lower' | 'upper'>;

/** A headline figure. Its interval is of sampling, and of any borrowed coefficient's error. */
export interface HeadlineFigures extends IntervalFigures {
  /** From the lowest interval to the highest, as the assumptions that the data cannot settle are varied. */
  range?: RangeFigures;
}

export interface RangeFigures {
  lower: number;
  upper: number;
  /** What was varied, each with its values in words. */
  over: string[];
}

export interface TestFigures {
  label: string;
  /** What a small p-value, or a large statistic, speaks against. */
  hypothesis: string;
  statistic: number;
  df1?: number;
  df2?: number;
  pValue?: number;
}

export interface BootstrapFigures {
  /** Those asked for. The figures are from those that did not fail. */
  draws: number;
  failed: number;
  /** What was drawn, such as "rows" or "clusters of route". */
  resampled: string;
  /** With the 95% percentile interval. */
  coefficients: Record<string, Pick<CoefficientFigures, 'stdError' | 'lower' | 'upper'>>;
}

/** The test of 0, and the values that it does not reject at 5%. An end that does not exist is NaN. */
export type WildTestFigures = Pick<CoefficientFigures, 'pValue' | 'lower' | 'upper'>;

export interface WildBootstrapFigures {
  draws: number;
  weights: 'Rademacher' | 'Webb';
  /** Every pattern of weights was used once, so the seed plays no part. */
  enumerated: boolean;
  coefficients: Record<string, WildTestFigures>;
  combinations: Record<string, WildTestFigures>;
}

export interface RegressFigures {
  formula: string;
  estimator: string;
  /** The estimator in words, such as "Two-stage least squares". */
  method: string;
  outcome: string;
  weights?: string;
  offset?: string;
  /** The rows used. */
  n: number;
  coefficients: Record<string, CoefficientFigures>;
  vcov: string;
  /** The standard errors in words. */
  errors: string;
  /** Of Newey–West or Driscoll–Kraay errors. */
  lags?: number;
  /** Of the t statistics. Absent where they are z statistics. */
  degreesOfFreedom?: number;
  /** False where the figures are not those of the best fit. */
  converged: boolean;
  effects: { name: string; levels: number }[];
  clusters: { name: string; levels: number }[];
  /** With `n`, the rows left out add up to these. */
  rowsInFile: number;
  leftOut: {
    missing: number;
    zeroWeight: number;
    singletons: number;
    /** Of a Poisson model: rows in levels whose outcomes are all 0, and other zeros that it predicts exactly. */
    allZero?: number;
    separated?: number;
    collinear: string[];
  };
  /** Measures of fit, by keys such as `r2`. */
  statistics: Record<string, { label: string; value: number }>;
  /** By keys such as `sargan` and `firstStageF:price`. */
  tests: Record<string, TestFigures>;
  /** By endogenous regressor. */
  firstStages: Record<string, Record<string, CoefficientFigures>>;
  /** Of a probit or logit: the mean slope of the probability in each regressor. */
  marginalEffects?: Record<string, number>;
  /** Linear combinations of the coefficients, each under its own text. */
  combinations?: Record<string, CoefficientFigures>;
  bootstrap?: BootstrapFigures;
  wildBootstrap?: WildBootstrapFigures;
}

export interface RegressReport {
  kind: 'regress';
  figures: RegressFigures;
}

export interface AssumptionRow {
  /** As given to `--assume`. */
  name: string;
  value: number;
  unit: string;
  meaning: string;
  /** Where the value comes from: a default, borrowed from a named paper, estimated here, or set by the user. */
  source: string;
  /** Of one that was estimated. */
  stdError?: number;
}
