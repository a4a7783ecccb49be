import { bearingOf, distanceM, planeAround, PointIndex, type LonLat } from '@modeshare/network';
import type { Settings } from '../settings.js';
import { cellsAround } from '../space/geography.js';

const SPACING_M = 100;

/**
 * Where a station might be suggested: on a grid, within walking distance of one of today's but not beside it, and with
 * stations on every side. Beyond the system's edge the model knows of no coast or field.
 */
export function candidatesAround(stations: LonLat[], { maxWalkM, siteSpacingM }: Settings): LonLat[] {
  const index = new PointIndex(stations);
  const toPlane = planeAround(stations[0]);
  const [lon, lat] = stations[0];
  const [east, north] = toPlane([lon + 1, lat + 1]);
  return cellsAround(stations.map(toPlane), { gridM: SPACING_M, maxWalkM })
    .map(([x, y]): LonLat => [lon + x / east, lat + y / north])
    .filter((place) => {
      const near = index.near(place, 2 * maxWalkM).map((s) => stations[s]);
      const bearings = near.map((station) => bearingOf(place, station)).sort((a, b) => a - b);
      const isSurrounded = bearings.every((bearing, k) => (bearings[k + 1] ?? bearings[0] + 360) - bearing < 180);
      return near.length > 0 && isSurrounded && distanceM(place, near[0]) >= siteSpacingM;
    });
}
