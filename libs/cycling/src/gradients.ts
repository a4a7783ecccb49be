import type { Elevations, Street } from '@modeshare/city';
import { distanceM, PointIndex, streetOf, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { coverageBy, type DirectRoutes } from './direct-routes.js';

/** A place has no height if no spot height is this near. */
const REACH_M = 500;
const NEAREST = 4;
/** Heights are taken about this far apart, since closer ones would add up the errors of the survey. */
const STEP_M = 100;

/** Metres up or down in each 100 m of each route. NaN where less than half of a route has heights. */
export function routeGradients(streets: Street[], routes: DirectRoutes, elevations: Elevations): Float64Array {
  const spots = Array.from(elevations.lon, (lon, i): LonLat => [lon, elevations.lat[i]]);
  if (spots.length === 0) return routes.lengthM.map(() => NaN);
  const index = new PointIndex(spots);
  const heightAt = (place: LonLat): number => {
    const near = index.near(place, REACH_M, NEAREST);
    const weights = near.map((spot) => 1 / (distanceM(place, spots[spot]) ** 2 + 1e-6));
    return sum(near.map((spot, i) => weights[i] * elevations.metres[spot])) / sum(weights);
  };

  const [climbM, knownM] = [new Float64Array(2 * streets.length), new Float64Array(2 * streets.length)];
  for (const s of new Set(routes.arcs.members.map(streetOf))) {
    const heights = stepsAlong(streets[s]).map(heightAt);
    const changes = heights.slice(1).map((height, i) => Math.abs(height - heights[i]));
    const known = changes.filter(Number.isFinite);
    climbM[2 * s] = climbM[2 * s + 1] = sum(known);
    knownM[2 * s] = knownM[2 * s + 1] = (streets[s].lengthM * known.length) / changes.length;
  }
  const known = coverageBy(routes, knownM);
  return coverageBy(routes, climbM).map((climb, j) => (known[j] >= 0.5 ? (100 * climb) / known[j] : NaN));
}

/** Evenly spaced places from one end of a street to the other. */
function stepsAlong({ line, lengthM }: Street): LonLat[] {
  const stepM = lengthM / Math.max(1, Math.round(lengthM / STEP_M));
  const places = [line[0]];
  for (let i = 1, behindM = 0; i < line.length; i++) {
    const [from, to, pieceM] = [line[i - 1], line[i], distanceM(line[i - 1], line[i])];
    while (places.length * stepM < Math.min(behindM + pieceM, lengthM - stepM / 2)) {
      const part = (places.length * stepM - behindM) / pieceM;
      places.push([from[0] + part * (to[0] - from[0]), from[1] + part * (to[1] - from[1])]);
    }
    behindM += pieceM;
  }
  return [...places, line[line.length - 1]];
}
