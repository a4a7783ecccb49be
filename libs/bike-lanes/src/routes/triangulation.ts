import { distanceM, planeAround, type Point } from '@modeshare/network';
import type { Model } from '../model/model.js';

/** Centres are at least this far apart, or less in a small town; and there are no more than this many. */
const [CENTRES_APART_M, MOST_CENTRES] = [1500, 60];

/** The junctions at which most trips start and end, the busiest first. */
function centresOf({ journeys, junctions }: Model): number[] {
  const trips = new Map<number, number>();
  journeys.trips.forEach((own, j) => {
    for (const node of [journeys.origin[j], journeys.destination[j]]) trips.set(node, (trips.get(node) ?? 0) + own);
  });
  const busiest = [...trips].sort((a, b) => b[1] - a[1]).map(([node]) => node);
  const awayM = (one: number, other: number): number => distanceM(junctions[one].place, junctions[other].place);
  const apartM = Math.min(
    CENTRES_APART_M,
    busiest.reduce((most, node) => Math.max(most, awayM(busiest[0], node)), 0) / 2,
  );
  const centres: number[] = [];
  for (const node of busiest)
    if (centres.length < MOST_CENTRES && centres.every((other) => awayM(node, other) >= apartM)) centres.push(node);
  return centres;
}

const turn = (a: Point, b: Point, c: Point): number => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
const cross = ([a, b]: Point[], [c, d]: Point[]): boolean =>
  turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;

/** The pairs of a city's centres that a greedy triangulation joins, from the busiest centre outward. */
export function linksBetweenCentres(model: Model): [number, number][] {
  const centres = centresOf(model);
  const flat = planeAround(model.junctions[centres[0]].place);
  const points = centres.map((node) => flat(model.junctions[node].place));
  const lengthOf = ([a, b]: number[]): number => Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]);
  const lineOf = (pair: number[]): Point[] => pair.map((k) => points[k]);
  const links: number[][] = [];
  for (const pair of centres
    .flatMap((_, a) => centres.slice(0, a).map((_, b) => [a, b]))
    .sort((a, b) => lengthOf(a) - lengthOf(b)))
    if (!links.some((other) => cross(lineOf(pair), lineOf(other)))) links.push(pair);
  const outward = ([a, b]: number[]): number => lengthOf([0, a]) + lengthOf([0, b]) + lengthOf([a, b]);
  return links.sort((a, b) => outward(a) - outward(b)).map(([a, b]) => [centres[a], centres[b]]);
}
