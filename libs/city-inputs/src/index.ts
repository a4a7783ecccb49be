export { readBoundary } from './boundary.js';
export { readBusRoutes } from './bus-routes.js';
export { COLLISION_ROLES, readCollisions } from './collisions.js';
export { countsOf, describeCounts, readCounts } from './counts.js';
export { LANE_YEAR_ROLES, readDatedLanes } from './dated-lanes.js';
export { describeWays } from './describe-ways.js';
export { ELEVATION_ROLES, readElevations } from './elevations.js';
export { EXISTING_LANE_ROLES, existingLanesOf, headerOfKinds, readExistingLanes } from './existing-lanes.js';
export { readLandUse } from './land-use.js';
export { drawnLinesOf, LINE_ROLES, readLines } from './lines.js';
export { LINK_ROLES, LINK_SIDE_ROLES, namesLinks, readLinks, trafficModelOf } from './links.js';
export { OBSERVED_CYCLING_ROLES, readObservedCycling } from './observed-cycling.js';
export { COUNT_ROLES } from './observed/count-roles.js';
export { OBSERVED_ROLES, observedKind, type ObservedKind } from './observed/kinds.js';
export { ROUTE_ROLES } from './observed/routes.js';
export { TIME_ROLES } from './observed/time-roles.js';
export { ORIGIN_ROLES, readOrigins, readZoneOrigins } from './origins.js';
export { POPULATION_ROLES, readPopulation } from './population.js';
export { readRides, RIDE_END_ROLES, RIDE_ROLES } from './rides.js';
export { readSchools, SCHOOL_LIST_ROLES } from './schools.js';
export { readSchemeCosts, SCHEME_COST_ROLES } from './scheme-costs.js';
export { describeScheme, isScheme, readScheme, SCHEME_ROLES, schemeOf } from './scheme-layer.js';
export { OTHER_ROLES, STREET_ROLES } from './street-properties.js';
export { STREET_UNIT_ROLES } from './street-units.js';
export { describeControls, readStreets, streetMapOf } from './streets.js';
export { inspectSurroundings, SURROUNDINGS_ROLES, surroundingsKind, type SurroundingsKind } from './surroundings.js';
export { readTimes, timesOf } from './times.js';
export { readTransitTimes, requiredTimetable } from './transit-times.js';
export { namesAmounts } from './trip-list.js';
export { findMatrix } from './trip-matrix.js';
export {
  NOT_TRIPS_ROLES,
  OTHER_MODE_ROLES,
  SHARED_RIDE_ROLES,
  TRANSIT_ROLES,
  TRIP_CATEGORY_ROLES,
  TRIP_ROLES,
} from './trip-roles.js';
export { describeTrips, namesPairs, readTrips, tripsOf } from './trips.js';
export { readValues, VALUE_ROLES } from './values.js';
export { networkOf, readWays } from './ways.js';
export { readWidths, widthsOf } from './widths.js';
export { readZoneAttributes } from './zone-attributes.js';
export { readZoneTraits, TRAIT_ROLES } from './zone-traits.js';
export { IDENTITY_ROLES, readZones, ZONE_ROLES, zonesOf } from './zones.js';
