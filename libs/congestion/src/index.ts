export { regressionBaseline, treeBaseline } from './baselines.js';
export { fitErrors, timeError, type FitErrors } from './fit-errors.js';
export { covarianceAt, fitExactly } from './exact-fit.js';
export { fitWithDestinations } from './matrix-estimation.js';
export { fitByBlockDescent } from './paper/block-descent.js';
export { weightedSum, FIRST_BACKGROUND, FREE_FLOW } from './problem.js';
export type {
  SegmentWeights,
  CountedFlow,
  Fit,
  ObservedTime,
  Parameters,
  Problem,
  Segments,
  Specification,
  Unknown,
} from './problem.js';
export { bySegment, slopesOf, TrafficModel, type TrafficState } from './traffic-state.js';
