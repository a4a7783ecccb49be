import type { Match, TimedDrive } from './observations.js';
import type { Street } from '../streets/street-map.js';
import { LineMatcher } from './line-matcher.js';
import { StreetIndex } from './street-index.js';

/** The arcs of each traced drive, in the order first driven, each weighted by the share of it that was driven. */
export function matchDrives(streets: readonly Street[], drives: readonly TimedDrive[]): Match[] {
  let matcher: LineMatcher | undefined;
  return drives.map(({ traced, points, seconds }) => {
    if (!traced) return { reason: 'only its ends are known' };
    matcher ??= new LineMatcher(new StreetIndex(streets));
    const route = matcher.match(points, seconds);
    return 'reason' in route ? route : { arcs: route.arcs, weights: route.weights };
  });
}
