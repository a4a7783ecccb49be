export { bearingOf, distanceM, isInside, lineLengthM, planeAround, type LonLat, type Point } from './geometry.js';
export { groupBy, membersOf, packGroups, type Groups } from './groups.js';
export type { LinkTable } from './link-table.js';
export { matchCounts } from './matching/counts.js';
export { matchDrives } from './matching/drives.js';
export type { Count, Match, OnArcs, TimedDrive, WidthTable } from './observations.js';
export { PointIndex } from './point-index.js';
export { CheapestRoutes } from './routing/cheapest-routes.js';
export type { Roads } from './routing/roads.js';
export { simplify, type Simplified } from './simplify.js';
export { arcsFor, headOf, lengthOf, splitIntoStreets, streetOf, tailOf } from './street-map.js';
export type { Arcs, Street, StreetMap } from './street-map.js';
export { NO_STATUS, NOT_RENTING } from './stations.js';
export type { Place, Residents, Station, StationChange, StationTrips, StatusHistory, Weather } from './stations.js';
export { strokes } from './strokes.js';
export { largestStrongPart } from './strong-parts.js';
export type { DrawnLine, Elevations, ExistingLane, Rides, Traits, ZoneAttributes, ZoneTraits } from './surroundings.js';
export { selectTrips, sumPairs, type TripTable } from './trip-table.js';
export { nestedIds, respeltIds, rowsOfZoneIds, tripsOfZones } from './zone-ids.js';
export { ROAD_CLASSES, type Direction, type RoadClass, type Way } from './way.js';
export type { Zone } from './zone.js';
export { COPIED, LEAD_MINUTES, MEASURES, TAXI, WEEK_MINUTES, weekOf, weekStart } from './ride-records.js';
export type { Measure, RecordAccount, RecordKind, RideRecords, RideService, ServiceAccount } from './ride-records.js';
export type { RideZone, ZoneTable } from './ride-records.js';
export { transitMinutes, WALK_M_A_MINUTE, type Timetable, type TransitTimes } from './routing/timetable.js';
export { ZoneFinder } from './zone-finder.js';
export {
  monthName,
  type CountPanel,
  type FuelRoute,
  type ChosenSeries,
  type MonthlySeries,
  type Stayers,
} from './monthly.js';
export {
  DAYS_A_YEAR,
  firstDayOf,
  mondayOf,
  PERIOD_UNITS,
  periodOf,
  weekdayOf,
  type Period,
  type PeriodUnit,
} from './periods.js';
export {
  inBlock,
  SURGE_TRIPS,
  type Beliefs,
  type LearnedQuality,
  type NamedColumn,
  type PricePanel,
  type Published,
  type Sales,
} from './prices.js';
export { blockOfEachHour } from './week-hours.js';
export { namesZones, tripsAtNodes, type ZoneNode } from './zone-nodes.js';
