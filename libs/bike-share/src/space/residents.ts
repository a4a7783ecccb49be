import { distanceM, isInside, planeAround, PointIndex, type LonLat } from '@modeshare/network';
import { groupByKey, median, sum } from '@modeshare/numerics';
import type { Residents } from '../inputs.js';

/** The people in each square cell, by its centre. An area's are spread evenly over it, and a point's over its surroundings. */
export function peopleIn(cells: LonLat[], sideM: number, residents: Residents[]): Float64Array {
  const people = new Float64Array(cells.length);
  const index = new PointIndex(cells);
  const points = residents.filter(({ rings }) => rings.length === 0);
  for (const { rings, centre, people: living } of residents.filter((one) => one.rings.length > 0)) {
    const corner = (pick: (a: number, b: number) => number): LonLat =>
      rings.flat().reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
    const inside = index.inBox(corner(Math.min), corner(Math.max)).filter((cell) => isInside(cells[cell], rings));
    const share = Math.min(sideM ** 2 / areaM2(rings, centre), 1 / inside.length);
    for (const cell of inside) people[cell] += living * share;
    if (inside.length === 0)
      for (const cell of index.near(centre, sideM, 1)) people[cell] += living * Math.min(share, 1);
  }
  if (points.length === 0) return people;

  // Each point stands for the cells nearest to it, as far as its neighbours lie.
  const centres = new PointIndex(points.map(({ centre }) => centre));
  const spacingOf = ({ centre }: Residents): number =>
    Math.max(sideM, median(centres.near(centre, Infinity, 5).map((k) => distanceM(centre, points[k].centre))));
  const owned = groupByKey(cells.keys(), (c) => centres.near(cells[c], Infinity, 1)[0]);
  points.forEach((point, k) => {
    const spacingM = spacingOf(point);
    const mine = (owned.get(k) ?? []).filter((c) => distanceM(cells[c], point.centre) <= spacingM);
    // At the grid's edge, only part of a point's surroundings is on it.
    const share = 1 / Math.max(mine.length, (spacingM / sideM) ** 2 / 2);
    for (const c of mine) people[c] += point.people * share;
    if (mine.length === 0) for (const c of index.near(point.centre, sideM, 1)) people[c] += point.people;
  });
  return people;
}

/** A ring within an odd number of the others is a hole. */
function areaM2(rings: LonLat[][], centre: LonLat): number {
  const flat = planeAround(centre);
  return sum(
    rings.map((ring) => {
      const points = ring.map(flat);
      const twice = sum(
        points.map(([x, y], k) => x * points[(k + 1) % points.length][1] - y * points[(k + 1) % points.length][0]),
      );
      const isHole = isInside(
        ring[0],
        rings.filter((other) => other !== ring),
      );
      return ((isHole ? -1 : 1) * Math.abs(twice)) / 2;
    }),
  );
}
