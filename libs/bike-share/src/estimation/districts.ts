import type { Zone } from '@modeshare/city';
import { isInside, PointIndex } from '@modeshare/network';
import type { Station } from '../inputs.js';

/** Each station's district: the one that holds it, else the nearest. With none, all are in one. */
export function districtsOf(stations: Station[], districts: Zone[] = []): Int32Array {
  if (districts.length === 0) return new Int32Array(stations.length);
  const centres = new PointIndex(districts.map(({ centre }) => centre));
  return Int32Array.from(stations, ({ place }) => {
    const byDistance = centres.near(place, Infinity, 30);
    return byDistance.find((d) => isInside(place, districts[d].rings)) ?? byDistance[0];
  });
}
