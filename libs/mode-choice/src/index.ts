export { shareOutCyclists, type RiddenPairs, type SharedOut } from './bike-share.js';
export type { ChoiceData, Pairs, Zones } from './data.js';
export type { ByCoefficient, Decision } from './decision.js';
export {
  estimateChoice,
  keepBorrowed,
  type ChoiceOptions,
  type ChoiceResult,
  type ModeChoiceFigures,
  type Specification,
} from './estimate.js';
export { FAMILIES, nameOf, type Family } from './instruments.js';
export type { Coefficient, Method } from './specification.js';
