export type { ChoiceData, ChoicePairs, ChoiceZones } from './data.js';
export type { ByCoefficient, Decision } from './decision.js';
export {
  estimateChoice,
  keepBorrowed,
  type ChoiceOptions,
  type ChoiceResult,
  type ModeChoiceFigures,
  type Specification,
} from './estimate.js';
export { INSTRUMENT_FAMILIES, familyName, type InstrumentFamily } from './instruments.js';
export type { Coefficient, Method } from './specification.js';
export { logitShares, type ByMode } from './logit.js';
export { describeZones } from './zone-traits.js';
export { pivotOnObserved, type Utilities } from './pivot.js';
