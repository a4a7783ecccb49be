export type { LinkTable } from './streets/link-table.js';
export { matchBusRoutes, type BusRoute, type MatchedBusRoute } from './matching/bus-routes.js';
export { matchCounts } from './matching/counts.js';
export { matchCycleCounts } from './matching/cycle-counts.js';
export { matchDrives } from './matching/drives.js';
export type { Match, OnArcs, TimedDrive, TrafficCount } from './matching/observations.js';
export {
  arcsFor,
  arcsOf,
  facilityOf,
  replacedStreets,
  lengthOf,
  JUNCTION_CONTROLS,
  splitIntoStreets,
  type Junction,
  type JunctionControl,
  streetsNamed,
  type Street,
  type StreetMap,
} from './streets/street-map.js';
export { bearingFrom, strokes } from './streets/strokes.js';
export type { Correction, LineCorrection, PointCorrection, StreetValues } from './streets/corrections/correction.js';
export { JUNCTION_SPAN_M } from './streets/corrections/junction-control.js';
export { isDrivable, MapEditor } from './streets/corrections/map-editor.js';
export { isRing } from './streets/corrections/missing-street.js';
export { withCorrections } from './streets/corrections/with-corrections.js';
export { shareLanes } from './streets/share-lanes.js';
export { withTrafficSigns, type TrafficSign } from './streets/traffic-signs.js';
export { withTurnRestrictions, type TurnRestriction } from './streets/turn-restrictions.js';
export { selectTrips, sumPairs, type TripTable } from './trips/trip-table.js';
export {
  betterFacility,
  FACILITIES,
  ROAD_CLASSES,
  withFacilities,
  type Facility,
  type Direction,
  type DrivingSide,
  type EachWay,
  type RoadClass,
  type Way,
} from './streets/way.js';
export { nestedIds, respeltIds, rowsOfZoneIds } from './zones/zone-ids.js';
export { namesZones, tripsAtNodes, type ZoneNode } from './zones/zone-nodes.js';
export type { CityZone, Traits, Zone, ZoneAttributes, ZoneTraits } from './zones/zone.js';
export type { City } from './city.js';
export type { Gateway } from './zones/gateways.js';
export { DETOUR } from './zones/outside-zones.js';
export {
  applyEdit,
  applyScheme,
  builtEdits,
  isBuiltEdit,
  editedStreets,
  editsOf,
  keyOfEdit,
  mergeSchemes,
  schemeLengthM,
  tracksOn,
  TREATMENTS,
  type Edit,
  type Scheme,
  type Treatment,
} from './scheme.js';
export { Terrain, type Elevations, type HeightGrid, type SpotHeights } from './streets/elevations.js';
export { meanGradient, withGradients } from './streets/gradients.js';
export { crossingAt } from './schemes/crossings.js';
export { middleOf, schemeFeatures, type SchemeFeature } from './schemes/features.js';
export {
  hasTreatments,
  placeName,
  type SchemeLayer,
  type SpeedLimitArea,
  type TreatedLine,
  type TreatedPoint,
} from './schemes/layer.js';
export { newPaths } from './schemes/new-paths.js';
export { fitOf, KEPT, roomFor, type Fit } from './schemes/fitting.js';
export { sidesWithout, type Room } from './schemes/street-edits.js';
export { withBarriers, withBollardsClosed, type Barrier } from './streets/barriers.js';
export { withLooseFerries } from './streets/ferries.js';
export type { ExistingLane, LaneKind } from './streets/existing-lanes.js';
export { laneMatcher, type LaterLane } from './streets/later-lanes.js';
export {
  directionsOf,
  drivingWidthM,
  isBusy,
  hasCycleFacility,
  isLeftNarrow,
  isLeftNarrowForBuses,
  isMainRoad,
  keepsLeastWidth,
  laneObstacle,
  namesByClass,
  lanesFor,
  LEAST_LANE_M,
  widthShare,
  type MotorClass,
  type RoadSpace,
} from './streets/road-space.js';
export { SHORT_GAP_M, stretchesAlong, type Stretch } from './streets/stretches.js';
export {
  drawnOver,
  lineMatcher,
  SNAP_DISTANCE_M,
  streetMatcher,
  withoutScraps,
  type Alongside,
  type Overlay,
  type DrawnLine,
} from './streets/match-drawn-lines.js';
export type { WidthTable } from './streets/widths.js';
export { withBikeShareCyclists, type Rides } from './trips/bike-share-cyclists.js';
export { totalsByReason, type DesireLine } from './trips/desire-lines.js';
export { gravityModel } from './trips/gravity-model.js';
export { spreader } from './zones/spread.js';
export type { Ends } from './trips/cycling-ends.js';
export { totalsByPair, type Journeys } from './trips/journeys.js';
export {
  attributeIn,
  groupingOf,
  journeysFrom,
  originOf,
  originZones,
  type Grouping,
  type ZoneGroup,
} from './zones/zone-groups.js';
export { buildCity, type CityInputs } from './build-city.js';
export { StreetIndex } from './matching/street-index.js';
export { armsOf, includesArc, mayDrive } from './streets/arms.js';
export { ACTIVITIES, PUPILS_A_SCHOOL, type Activity, type LandUse, type Population } from './activity/activity.js';
export { makeZones, originsOfZones, type PeopledZone } from './activity/make-zones.js';
export { studyArea } from './zones/study-area.js';
