import { bearingOf, distanceM, PointIndex, type LonLat } from '@modeshare/network';
import type { Settings } from '../settings.js';
import { cellsAround, planeFor } from '../space/geography.js';

const SPACING_M = 100;

/**
 * Where a station might be suggested: on a grid, within walking distance of one of today's but not beside it, and with
 * stations on every side. Beyond the system's edge the model knows of no coast or field.
 */
export function candidatesAround(stations: LonLat[], { maxWalkM, siteSpacingM }: Settings): LonLat[] {
  const { toPlane, toPlace } = planeFor(stations);
  const index = new PointIndex(stations, toPlace([0, 0]));
  return cellsAround(stations.map(toPlane), { gridM: SPACING_M, maxWalkM })
    .map(toPlace)
    .filter((place) => {
      const near = index.near(place, 2 * maxWalkM).map((s) => stations[s]);
      const bearings = near.map((station) => bearingOf(place, station)).sort((a, b) => a - b);
      const isSurrounded = bearings.every((bearing, k) => (bearings[k + 1] ?? bearings[0] + 360) - bearing < 180);
      return near.length > 0 && isSurrounded && distanceM(place, near[0]) >= siteSpacingM;
    });
}
