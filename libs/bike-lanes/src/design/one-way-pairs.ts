import { arcsOf, facilityOf, type Street } from '@modeshare/city';
import { bearingOf, cosineBetween, distanceM, PointIndex, type LonLat } from '@modeshare/network';

/** The two sides of a road are no farther apart than this, and run against each other to within 45°. */
const [FARTHEST_M, OPPOSED] = [40, -Math.SQRT1_2];
const STEP_M = 20;

/** Points along a line, each with its bearing, no more than a step apart. */
export function stepsAlong(line: LonLat[]): { place: LonLat; bearing: number }[] {
  return line.slice(1).flatMap((to, i) => {
    const from = line[i];
    const count = Math.ceil(distanceM(from, to) / STEP_M);
    return Array.from({ length: count }, (_, k) => {
      const share = (k + 0.5) / count;
      const place: LonLat = [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
      return { place, bearing: bearingOf(from, to) };
    });
  });
}

/** Of the paths and tracks that are one-way for bicycles, those that have one the other way beside most of their length, as across a road. */
export function pairedOneWays(streets: readonly Street[]): Set<number> {
  const oneWays = streets.flatMap((street, s) => {
    const arcs = arcsOf(s, street.cycling);
    if (arcs.length !== 1 || (street.driving !== 'none' && facilityOf(street, arcs[0]) !== 'track')) return [];
    return { s, steps: stepsAlong(arcs[0] & 1 ? street.line.toReversed() : street.line) };
  });
  const all = oneWays.flatMap(({ steps }) => steps);
  if (all.length === 0) return new Set();
  const index = new PointIndex(all.map(({ place }) => place));
  const isOpposed = ({ place, bearing }: (typeof all)[number]): boolean =>
    index.near(place, FARTHEST_M).some((k) => cosineBetween(bearing, all[k].bearing) < OPPOSED);
  return new Set(oneWays.filter(({ steps }) => 2 * steps.filter(isOpposed).length >= steps.length).map(({ s }) => s));
}
