export { effectsOf, figuresOf, pointEffectsOf, type Effects } from './effects/effects.js';
export { casesOf, hasFigures, marketAtThreshold, withRanges, type Case, type Row } from './effects/range.js';
export type { StationResult } from './effects/stations.js';
export { BAND_M } from './effects/walks.js';
export { estimate, type Estimation } from './estimate.js';
export type { Fit } from './fit.js';
export { ENOUGH_DAYS } from './history/notices.js';
export { byHourOf } from './history/usage.js';
export type { Hours } from './operations/hours.js';
export { moveNotices, rebalancingMoves } from './operations/rebalancing.js';
export * as parts from './parts.js';
export { assumptionsFor, DEFAULTS, settingsOf, type Settings, type System } from './settings.js';
export { evaluateChanges, suggestSites } from './siting/siting.js';
export { marketVariants, robustnessVariants, thresholdVariants } from './variants.js';
export {
  MANY,
  MOST_DOCKS,
  NO_STATUS,
  NOT_RENTING,
  type Place,
  type Residents,
  type Station,
  type StationChange,
  type StationTrips,
  type StatusHistory,
  type Weather,
} from './inputs.js';
