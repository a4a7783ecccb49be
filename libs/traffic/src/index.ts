export { adjoint, type Derivatives, type Weights } from './adjoint.js';
export { assign, type AssignOptions, type Assignment } from './assign.js';
export { checkEquilibrium, type EquilibriumErrors } from './check-equilibrium.js';
export { EquilibriumSolver } from './equilibrium.js';
export { numberLinks, numberTrips } from './numbering.js';
export type { Demand, LinkCosts, ModeChoice, Pairs, Roads, Routes, Solution, SolveOptions } from './problem.js';
