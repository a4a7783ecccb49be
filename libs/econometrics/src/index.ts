export { bootstrapDraw, checkBootstrap, MAX_DRAWS, MIN_DRAWS, type Draw } from './bootstrap/draw.js';
export { summariseDraws, type Bootstrap } from './bootstrap/summary.js';
export { fitBinary, type BinaryFit, type BinaryModel, type BinaryOptions } from './choice/binary.js';
export {
  fitConditionalLogit,
  type ConditionalLogitFit,
  type ConditionalLogitModel,
} from './choice/conditional-logit.js';
export type { LikelihoodFit } from './choice/newton.js';
export type { Errors } from './inference/clustering.js';
export { chiSquareTail, fTail, normalTail, tCritical, tTail } from './inference/distributions.js';
export {
  estimatesOf,
  isConverged,
  type Coefficient,
  type Estimates,
  type Fit,
  type Test,
} from './inference/estimates.js';
export type { Collinear } from './linear/collinearity.js';
export { INTERCEPT, type Effect } from './linear/design.js';
export { fitG2sls, type RandomEffectsFit, type RandomEffectsModel } from './linear/g2sls.js';
export { fitGmm, type GmmFit, type GmmOptions } from './linear/gmm.js';
export { WEAK_BELOW, type FirstStage, type InstrumentTests } from './linear/instrument-tests.js';
export { fitLinear, type LinearFit, type LinearOptions } from './linear/linear.js';
export type { LinearModel } from './linear/system.js';
export { factorOf, type Factor } from './sample/factor.js';
export type { Columns, DroppedRows } from './sample/sample.js';
export type { Frame } from './formula/frame.js';
export {
  columnsNeeded,
  ESTIMATORS,
  fitRegression,
  parseRegression,
  VCOVS,
  type Regression,
  type RegressionFit,
  type Specification,
} from './formula/regression.js';
export { fitSparseBinary, type SparseBinaryFit } from './sparse/binary.js';
export { fitSparseLinear, type SparseFit } from './sparse/linear.js';
export { Unit, type SparseModel } from './sparse/model.js';
export { fitShares, type Parameter, type ShareFit } from './shares/gmm.js';
export { invertShares } from './shares/inversion.js';
export { Mixture } from './shares/mixture.js';
export type { MomentData } from './shares/moments.js';
export { addScaled } from './algebra/vectors.js';
