export { byRegression, byTree } from './baselines.js';
export { assess, timeError, type Assessment } from './fit-errors.js';
export { covarianceAt, fitExactly } from './exact-fit.js';
export { fitWithDestinations } from './matrix-estimation.js';
export { fitByBlockDescent } from './paper/block-descent.js';
export { along, FIRST_BACKGROUND, FREE_FLOW } from './problem.js';
export type {
  Along,
  CountedFlow,
  Fit,
  ObservedTime,
  Parameters,
  Problem,
  Segments,
  Specification,
  Unknown,
} from './problem.js';
export { bySegment, slopesOf, TrafficModel, type State } from './traffic-state.js';
