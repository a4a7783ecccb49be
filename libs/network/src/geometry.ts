/** WGS 84 degrees. */
export type LonLat = [lon: number, lat: number];

const EARTH_RADIUS_M = 6_371_008.8;
const RADIANS = Math.PI / 180;

/** Great-circle distance. */
export function distanceM([lon1, lat1]: LonLat, [lon2, lat2]: LonLat): number {
  const north = Math.sin(((lat2 - lat1) * RADIANS) / 2);
  const east = Math.sin(((lon2 - lon1) * RADIANS) / 2);
  const haversine = north ** 2 + Math.cos(lat1 * RADIANS) * Math.cos(lat2 * RADIANS) * east ** 2;
  return 2 * EARTH_RADIUS_M * Math.asin(Math.sqrt(haversine));
}

export function lineLengthM(line: readonly LonLat[]): number {
  let length = 0;
  for (let i = 1; i < line.length; i++) length += distanceM(line[i - 1], line[i]);
  return length;
}

/** Degrees clockwise from north, from 0 up to 360, for places within a city of each other. */
export function bearingOf(from: LonLat, to: LonLat): number {
  const [east, north] = planeAround(from)(to);
  return (Math.atan2(east, north) / RADIANS + 360) % 360;
}

/** Between two bearings, from 0 to 180. */
export function degreesApart(one: number, other: number): number {
  const turn = Math.abs(one - other) % 360;
  return Math.min(turn, 360 - turn);
}

/** 1 where two bearings agree, 0 where they are square, and −1 where they are opposed. */
export function cosineBetween(one: number, other: number): number {
  return Math.cos(((one - other) * Math.PI) / 180);
}

/** Metres east and north. */
export type Point = [x: number, y: number];

/** A flat map that is good for comparing distances and angles within a city around `centre`. */
export function planeAround([centreLon, centreLat]: LonLat): (place: LonLat) => Point {
  const metresNorth = EARTH_RADIUS_M * RADIANS;
  const metresEast = metresNorth * Math.cos(centreLat * RADIANS);
  return ([lon, lat]) => [(lon - centreLon) * metresEast, (lat - centreLat) * metresNorth];
}

/** Within an odd number of the rings. */
export function isInside([lon, lat]: LonLat, rings: readonly LonLat[][]): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let i = 0, before = ring.length - 1; i < ring.length; before = i++) {
      if (isWestOf(lon, lat, ring[before], ring[i])) inside = !inside;
    }
  }
  return inside;
}

/** Whether a line due east from the place crosses the edge. */
export function isWestOf(lon: number, lat: number, a: LonLat, b: LonLat): boolean {
  return a[1] > lat !== b[1] > lat && lon < a[0] + ((lat - a[1]) / (b[1] - a[1])) * (b[0] - a[0]);
}

export type Box = [west: number, south: number, east: number, north: number];

export function boxOf(points: LonLat[]): Box {
  const far = (axis: number, pick: (a: number, b: number) => number): number =>
    points.reduce((most, point) => pick(most, point[axis]), points[0][axis]);
  return [far(0, Math.min), far(1, Math.min), far(0, Math.max), far(1, Math.max)];
}

export function isInBox([lon, lat]: LonLat, [west, south, east, north]: Box): boolean {
  return lon >= west && lon <= east && lat >= south && lat <= north;
}

/** With a margin on every side. */
export function widened([west, south, east, north]: Box, marginM: number): Box {
  const ofLat = marginM / (EARTH_RADIUS_M * RADIANS);
  const ofLon = ofLat / Math.cos(((south + north) / 2) * RADIANS);
  return [west - ofLon, south - ofLat, east + ofLon, north + ofLat];
}

/** Those of an even grid of points over the box of some rings that lie inside them. */
export function samplesInside(rings: LonLat[][]): LonLat[] {
  const [west, south, east, north] = boxOf(rings.flat());
  const steps = Array.from({ length: 12 }, (_, i) => (i + 0.5) / 12);
  return steps
    .flatMap((x) => steps.map((y): LonLat => [west + x * (east - west), south + y * (north - south)]))
    .filter((place) => isInside(place, rings));
}
