export { asTrafficModel } from './as-traffic-model.js';
export { checkOverrides, type Overrides } from './assumptions.js';
export { evaluate, type Evaluation } from './effects/evaluate.js';
export { matchLanes, type DrawnLine } from './match-lanes.js';
export { buildModel, type City, type Model } from './model/model.js';
export { chooseLanes, type Choice, type Limits } from './search/choose-lanes.js';
export { findCorridors, type Corridor } from './search/corridors.js';
export { Simulator, type Outcome } from './simulator.js';
