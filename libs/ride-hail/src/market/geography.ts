import { planeAround, PointIndex, type LonLat } from '@modeshare/network';
import type { RideZone } from '../records.js';

/** As many as the paper has. Districts finer than these leave most markets empty. */
export const USUAL_DISTRICTS = 55;
/** Zones whose corners come this close are neighbours, so that a street or a slip between them does not matter. */
const TOUCHING_M = 60;
const NEAREST = 4;

/** A name for each zone's district, where none were given. Districts keep within a borough and an area. */
export function defaultDistricts(zones: RideZone[]): string[] {
  if (zones.length <= USUAL_DISTRICTS) return zones.map(({ id }) => id);
  const names = zones.map(({ borough, area }) => [borough, area].filter(Boolean).join(', '));
  const all = [...names];
  const spare = Math.max(0, USUAL_DISTRICTS - new Set(all).size);
  for (const group of new Set(all)) {
    const members = zones.flatMap(({ centre }, zone) => (all[zone] === group && centre ? [{ zone, centre }] : []));
    if (members.length === 0) continue;
    const flat = planeAround(members[0].centre);
    const parts = split(
      members.map(({ zone, centre }) => ({ zone, at: flat(centre) })),
      1 + Math.floor((spare * members.length) / zones.length),
    );
    parts.forEach((part, k) => part.forEach(({ zone }) => (names[zone] = `${group} ${k + 1}`)));
  }
  return names;
}

/** Into parts of equal size, by halving along the longer side. */
function split<T extends { at: number[] }>(members: T[], parts: number): T[][] {
  if (parts <= 1 || members.length <= 1) return [members];
  const extent = (axis: number): number =>
    Math.max(...members.map(({ at }) => at[axis])) - Math.min(...members.map(({ at }) => at[axis]));
  const axis = extent(0) >= extent(1) ? 0 : 1;
  const sorted = members.toSorted((a, b) => a.at[axis] - b.at[axis]);
  const half = Math.floor(parts / 2);
  const cut = Math.round((members.length * half) / parts);
  return [...split(sorted.slice(0, cut), half), ...split(sorted.slice(cut), parts - half)];
}

/** The zones that each one touches, or else its nearest. One with no place has only itself. */
export function neighboursOf(zones: RideZone[]): number[][] {
  const placed = zones.flatMap(({ centre }, zone) => (centre ? [{ zone, place: centre }] : []));
  const corners = zones.flatMap(({ rings }, zone) => rings.flat().map((place) => ({ zone, place })));
  const finder = (points: typeof placed): ((place: LonLat, withinM: number, most?: number) => number[]) => {
    const index = points.length > 0 ? new PointIndex(points.map(({ place }) => place)) : undefined;
    return (...query) => index?.near(...query).map((k) => points[k].zone) ?? [];
  };
  const [touching, nearest] = [finder(corners), finder(placed)];
  return zones.map(({ centre, rings }, zone) => {
    const others = (found: number[]): number[] =>
      [...new Set(found)].filter((other) => other !== zone).sort((a, b) => a - b);
    const beside = others(rings.flat().flatMap((corner) => touching(corner, TOUCHING_M)));
    const near = beside.length > 0 || !centre ? beside : others(nearest(centre, Infinity, NEAREST + 1));
    return near.length > 0 ? near : [zone];
  });
}
