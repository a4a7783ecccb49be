import type { BikeShareReport } from './figures-bike-share.js';
import type { CalibrateReport } from './figures-calibration.js';
import type { RegressReport } from './figures-estimates.js';
import type { FuelReport } from './figures-fuel.js';
import type { PlanReport } from './figures-plan.js';
import type { IndexReport } from './figures-price-index.js';
import type { RideHailReport } from './figures-ride-hail.js';
/** What a result was made from. */
export interface Provenance {
    version: string;
    /** The hash of each service's code. */
    code: Record<string, string>;
    seed: number;
    /** The study, without its inputs, in the API's names and units, less what is at its default. */
    settings: object;
    inputs: {
        role: string;
        name: string;
        sha256: string;
        dataset?: string;
        version?: number;
    }[];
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
    body: PlanReport | AssignReport | CalibrateReport | RegressReport | BikeShareReport | RideHailReport | FuelReport | IndexReport;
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
export interface AssignFigures {
    relativeGap: number;
    /** Beckmann's. */
    objective: number;
    converged: boolean;
    rounds: number;
    /** Flow × cost, over all links. */
    totalCost: number;
    trips: {
        inFile: number;
        assigned: number;
        withinZone: number;
        unserved: number;
        unknownZone: number;
    };
}
export interface AssignReport {
    kind: 'assign';
    figures: AssignFigures;
    links: number;
    gapByRound: number[];
    /** The links on which congestion costs most in all, worst first. */
    mostCongested: {
        from: string;
        to: string;
        flow: number;
        cost: number;
        freeFlowCost: number;
    }[];
}
