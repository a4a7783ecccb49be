import type { MapStreets, PlanReport } from '@modeshare/contracts';

export type LonLat = [lon: number, lat: number];
export type Bounds = [west: number, south: number, east: number, north: number];
export interface Pixel {
  x: number;
  y: number;
}

export interface CorridorPin {
  number: number;
  name: string;
  at: LonLat;
}

export const METRES_PER_DEGREE = 111_195;
/** Markers nearer than this would hide each other's numbers. */
const MARKER_SPACING_PX = 25;
/** A marker would hide a shorter corridor, such as a bridge. */
const LEAST_MARKED_KM = 0.25;

export function pointsOf(line: number[]): LonLat[] {
  return Array.from({ length: line.length / 2 }, (_, k) => [line[2 * k], line[2 * k + 1]]);
}

/** The length of a degree of longitude, as a fraction of one of latitude. */
export function eastScale(lat: number): number {
  return Math.cos((lat * Math.PI) / 180);
}

/** Around one corridor, or for 0 around the whole scheme, or failing that the whole network. */
export function boundsOf({ streets: { line, lane, corridor }, works = [] }: PlanReport, chosen: number): Bounds {
  const lines = line.filter((_, street) => (chosen > 0 ? corridor[street] === chosen : lane[street] === 'new'));
  const all = chosen > 0 ? lines : [...lines, ...works.map((work) => work.line)];
  if (line.length === 0) return [-1, -1, 1, 1];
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

/** Each corridor's marker stands on the point of it that is nearest its middle. */
export function corridorPins({ corridors, streets }: PlanReport): CorridorPin[] {
  const points = new Map(corridors.map(({ number }): [number, LonLat[]] => [number, []]));
  streets.line.forEach((line, street) => points.get(streets.corridor[street])?.push(...pointsOf(line)));
  return corridors.flatMap(({ number, name, lengthKm }) => {
    const own = points.get(number) ?? [];
    if (own.length === 0 || lengthKm < LEAST_MARKED_KM) return [];
    const [lon, lat] = [0, 1].map((axis) => own.reduce((total, point) => total + point[axis], 0) / own.length);
    const away = (point: LonLat): number => Math.hypot((point[0] - lon) * eastScale(lat), point[1] - lat);
    return [{ number, name, at: own.reduce((best, point) => (away(point) < away(best) ? point : best)) }];
  });
}

/** The pins that have room, with the chosen corridor's first and then the most used. */
export function pinsWithRoom(pins: CorridorPin[], chosen: number, project: (at: LonLat) => Pixel): CorridorPin[] {
  const placed: (Pixel & { pin: CorridorPin })[] = [];
  for (const pin of pins.toSorted((a, b) => Number(b.number === chosen) - Number(a.number === chosen))) {
    const { x, y } = project(pin.at);
    if (placed.every((other) => Math.hypot(other.x - x, other.y - y) >= MARKER_SPACING_PX)) placed.push({ x, y, pin });
  }
  return placed.map(({ pin }) => pin);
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
