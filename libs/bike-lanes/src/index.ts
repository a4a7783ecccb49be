export { asTrafficModel } from './model/as-traffic-model.js';
export { checkOverrides, CHICAGO_INSTRUMENTS, listAssumptions } from './model/assumptions.js';
export type { Candidates, PlanOptions } from './problem/candidates.js';
export { findCandidates } from './problem/find-candidates.js';
export {
  bestWithin,
  keepsCaps,
  keepsLimits,
  planForReport,
  planOf,
  type Plan,
  type Limits,
  type DesignProblem,
  type Objective,
} from './problem/plan.js';
export { withRerouting, withStochasticAssignment } from './robustness/behaviour.js';
export { overlapShare, summariseDraws, type MeasuredScheme } from './robustness/draws.js';
export { withVariation, type Variation } from './robustness/variation.js';
export { evaluate, type Evaluation } from './evaluation/evaluate.js';
export { leaveOneOut, type SolvedScheme } from './evaluation/leave-one-out.js';
export { listedLanes, matchLayer } from './problem/match-scheme.js';
export { gapsOf, type Model } from './model/model.js';
export { milpRoutes, solveMilp } from './milp/solve.js';
export { benchmarksFor } from './search/benchmarks.js';
export { upperBound } from './bound/upper-bound.js';
export { chooseLanes, unspentBudget } from './search/choose-lanes.js';
export { drawSample, sampleSize } from './search/draw-sample.js';
export { joinSamples, type Sample } from './search/sample.js';
export { programmeOf, type Programme } from './routes/programme.js';
export { withEffects } from './routes/route-effects.js';
export { Simulator, simulatorOf, type Outcome } from './model/simulator.js';
export {
  exactAttempts,
  fitCongestion,
  paperAttempts,
  type Attempt,
  type FittedAttempt,
} from './calibration/attempts.js';
export type { Calibration } from './calibration/conclude.js';
export { concludeCongestion } from './calibration/judge-attempts.js';
export {
  concludeTraffic,
  crossValidationFolds,
  fitTraffic,
  type TrafficFit,
} from './calibration/routed/fit-traffic.js';
export type { Estimates } from './model/estimates.js';
export { estimateModeChoice } from './calibration/mode-choice.js';
export { placeObservations, type Observations } from './calibration/observations.js';
export { buildModel, type ModelInputs } from './model/build-model.js';
export { withCommitted, withRoomFor } from './model/committed.js';
export { withChoiceEstimates } from './model/pivot.js';
export { wholeStreets } from './evaluation/tables.js';
export { fitCycleCounts, type CycleFit } from './calibration/cycle-counts.js';
export { validate } from './calibration/validate.js';
export type { Preset } from './model/preset.js';
export { isOfCosts, isOfRoutes, isOfWorks } from './model/design-assumptions.js';
export { editCosts, IN_METRES, type Prices } from './design/costs.js';
export { busHoursLost } from './evaluation/buses.js';
export { carKmSaved } from './evaluation/figures.js';
export { worthOfPerceived } from './model/cyclists.js';
export { potentialCyclists, ridesOf } from './routes/potential.js';
export { assumedOfTrips } from './model/mode-shares.js';
