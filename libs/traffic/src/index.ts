export { assign, type Assignment } from './assign.js';
export { checkEquilibrium } from './check-equilibrium.js';
export { EquilibriumSolver } from './equilibrium.js';
export { numberLinks, numberTrips } from './numbering.js';
export { alternativeRoutes, routesAround, type RouteChoices } from './route-choices.js';
export { Sensitivity, type Derivatives } from './sensitivity.js';
export type { Demand, LinkCosts, OdPairs, DirectedGraph, Routes, Solution } from './problem.js';
export { solveStochastic, type RouteLogit } from './stochastic.js';
export {
  congestionFeatures,
  drivingCosts,
  LEAST_SLOPE,
  minutesOn,
  THETA_NAMES,
  type DrivingCosts,
} from './driving-costs.js';
export { byArc, drivingNetwork, linkCosts, type DrivingNetwork } from './driving-network.js';
