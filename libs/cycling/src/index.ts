export { routeGradients } from './gradients.js';
export { coverageBy, cyclistsByStreet, findCyclingRoutes, type CyclingRoutes } from './routes.js';
export { cyclingCosts, type CyclingCosts } from './costs.js';
