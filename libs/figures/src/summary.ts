import type { BacktestFigures } from './backtest.js';
import type { BikeShareFigures } from './bike-share.js';
import type { CalibrationFigures } from './calibration.js';
import type { AssumptionRow, RegressFigures } from './estimates.js';
import type { FuelFigures } from './fuel.js';
import type { ImpactFigures } from './impact.js';
import type { PlanCase, PlanOutline } from './plan-case.js';
import type { BusRouteRow, CorridorRow, Diversion, PlanFigures, PlanLimits, WhoGains } from './plan.js';
import type { IndexFigures } from './price-index.js';
import type { AssignFigures, Provenance, ScenarioResult } from './report.js';
import type { RideHailFigures } from './ride-hail.js';
import type { RouteRow } from './routes.js';
import type { ValidationFigures } from './validation.js';

/** What every `summary.json` holds, beside its study's own figures. */
export interface Summary {
  study: string;
  /** The run was on a generated city, not a real one. */
  generated: boolean;
  warnings: string[];
  notes: string[];
  /** Computing, without start-up and reading. A reused job counts with the time that it took when it ran. */
  solveSeconds: number;
  scenarios: ScenarioResult[];
  run: Provenance & {
    id: string;
    jobs: { step: string; id: string; reused: boolean; seconds: number }[];
    /** The jobs of large fan-outs, counted. */
    batches: { step: string; jobs: number; reused: number; seconds: number }[];
  };
}

/** A summary's plans have no list of streets, and a cost only where the budget is money. */
type Summarised<T> = T extends PlanOutline
  ? Omit<T, 'lanes' | 'cost'> & { cost?: number }
  : { [Key in keyof T]: Summarised<T[Key]> };

export interface PlanSummary
  extends Summary, PlanFigures, Partial<PlanLimits>, Partial<CalibrationFigures>, Summarised<PlanCase> {
  whoGains: WhoGains;
  corridors: CorridorRow[];
  assumptions: AssumptionRow[];
  /** The results of release 0.1.0 have neither of these. */
  validation?: ValidationFigures;
  diversion?: Diversion;
  buses?: BusRouteRow[];
  /** Of `plan`. */
  routes?: RouteRow[];
}

export interface CalibrateSummary extends Summary, CalibrationFigures {
  assumptions: AssumptionRow[];
  validation?: ValidationFigures;
}

export interface BacktestSummary extends Summary, BacktestFigures {
  /** Of the traffic and the cyclists of the earlier year, where there are counts or times. */
  validation?: ValidationFigures;
}

export interface ImpactSummary extends Summary, ImpactFigures {}

export interface AssignSummary extends Summary, AssignFigures {}

export interface RegressSummary extends Summary, RegressFigures {}

export interface BikeShareSummary extends Summary, BikeShareFigures {}

export interface RideHailSummary extends Summary, RideHailFigures {}

export interface FuelSummary extends Summary, FuelFigures {}

export interface IndexSummary extends Summary, IndexFigures {}
