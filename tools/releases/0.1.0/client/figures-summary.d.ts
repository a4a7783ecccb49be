import type { BikeShareFigures } from './figures-bike-share.js';
import type { CalibrationFigures } from './figures-calibration.js';
import type { RegressFigures } from './figures-estimates.js';
import type { PlanCase, PlanOutline } from './figures-plan-case.js';
import type { CorridorRow, PlanFigures, PlanLimits, WhoGains } from './figures-plan.js';
import type { AssignFigures, AssumptionRow, Provenance, ScenarioResult } from './figures-report.js';
import type { FuelFigures } from './figures-fuel.js';
import type { IndexFigures } from './figures-price-index.js';
import type { RideHailFigures } from './figures-ride-hail.js';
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
        jobs: {
            step: string;
            id: string;
            reused: boolean;
            seconds: number;
        }[];
        /** The jobs of large fan-outs, counted. */
        batches: {
            step: string;
            jobs: number;
            reused: number;
            seconds: number;
        }[];
    };
}
/** A summary's plans have no list of streets, and a cost only where the budget is money. */
type Summarised<T> = T extends PlanOutline ? Omit<T, 'lanes' | 'cost'> & {
    cost?: number;
} : {
    [Key in keyof T]: Summarised<T[Key]>;
};
export interface PlanSummary extends Summary, PlanFigures, Partial<PlanLimits>, Partial<CalibrationFigures>, Summarised<PlanCase> {
    whoGains: WhoGains;
    corridors: CorridorRow[];
    assumptions: AssumptionRow[];
}
export interface CalibrateSummary extends Summary, CalibrationFigures {
    assumptions: AssumptionRow[];
}
export interface AssignSummary extends Summary, AssignFigures {
}
export interface RegressSummary extends Summary, RegressFigures {
}
export interface BikeShareSummary extends Summary, BikeShareFigures {
}
export interface RideHailSummary extends Summary, RideHailFigures {
}
export interface FuelSummary extends Summary, FuelFigures {
}
export interface IndexSummary extends Summary, IndexFigures {
}
export {};
