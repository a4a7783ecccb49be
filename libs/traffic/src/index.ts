export { assign, type Assignment } from './assign.js';
export { checkEquilibrium } from './check-equilibrium.js';
export { EquilibriumSolver } from './equilibrium.js';
export { numberLinks, numberTrips } from './numbering.js';
export { alternativeRoutes, routesAround, type RouteChoices, withSpareRoutes } from './route-choices.js';
export { Sensitivity, type Derivatives } from './sensitivity.js';
export type { Demand, LinkCosts, OdPairs, DirectedGraph, Routes, Solution } from './problem.js';
export { solveStochastic, type RouteLogit } from './stochastic.js';
export {
  closedMinutes,
  congestionFeatures,
  drivingCosts,
  LEAST_SLOPE,
  minutesOn,
  THETA_NAMES,
  type DrivingCosts,
} from './driving-costs.js';
export { junctionModel, type Approaches } from './junctions/approaches.js';
export {
  BACKGROUND_GROUPS,
  backgroundGroupOf,
  priorMatrix,
  withOtherTraffic,
  type OtherTraffic,
} from './other-traffic/prior-matrix.js';
export { BANNED_MINUTES } from './turns.js';
export {
  byArc,
  byLink,
  drivingNetwork,
  linkCosts,
  linkLengthsM,
  linkOfArcs,
  withArcs,
  type DrivingNetwork,
} from './driving-network.js';
export { loadedLike, shareWithinCapacity } from './route-flows.js';
export { capacitiesOf } from './capacity.js';
export { effectiveLanes } from './capacity.js';
export { FOR_QUEUES, FOR_SMOOTH_COSTS, type Tuning } from './tuning.js';
