export { routeGradients } from './gradients.js';
export { coverageBy, coveredLengths, findDirectRoutes, type DirectRoutes } from './direct-routes.js';
export { costsAsInPaper, cyclingCosts, perceive, type CyclingCosts, type Perceived } from './costs.js';
export { motorTraffic, twoWayVehicles, wholeOf, type MotorTraffic } from './motor-traffic.js';
export {
  chooseRoutes,
  cyclistsByArc,
  minutesSaved,
  routeChoice,
  type RouteChoice,
  type Tastes,
} from './route-choice.js';
export { RouteFinder } from './route-finder.js';
export { generateRoutes, MOST_OPENED, withBestRoutes, withOpenedRoutes } from './route-generation.js';
export {
  arcLengthsM,
  costAlong,
  leastOfRoutes,
  onlyRoutes,
  overParts,
  routeCosts,
  routesOfJourney,
  type RouteSet,
} from './route-set.js';
export { LOW_STRESS, lowStressJourneys, stressfulTurns, trafficStress, worstStress, type Stress } from './stress.js';
export { turnsOf, type Turns } from './turns.js';
export { fitTastes, siteFlows, type FittedTastes } from './fit-tastes.js';
export { ebikeUtility, propensityToCycle, schoolShare, type Scenario } from './propensity.js';
