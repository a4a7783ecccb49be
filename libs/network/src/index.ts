export {
  bearingOf,
  boxOf,
  cosineBetween,
  degreesApart,
  distanceM,
  isInBox,
  isInside,
  lineLengthM,
  planeAround,
  samplesInside,
  widened,
  type Box,
  type LonLat,
  type Point,
} from './geometry.js';
export { groupBy, membersOf, packGroups, type Groups } from './groups.js';
export { PointIndex } from './point-index.js';
export { pathSearchFor, type PathSearch } from './routing/hub-labels.js';
export { ShortestPaths } from './routing/shortest-paths.js';
export type { DirectedGraph } from './routing/roads.js';
export { simplify } from './simplify.js';
export { largestStrongComponent } from './strong-components.js';
export { transitSkims, WALK_M_A_MINUTE, type Timetable, type TransitSkim } from './routing/transit-skim.js';
export { ZoneFinder } from './zone-finder.js';
export { headOf, headsOf, streetOf, tailOf, type Arcs } from './arcs.js';
