import type { MappedRoute, MapStreets, PlanReport } from '@modeshare/contracts';
import { boundsAround, eastScale, pointsOf, type LonLat, type Pixel } from './places.js';

/** What the map numbers, and the reader can choose: a route, or in a report that has none, a corridor. */
export interface Mark {
  number: number;
  /** As in "Route 3". */
  title: string;
  name: string;
  lines: number[][];
  /** Where its pin stands, if it has one. */
  at?: LonLat;
}

export type Pin = Required<Mark>;

/** Pins nearer than this would hide each other's numbers. */
const PIN_SPACING_PX = 25;
/** A pin would hide anything shorter, such as a bridge. */
const LEAST_PINNED_KM = 0.25;
/** A map of the whole plan has room for about this many pins from side to side. */
const PINS_ACROSS = 20;

export function marksOf({ routes, corridors, streets }: PlanReport): Mark[] {
  if (routes) {
    const places = placesOfPins(routes, streets);
    return routes.map(({ number, name, line }) => {
      return { number, title: `Route ${number}`, name, lines: [line], at: places.get(number) };
    });
  }
  const linesOf = new Map(corridors.map(({ number }): [number, number[][]] => [number, []]));
  streets.line.forEach((line, street) => linesOf.get(streets.corridor[street])?.push(line));
  return corridors.map(({ number, name, lengthKm }) => {
    const lines = linesOf.get(number) ?? [];
    const at = lengthKm < LEAST_PINNED_KM ? undefined : fromTheMiddle(lines).at(0);
    return { number, title: `Corridor ${number}`, name, lines, at };
  });
}

/**
 * By route number. Routes overlap, so each pin keeps clear of the others, and if it can stands on a street that no other route has.
 * The shortest routes have least choice, and go first.
 */
function placesOfPins(routes: MappedRoute[], streets: MapStreets): Map<number, LonLat> {
  const places = new Map<number, LonLat>();
  if (routes.length === 0) return places;
  const [west, south, east, north] = boundsAround(routes.flatMap(({ line }) => pointsOf(line)));
  const enough = apart([west, south], [east, north]) / PINS_ACROSS;
  const roomAt = (point: LonLat): number => Math.min(enough, ...[...places.values()].map((pin) => apart(point, pin)));
  for (const route of routes.toSorted((a, b) => a.lengthKm - b.lengthKm)) {
    if (route.lengthKm < LEAST_PINNED_KM) continue;
    const ofOthers = new Set(routes.flatMap((other) => (other === route ? [] : other.streets)));
    const alone = route.streets.filter((street) => !ofOthers.has(street)).map((street) => streets.line[street]);
    const points = [...fromTheMiddle(alone), ...fromTheMiddle([route.line])];
    const rooms = points.map(roomAt);
    places.set(route.number, points[rooms.indexOf(Math.max(...rooms))]);
  }
  return places;
}

/** In degrees of latitude. */
function apart([lon, lat]: LonLat, other: LonLat): number {
  return Math.hypot((other[0] - lon) * eastScale(lat), other[1] - lat);
}

/** The points of some lines, with the nearest to their middle first. */
export function fromTheMiddle(lines: number[][]): LonLat[] {
  const points = lines.flatMap(pointsOf);
  const mean = (axis: number): number => points.reduce((total, point) => total + point[axis], 0) / points.length;
  const middle: LonLat = [mean(0), mean(1)];
  return points.sort((a, b) => apart(middle, a) - apart(middle, b));
}

export function pinsOf(marks: Mark[]): Pin[] {
  return marks.filter((mark): mark is Pin => mark.at !== undefined);
}

/** None for 0. */
export function linesOfMark(marks: Mark[], chosen: number): number[][] {
  return marks.find(({ number }) => number === chosen)?.lines ?? [];
}

/** The pins that have room, with the chosen one first and then by number. */
export function pinsWithRoom(pins: Pin[], chosen: number, project: (at: LonLat) => Pixel): Pin[] {
  const placed: (Pixel & { pin: Pin })[] = [];
  for (const pin of pins.toSorted((a, b) => Number(b.number === chosen) - Number(a.number === chosen))) {
    const { x, y } = project(pin.at);
    if (placed.every((other) => Math.hypot(other.x - x, other.y - y) >= PIN_SPACING_PX)) placed.push({ x, y, pin });
  }
  return placed.map(({ pin }) => pin);
}
