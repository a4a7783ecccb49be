export type * from './bike-share.js';
export type * from './calibration.js';
export type * from './estimates.js';
export type * from './report.js';
export type * from './ride-hail.js';
export type * from './ride-hail-demand.js';
export type * from './summary.js';
export type * from './fuel.js';
