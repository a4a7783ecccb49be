/** The estimator's parts, for simulations that make their own observations. */
export { momentsOf } from './estimation/moment-conditions.js';
export { fitGmm, type Invertible, type Point } from './estimation/gmm.js';
export { modelInstruments } from './estimation/instruments.js';
export { Inversion } from './estimation/inversion.js';
export type { Observation } from './estimation/observations.js';
export { startOf } from './estimation/start.js';
export { densityOf } from './space/density.js';
export { geographyOf } from './space/geography.js';
export { walkingTerms } from './space/walking.js';
