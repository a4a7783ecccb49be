import Flatbush from 'flatbush';
import { planeAround, type LonLat, type Point } from '@modeshare/network';
import type { Street } from '../streets/street-map.js';

/** The point of a street that is nearest to some place. */
export interface Foot {
  street: number;
  distanceM: number;
  /** How far along the street's line it is, from 0 to 1. */
  share: number;
  /** Of the street's line there, in degrees clockwise from north. */
  bearing: number;
  point: Point;
}

/** How far from `a` towards `b` the nearest point to `point` is, from 0 to 1. */
export function shareAlong(point: Point, a: Point, b: Point): number {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  return Math.min(1, Math.max(0, ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy) || 0));
}

export function between(a: Point, b: Point, share: number): Point {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

export function apartM(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

interface Segment {
  street: number;
  a: Point;
  b: Point;
  /** The shares of the street at its ends. */
  from: number;
  to: number;
}

/** Finds the drivable streets near a place, on a flat map in metres. */
export class StreetIndex {
  readonly flat: (place: LonLat) => Point;
  private readonly segments: Segment[] = [];
  /** Where each street's segments start. */
  private readonly first: Int32Array;
  private readonly tree?: Flatbush;

  constructor(readonly streets: readonly Street[]) {
    this.flat = planeAround(streets[streets.length >> 1]?.line[0] ?? [0, 0]);
    this.first = new Int32Array(streets.length + 1);
    streets.forEach(({ line, driving }, street) => {
      const points = driving === 'none' ? [] : line.map(this.flat);
      const reached = [0];
      for (let i = 1; i < points.length; i++) reached.push(reached[i - 1] + apartM(points[i - 1], points[i]));
      const total = reached[reached.length - 1] || 1;
      for (let i = 1; i < points.length; i++) {
        const [from, to] = [reached[i - 1] / total, reached[i] / total];
        this.segments.push({ street, a: points[i - 1], b: points[i], from, to });
      }
      this.first[street + 1] = this.segments.length;
    });
    if (this.segments.length === 0) return;
    this.tree = new Flatbush(this.segments.length);
    for (const { a, b } of this.segments) {
      this.tree.add(Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1]));
    }
    this.tree.finish();
  }

  /** One foot on each street within reach, the nearest first. */
  near(place: Point, withinM: number): Foot[] {
    const [x, y] = place;
    const feet: Foot[] = [];
    for (const segment of this.tree?.search(x - withinM, y - withinM, x + withinM, y + withinM) ?? []) {
      const { street, a, b, from, to } = this.segments[segment];
      const along = shareAlong(place, a, b);
      const point = between(a, b, along);
      const distanceM = apartM(place, point);
      if (distanceM > withinM) continue;
      const known = feet.findIndex((foot) => foot.street === street);
      if (known >= 0 && feet[known].distanceM <= distanceM) continue;
      const bearing = (Math.atan2(b[0] - a[0], b[1] - a[1]) * 180) / Math.PI;
      feet[known < 0 ? feet.length : known] = { street, distanceM, share: from + along * (to - from), bearing, point };
    }
    return feet.sort((one, other) => one.distanceM - other.distanceM || one.street - other.street);
  }

  /** The corners that an arc passes between two shares of its length, and the point where it stops. */
  pointsOn(arc: number, fromShare: number, toShare: number): Point[] {
    const [low, high] = arc & 1 ? [1 - toShare, 1 - fromShare] : [fromShare, toShare];
    const points: Point[] = [];
    for (let segment = this.first[arc >> 1]; segment < this.first[(arc >> 1) + 1]; segment++) {
      const { a, b, from, to } = this.segments[segment];
      if (to <= low || from >= high || to === from) continue;
      const stop = arc & 1 ? Math.max(from, low) : Math.min(to, high);
      points.push(between(a, b, (stop - from) / (to - from)));
    }
    return arc & 1 ? points.reverse() : points;
  }
}
