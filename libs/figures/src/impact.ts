import type { HeadlineFigures, IntervalFigures } from './estimates.js';

/** The mean effect over some opened units and periods, on the study's scale. */
export interface ImpactEffect extends IntervalFigures {
  /** How many pairs of a unit and a period it is the mean of. */
  observations: number;
}

export interface EventEffect extends ImpactEffect {
  /** The first and last periods since opening. Before it they are negative, and the figure should be near 0. */
  from: number;
  to: number;
  units: number;
}

export interface UnitEffect extends ImpactEffect {
  unit: string;
  opened: string;
}

/** Of the units that opened in one period. */
export interface CohortEffect extends ImpactEffect {
  opened: string;
  units: number;
}

/** Tests, on unopened rows alone, that the units which would open kept pace with the rest. */
export interface EarlierTrends {
  /** Of all together, by Bonferroni's rule. */
  pValue: number;
  /** The test does not reject that at 5%. */
  areParallel: boolean;
  tests: { name: string; statistic: number; degreesOfFreedom: number; pValue: number }[];
}

export type ImpactReason =
  | 'missing'
  | 'totals'
  | 'repeated'
  | 'conflicting'
  | 'zeroRuns'
  | 'partlyObserved'
  | 'opening'
  | 'closedAgain'
  | 'anticipation'
  | 'noWeather'
  | 'notPositive'
  | 'allZero'
  | 'noEarlierRows'
  | 'noComparison';

export interface ImpactFigures {
  /** The outcome's column. */
  outcome: string;
  /** An effect is in the outcome's unit for `level`, in natural logs for `log`, and a proportion for `count`. */
  scale: 'level' | 'log' | 'count';
  /** The mean over opened units and periods. */
  effect: HeadlineFigures;
  /** For logs and counts: the effect as a proportion, so that 0.1 is a tenth more. */
  proportional?: HeadlineFigures;
  /** For counts: the effect in the outcome's unit, for each opened row. */
  absolute?: IntervalFigures;
  /** The models that the range is over, with the fitted one first. */
  models: (IntervalFigures & { name: string })[];
  /** The model and its standard errors, in words. */
  model: string;
  errors: string;
  degreesOfFreedom: number;
  /** Absent where there are too few periods before the openings, or no standard errors. */
  earlierTrends?: EarlierTrends;
  events: EventEffect[];
  byCohort: CohortEffect[];
  byUnit: UnitEffect[];
  units: { opened: number; unopened: number };
  /** `length` is in words, such as "1 month". */
  periods: { first: string; last: string; length: string };
  observations: { opened: number; unopened: number };
  /** The rows used and those left out add up to the rows in the file. */
  rowsInFile: number;
  rowsUsed: number;
  leftOut: Partial<Record<ImpactReason, number>>;
}

export interface ImpactReport {
  kind: 'impact';
  figures: ImpactFigures;
  /** `leftOut`, with its reasons in words. */
  leftOut: { reason: string; rows: number }[];
}
