import type { LonLat } from '@modeshare/network';
import type { Match } from '../matching/observations.js';
import { splitIntoStreets, type Street } from '../streets/street-map.js';
import type { Way } from '../streets/way.js';

const DEGREE_M = 111_195;

/** Places on the equator, from metres east and north such as "0 0, 100 0". */
export const at = (text: string): LonLat[] =>
  text.split(',').map((pair) => {
    const [x, y] = pair.trim().split(' ').map(Number);
    return [x / DEGREE_M, y / DEGREE_M];
  });

export function way(id: string, line: string, more: Partial<Way> = {}): Way {
  const plain = { name: '', cycling: 'both', cycleway: 'none', roundabout: false, slipRoad: false } as const;
  return { id, line: at(line), roadClass: 'primary', driving: 'both', ...plain, ...more };
}

export const town = (...ways: Way[]): Street[] => splitIntoStreets(ways).streets;

/** A match as "a/1 0.5, -b 1", where a minus marks an arc against its street's line, or as its reason. */
export function told(streets: Street[], match: Match): string {
  if ('reason' in match) return match.reason;
  return match.arcs
    .map((arc, i) => `${arc & 1 ? '-' : ''}${streets[arc >> 1].id} ${Number(match.weights[i].toFixed(2))}`)
    .join(', ');
}

/** Two-way streets between `size` × `size` junctions. */
export function grid(size: number, blockM: number): Street[] {
  const steps = Array.from({ length: size }, (_, i) => i * blockM);
  return town(
    ...steps.map((y) => way(`y${y}`, steps.map((x) => `${x} ${y}`).join())),
    ...steps.map((x) => way(`x${x}`, steps.map((y) => `${x} ${y}`).join())),
  );
}
