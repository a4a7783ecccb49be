import type { AssumptionRow } from './estimates.js';

export interface Range {
  lower: number;
  upper: number;
}

/** Present values, in the appraisal's currency and price year. */
export interface PresentValues {
  /** Before optimism bias and discounting. */
  capitalCost: number;
  presentBenefits: number;
  presentCosts: number;
  netPresentValue: number;
  /** Absent where nothing is spent. */
  bcr?: number;
  bcrRange?: Range;
  /** By kind. They add up, and a harm is below 0. */
  benefits: Record<string, number>;
  costs: Record<string, number>;
}

/** One main assumption: the ratio at each end of its range, and the value that would bring the ratio to 1, if any would. */
export interface SwitchingValue extends AssumptionRow {
  low: number;
  high: number;
  bcrAtLow: number;
  bcrAtHigh: number;
  switchingValue?: number;
}

export type AppraisalMethod = 'model' | 'toolkit';

export interface Appraisal extends PresentValues {
  method: AppraisalMethod;
  currency: string;
  priceYear: number;
  openingYear: number;
  periodYears: number;
  /** Some of the works are at published rates, and not the user's. */
  hasPublishedCosts: boolean;
  /** Of the ranges, which are over the main assumptions together. */
  level: number;
  benefitRanges: Record<string, Range>;
  /** In words, for each kind of benefit and of cost. */
  meanings: Record<string, string>;
  switchingValues: SwitchingValue[];
  /** Present values, year by year. */
  years: { year: number; benefits: number; costs: number }[];
  values: AssumptionRow[];
}

export interface CyclistsBeforeAndAfter {
  cyclistsBefore: number;
  cyclistsAfter: number;
}

/** Cycling that the OD file does not have. Each is one way, on a day like the file's. */
export interface Purposes {
  school: CyclistsBeforeAndAfter & { trips: number };
  /** `factor` is the trips for each of the OD file's. */
  other: CyclistsBeforeAndAfter & { factor: number };
}

/** Cyclists among the OD file's trips under the Propensity to Cycle Tool's scenarios. They do not depend on the scheme. */
export interface Potential {
  governmentTarget: number;
  goDutch: number;
  ebike: number;
}

/** The same scheme in a year with more trips, or with e-bikes. Before and after are both of that year. */
export interface FutureYear extends CyclistsBeforeAndAfter {
  growth: number;
  ebikeShare: number;
  trips: number;
  worstDelay: number;
  totalDelay: number;
}

/** Reported collisions, by their worst injury. */
export type BySeverity = Record<'fatal' | 'serious' | 'slight', number>;

export interface CollisionCounts {
  collisions: BySeverity;
  casualties: number;
  /** Those with a bicycle in them, where the file says. */
  withCycles?: BySeverity;
}

/** The whole file, and what lies along the scheme. */
export interface CollisionFigures {
  years?: { first: number; last: number };
  withinM: number;
  inFile: CollisionCounts;
  along: CollisionCounts;
}

/** What a scheme is worth, and what lies beyond the OD file's trips today. */
export interface BusinessCase {
  /** Absent where the costs are in another currency than the values. */
  appraisal?: Appraisal;
  purposes?: Purposes;
  potential?: Potential;
  future?: FutureYear;
  collisions?: CollisionFigures;
}
