export { distanceM, lineLengthM, type LonLat } from './geometry.js';
export type { LinkTable } from './link-table.js';
export type { TripTable } from './trip-table.js';
export { ROAD_CLASSES, type Direction, type RoadClass, type Way } from './way.js';
export type { Zone } from './zone.js';
