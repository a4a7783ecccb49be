export { ASSUMPTIONS, assumptionsOf } from './assumptions.js';
export { estimateLearning } from './estimate.js';
