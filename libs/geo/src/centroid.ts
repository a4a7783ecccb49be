import { planeAround, type LonLat } from '@modeshare/network';
import { roundDegrees } from './projection.js';
import type { Shape } from './shape.js';

/** The centre of a shape's area, whichever way its rings turn, or the mean of its points where it has no area. */
export function centroid({ kind, parts, holes }: Shape): LonLat {
  // Measured from a point of the shape, since products of whole longitudes would drown a small ring's area.
  const [lon0, lat0] = parts[0][0];
  let [weight, east, north] = [0, 0, 0];
  for (const ring of kind === 'area' ? parts : []) {
    let [area, x, y] = [0, 0, 0];
    ring.forEach(([lon, lat], i) => {
      const [nextLon, nextLat] = ring[(i + 1) % ring.length];
      const cross = (lon - lon0) * (nextLat - lat0) - (nextLon - lon0) * (lat - lat0);
      area += cross;
      x += (cross * (lon + nextLon - 2 * lon0)) / 3;
      y += (cross * (lat + nextLat - 2 * lat0)) / 3;
    });
    const sign = Math.sign(area) * (holes.includes(ring) ? -1 : 1);
    [weight, east, north] = [weight + sign * area, east + sign * x, north + sign * y];
  }
  if (weight < 1e-16) {
    [weight, east, north] = [0, 0, 0];
    for (const [lon, lat] of parts.flat()) [weight, east, north] = [weight + 1, east + lon - lon0, north + lat - lat0];
  }
  return [roundDegrees(lon0 + east / weight), roundDegrees(lat0 + north / weight)];
}

export function areaM2(ring: LonLat[]): number {
  const points = ring.map(planeAround(ring[0]));
  const twice = points.reduce((all, [x, y], i) => {
    const [nextX, nextY] = points[(i + 1) % points.length];
    return all + x * nextY - nextX * y;
  }, 0);
  return Math.abs(twice) / 2;
}
