import type { AssignSummary, BikeShareSummary, CalibrateSummary, FuelSummary, IndexSummary, PlanSummary, RegressSummary, RideHailSummary } from './figures-summary.js';
import type { Study } from './client-generated-study.js';
export type { Study };
export interface Connection {
    /** As for `--server`: a URL, or HOST:PORT. */
    server: string;
    token: string;
    /** Certificates to trust, in PEM, in place of the system's. */
    ca?: string;
    /** Ends the call, and cancels any run that it started. */
    signal?: AbortSignal;
}
interface Summaries {
    plan: PlanSummary;
    evaluate: PlanSummary;
    calibrate: CalibrateSummary;
    assign: AssignSummary;
    regress: RegressSummary;
    bikeshare: BikeShareSummary;
    ridehail: RideHailSummary;
    fuel: FuelSummary;
    index: IndexSummary;
}
export interface Results<Kind extends Study['study'] = Study['study']> {
    /** summary.json, whose `study` says which keys it has. */
    summary: {
        [One in Kind]: Summaries[One] & {
            study: One;
        };
    }[Kind];
    /** What the study's command would write, by name. */
    files: Map<string, Uint8Array>;
}
/** Sends a study's files, runs it once, and waits for its results. */
export declare function runStudy<Kind extends Study['study']>(connection: Connection, study: Study & {
    study: Kind;
}): Promise<Results<Kind>>;
/** The results of a run, by its id; or of a registered study's latest good run, by the study's name. */
export declare function readResults(connection: Connection, run: string): Promise<Results>;
