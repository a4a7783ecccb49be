// The criteria are those of the Department for Transport's TAG unit M3.1. Shares and errors are fractions.
import type { CycleValidation } from './cycling.js';

/** A modelled flow against a count. */
export interface FlowComparison {
  /** Vehicles in the peak hour. */
  modelled: number;
  geh: number;
  /** Within 100 vehicles of a count under 700, 15% of one up to 2,700, and 400 of one above. */
  meetsFlowCriterion: boolean;
}

/** All that was counted at one site, in the peak hour: both directions of a street, or all that enters a junction. */
export interface ValidatedSite extends FlowComparison {
  site: string;
  /** Its road's name, or else its street's. */
  name: string;
  place: [longitude: number, latitude: number];
  kind: 'link' | 'junction';
  /** The model was fitted to it, or it only tests the fit. */
  use: 'fit' | 'check';
  observed: number;
  /** By a fit that never saw this site. */
  crossValidated?: FlowComparison;
}

/** How well some sites are met. Guidance asks that `passing` be over 85%. */
export interface CountFit {
  sites: number;
  /** The shares with a GEH under 5, that meet the flow criterion, and that do either. */
  gehUnder5: number;
  withinFlowCriterion: number;
  passing: number;
  /** The share of the counts that pass with each direction judged alone. Absent where no site gives its directions apart. */
  passingByDirection?: number;
  medianGeh: number;
  /** All modelled flows over all counted ones. */
  totalRatio: number;
}

export interface ValidatedRoute {
  name: string;
  use: 'fit' | 'check';
  /** In minutes. */
  observed: number;
  modelled: number;
  /** Within 15% or a minute. */
  passes: boolean;
}

/** How well some timed routes are met. Guidance asks that `passing` be over 85%. */
export interface TimeFit {
  routes: number;
  passing: number;
  /** The mean relative error by drive; and that of free-flow times, scaled to the fitted routes. */
  error: number;
  baselineError: number;
}

/** What matrix estimation did to the vehicles of the peak hour. */
export interface MatrixChange {
  /** The weight of the penalty toward the prior, which cross-validation chose. */
  priorWeight: number;
  vehicles: { prior: number; estimated: number };
  meanTripKm: { prior: number; estimated: number };
  /** The share of the vehicles that are between other places than in the prior, once the two have one total. */
  movedShare: number;
  /** The last band has no upper end. */
  tripLengths: { fromKm: number; toKm?: number; prior: number; estimated: number }[];
}

export interface ValidationFigures {
  /** With no counts to fit to, all traffic but the OD file's is assumed. */
  traffic: 'assumed' | 'fitted';
  /** The fitted sites: by the model, before it was fitted, and each by a fit that never saw it. */
  fitted?: CountFit;
  prior?: CountFit;
  crossValidated?: CountFit;
  /** The sites of --check-counts. */
  checked?: CountFit;
  fittedTimes?: TimeFit;
  heldOutTimes?: TimeFit;
  matrix?: MatrixChange;
  /** Where cyclists were counted. */
  cycling?: CycleValidation;
}

export interface ValidationReport {
  figures: ValidationFigures;
  sites: ValidatedSite[];
  /** Those at which cyclists were counted. */
  cycleSites?: ValidatedSite[];
  routes: ValidatedRoute[];
  /** The main roads, for the map of errors. Each is longitude, latitude, longitude, … */
  roads: number[][];
  /** Credit that the map must show, or empty. */
  attribution: string;
}
