import type { BacktestReport } from './backtest.js';
import type { BikeShareReport } from './bike-share.js';
import type { CalibrateReport } from './calibration.js';
import type { RegressReport } from './estimates.js';
import type { FuelReport } from './fuel.js';
import type { ImpactReport } from './impact.js';
import type { PlanReport } from './plan.js';
import type { IndexReport } from './price-index.js';
import type { RideHailReport } from './ride-hail.js';

/** What a result was made from. */
export interface Provenance {
  version: string;
  /** The hash of each service's code. */
  code: Record<string, string>;
  seed: number;
  /** The study, without its inputs, in the API's names and units, less what is at its default. */
  settings: object;
  inputs: { role: string; name: string; sha256: string; dataset?: string; version?: number }[];
}

export interface ScenarioResult {
  name: string;
  headline: Record<string, number>;
  /** Those that the study itself does not have. */
  warnings: string[];
}

/** What `report.html` is drawn from. Every string may be a user's own text. */
export interface Report extends Provenance {
  /** The run was on a generated city, not a real one. */
  generated: boolean;
  warnings: string[];
  notes: string[];
  headline: Record<string, number>;
  scenarios: ScenarioResult[];
  body:
    | PlanReport
    | AssignReport
    | CalibrateReport
    | BacktestReport
    | ImpactReport
    | RegressReport
    | BikeShareReport
    | RideHailReport
    | FuelReport
    | IndexReport;
}

export interface AssignFigures {
  relativeGap: number;
  /** Beckmann's. */
  objective: number;
  converged: boolean;
  rounds: number;
  /** Flow × cost, over all links. */
  totalCost: number;
  trips: { inFile: number; assigned: number; withinZone: number; unserved: number; unknownZone: number };
}

export interface AssignReport {
  kind: 'assign';
  figures: AssignFigures;
  links: number;
  gapByRound: number[];
  /** The links on which congestion costs most in all, worst first. */
  mostCongested: { from: string; to: string; flow: number; cost: number; freeFlowCost: number }[];
}
