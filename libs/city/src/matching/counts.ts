import { bearingOf, degreesApart, type LonLat } from '@modeshare/network';
import type { TrafficCount, Match, OnArcs } from './observations.js';
import type { Street } from '../streets/street-map.js';
import { matchJunction } from './junction-counts.js';
import { JunctionLayout } from './junction-layout.js';
import { LineMatcher, type Route } from './line-matcher.js';
import { dailyFlow, matchPoint, SQUARE_DEGREES } from './point-counts.js';
import { isSameRoad } from './road-names.js';
import { StreetIndex } from './street-index.js';

/** The weights that give the mean flow along a route, by length. */
export function meanAlong(streets: readonly Street[], { arcs, weights, lengthM }: Route): OnArcs {
  return { arcs, weights: weights.map((share, i) => (share * streets[arcs[i] >> 1].lengthM) / lengthM) };
}

function together(one: OnArcs, other: OnArcs): OnArcs {
  return { arcs: [...one.arcs, ...other.arcs], weights: [...one.weights, ...other.weights] };
}

/** The other direction of those arcs that have one. */
function opposite(streets: readonly Street[], { arcs, weights }: OnArcs): OnArcs {
  const isTwoWay = (_: number, i: number): boolean => streets[arcs[i] >> 1].driving === 'both';
  return { arcs: arcs.filter(isTwoWay).map((arc) => arc ^ 1), weights: weights.filter(isTwoWay) };
}

/** Whether `back` is mostly the same road as `out`, by its other direction or its other carriageway. */
function isWayBack(streets: readonly Street[], out: Route, back: Route): boolean {
  const { arcs, weights } = meanAlong(streets, back);
  const outArcs = new Set(out.arcs);
  const roads = [
    ...new Map(
      out.arcs.map((arc) => streets[arc >> 1]).map((street) => [street.name || street.roadClass, street]),
    ).values(),
  ];
  const belongs = (arc: number): boolean =>
    outArcs.has(arc ^ 1) ||
    (streets[arc >> 1].driving !== 'both' && roads.some((road) => isSameRoad(road, streets[arc >> 1])));
  return arcs.reduce((share, arc, i) => share + (belongs(arc) ? weights[i] : 0), 0) > 0.5;
}

/** A route this near its line is on the street that was drawn. */
const ON_THE_LINE_M = 10;

/** A count's line, drawn the way that it heads. */
export function lineOf({ place, heading }: TrafficCount): LonLat[] | { reason: string } {
  const turn = heading === undefined ? 0 : degreesApart(bearingOf(place[0], place[place.length - 1]), heading);
  if (Math.abs(turn - 90) < SQUARE_DEGREES) return { reason: 'its heading is at right angles to its line' };
  return turn > 90 ? place.toReversed() : place;
}

function matchLine(matcher: LineMatcher, count: TrafficCount): Match {
  const { streets } = matcher.index;
  const line = lineOf(count);
  if ('reason' in line) return line;
  const out = matcher.match(line);
  const isPlain =
    !('reason' in out) && out.offsetM < ON_THE_LINE_M && out.arcs.every((arc) => streets[arc >> 1].driving === 'both');
  // Against a one-way street, a line finds the next street instead. The match in the other direction shows that up.
  const back = isPlain ? undefined : matcher.match([...line].reverse());
  const routes = [out, back].filter((route) => route !== undefined && 'arcs' in route);
  if (routes.length === 0) return out;
  const [nearest, other] = routes.sort((a, b) => a.offsetM - b.offsetM);
  const isPair = other !== undefined && isWayBack(streets, nearest, other);

  if (count.heading !== undefined) {
    if ('reason' in out) return out;
    return out === nearest || isPair
      ? meanAlong(streets, out)
      : { reason: 'its street is one-way against its heading' };
  }
  const mean = meanAlong(streets, nearest);
  return together(mean, isPair ? meanAlong(streets, other) : opposite(streets, mean));
}

/** The arcs of each count, with weights such that the weighted sum of their flows is what was counted. */
export function matchCounts(streets: readonly Street[], counts: readonly TrafficCount[]): Match[] {
  const index = new StreetIndex(streets);
  const siteFlows = new Map<string, { sum: number; counts: number }>();
  const siteOf = ({ site, place }: TrafficCount): string => `${site}@${place[0]}`;
  for (const count of counts) {
    const { sum, counts } = siteFlows.get(siteOf(count)) ?? { sum: 0, counts: 0 };
    siteFlows.set(siteOf(count), { sum: sum + dailyFlow(count), counts: counts + 1 });
  }
  let matcher: LineMatcher | undefined;
  let layout: JunctionLayout | undefined;
  return counts.map((count) => {
    if (count.place.length === 0) return { reason: 'it has no place' };
    if (count.isJunction) return matchJunction((layout ??= new JunctionLayout(index)), count);
    if (count.place.length > 1) return matchLine((matcher ??= new LineMatcher(index)), count);
    const site = siteFlows.get(siteOf(count));
    return matchPoint(index, count, site ? site.sum / site.counts : dailyFlow(count));
  });
}
