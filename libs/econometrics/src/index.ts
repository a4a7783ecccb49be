export { bootstrapDraw, checkBootstrap, MAX_DRAWS, MIN_DRAWS, type Draw } from './bootstrap/draw.js';
export { summariseDraws } from './bootstrap/summary.js';
export { checkWildBootstrap, WILD_DRAWS, wildBootstrap } from './bootstrap/wild.js';
export { combine, parseCombination, type Combination } from './inference/combination.js';
export { Projection, type Predictors } from './absorb/projection.js';
export { sumByLevel } from './absorb/terms.js';
export { Span } from './algebra/least-squares.js';
export { poissonMeans } from './counts/irls.js';
export { fitBinary } from './choice/binary.js';
export { fitConditionalLogit } from './choice/conditional-logit.js';
export { chiSquareTail, fTail, normalTail, tCritical, tTail } from './inference/distributions.js';
export { estimatesOf, isConverged, type Coefficient, type Estimates } from './inference/estimates.js';
export { INTERCEPT } from './linear/design.js';
export { fitG2sls } from './linear/g2sls.js';
export { fitGmm } from './linear/gmm.js';
export { WEAK_INSTRUMENT_F, type InstrumentTests } from './linear/instrument-tests.js';
export { fitLinear, type LinearFit } from './linear/linear.js';
export { PersistentErrors } from './linear/persistent-errors.js';
export { fitSpatial, type SpatialModel } from './linear/spatial.js';
export { factorOf, groupsOf, type Groups, type Factor } from './sample/factor.js';
export type { Frame } from './formula/frame.js';
export { fitRegression, modelOf, type RegressionFit } from './formula/regression.js';
export {
  columnsNeeded,
  ESTIMATORS,
  isSerial,
  parseRegression,
  VCOVS,
  type NeededColumns,
  type Regression,
  type Specification,
} from './formula/specification.js';
export type { Periods } from './panel/panel.js';
export { fitSparseBinary } from './sparse/binary.js';
export { fitSparseLinear, type SparseFit } from './sparse/linear.js';
export { Unit, type SparseModel } from './sparse/model.js';
export { fitSharesByGmm, type Parameter, type ShareFit } from './shares/gmm.js';
export { invertShares } from './shares/inversion.js';
export { LogitMixture } from './shares/logit-mixture.js';
export type { MomentData } from './shares/moments.js';
export { addScaled, dot } from './algebra/vectors.js';
export { confidenceInterval, deltaMethod, type Interval } from './inference/delta-method.js';
export { asProportion, spanOf, withRange } from './inference/ranges.js';
