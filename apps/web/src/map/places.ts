import type { MapStreets, PlanReport } from '@modeshare/contracts';

export type LonLat = [lon: number, lat: number];
export type Bounds = [west: number, south: number, east: number, north: number];
export interface Pixel {
  x: number;
  y: number;
}

export const METRES_PER_DEGREE = 111_195;

export function pointsOf(line: number[]): LonLat[] {
  return Array.from({ length: line.length / 2 }, (_, k) => [line[2 * k], line[2 * k + 1]]);
}

/** The length of a degree of longitude, as a fraction of one of latitude. */
export function eastScale(lat: number): number {
  return Math.cos((lat * Math.PI) / 180);
}

/** Around the whole scheme, or failing that the whole network. */
export function boundsOf({ streets: { line, lane }, works = [], routes = [] }: PlanReport): Bounds {
  if (line.length === 0) return [-1, -1, 1, 1];
  const all = [...line.filter((_, street) => lane[street] === 'new'), ...[...works, ...routes].map((one) => one.line)];
  return boundsAround((all.length > 0 ? all : line).flatMap(pointsOf));
}

/** Of one place or more. The margin is a share of their extent. */
export function boundsAround(places: LonLat[], margin = 0.08): Bounds {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [lon, lat] of places) {
    [west, east] = [Math.min(west, lon), Math.max(east, lon)];
    [south, north] = [Math.min(south, lat), Math.max(north, lat)];
  }
  // Enough of the streets around to tell where it is.
  const context = Math.max(
    margin * (north - south),
    margin * (east - west) * eastScale(south),
    300 / METRES_PER_DEGREE,
  );
  return [west - context / eastScale(south), south - context, east + context / eastScale(south), north + context];
}

/** By the even-odd rule, so a zone's rings may be its parts and its holes, in any order. */
export function isInside([lon, lat]: LonLat, rings: number[][]): boolean {
  let inside = false;
  for (const points of rings.map(pointsOf)) {
    points.forEach(([x, y], k) => {
      const [nextX, nextY] = points[(k + 1) % points.length];
      if (y > lat !== nextY > lat && lon < x + ((lat - y) * (nextX - x)) / (nextY - y)) inside = !inside;
    });
  }
  return inside;
}

/** A zone's rings as GeoJSON has them: each outer one, and then its holes. */
export function polygonsOf(rings: number[][]): LonLat[][][] {
  const liesIn = (ring: number[], others: number[][]): boolean =>
    isInside(
      [ring[0], ring[1]],
      others.filter((other) => other !== ring),
    );
  const holes = rings.filter((ring) => liesIn(ring, rings));
  return rings
    .filter((ring) => !holes.includes(ring))
    .map((outer) => [outer, ...holes.filter((hole) => liesIn(hole, [outer]))].map(pointsOf));
}

/** The street nearest to a place, if any is within reach. A new lane is drawn wider, so it wins a close call. */
export function streetNear({ line, lane }: MapStreets, [lon, lat]: LonLat, reachM: number): number | undefined {
  const scale = eastScale(lat);
  let nearest: number | undefined;
  let least = reachM / METRES_PER_DEGREE;
  line.forEach((points, street) => {
    for (let k = 0; k + 3 < points.length; k += 2) {
      const [x, y] = [(points[k] - lon) * scale, points[k + 1] - lat];
      const [dx, dy] = [(points[k + 2] - points[k]) * scale, points[k + 3] - points[k + 1]];
      const along = Math.max(0, Math.min(1, -(x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const distance = Math.hypot(x + along * dx, y + along * dy) * (lane[street] === 'new' ? 0.5 : 1);
      if (distance < least) [nearest, least] = [street, distance];
    }
  });
  return nearest;
}
