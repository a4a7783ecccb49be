export { regressionBaseline, treeBaseline } from './baselines.js';
export { fitErrors, flowError, timeError, equilibriumError, type FitErrors } from './fit-errors.js';
export { covarianceAt, fitExactly, fitParameters } from './exact-fit.js';
export { fitWithDestinations } from './destinations.js';
export { linearPredictor } from './linear-predictor.js';
export { LEAST_COUNT_VARIANCE, estimateMatrix } from './matrix-estimation/estimate-matrix.js';
export { fitByBlockDescent } from './paper/block-descent.js';
export { weightedSum, FIRST_BACKGROUND, FREE_FLOW } from './problem.js';
export type {
  SegmentWeights,
  CountedFlow,
  CountTerm,
  Fit,
  ObservedTime,
  ParameterFit,
  Parameters,
  Problem,
  Segments,
  Specification,
  Unknown,
} from './problem.js';
export { bySegment, slopesOf, TrafficModel, type Predictions, type TrafficState } from './traffic-state.js';
export { compareFlows, countFit, meetsTimeCriterion } from './criteria.js';
