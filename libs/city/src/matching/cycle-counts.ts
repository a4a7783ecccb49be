import { headOf, streetOf, tailOf } from '@modeshare/network';
import { includesArc } from '../streets/arms.js';
import type { Street } from '../streets/street-map.js';
import { lineOf, meanAlong } from './counts.js';
import { CrossSections } from './cross-section.js';
import { entering, findJunction, ON_THE_SPOT_M } from './junction-counts.js';
import { JunctionLayout, type JunctionExtent } from './junction-layout.js';
import { LineMatcher } from './line-matcher.js';
import type { Match, TrafficCount } from './observations.js';
import { cheapest, choicesFor, headingWith, PATH_COST, REACH_M, runningWith } from './point-counts.js';

/** A counter this near a path, and no nearer to a road, is on the path whatever road it is named after. */
const ON_THE_PATH_M = 5;
/** How far out along a junction's arms the tracks beside them are looked for. */
const CORDON_M = 20;

const CLOSED = { reason: 'its street is closed to cycling' };

function matchPoint(sections: CrossSections, count: TrafficCount): Match {
  const near = choicesFor(sections.all, count);
  const choices = near.flatMap(({ foot, isNamed, cost, nameCost }, rank) => {
    if (!sections.isPath(foot.street)) return [{ foot, cost: cost + nameCost }];
    if (count.isOfRoad) return isNamed ? [{ foot, cost }] : [];
    // A path is as likely a place for a counter as any road.
    const isOnIt = rank === 0 && foot.distanceM <= ON_THE_PATH_M;
    return [{ foot, cost: isOnIt ? -Infinity : cost - PATH_COST + nameCost }];
  });
  if (choices.length === 0)
    return { reason: `no ${count.isOfRoad ? 'road' : 'street or path'} is within ${REACH_M} m` };
  const { foot } = cheapest(choices);
  const passing = sections.at(foot);
  return passing.length === 0 ? CLOSED : headingWith(sections.streets[foot.street], foot, passing, count.heading);
}

/** The mean, by length, of those who pass the middle of each street along the line. */
function matchLine(sections: CrossSections, matcher: LineMatcher, count: TrafficCount): Match {
  const line = lineOf(count);
  const route = 'reason' in line ? line : matcher.match(line);
  if ('reason' in route) return route;
  const along = meanAlong(sections.streets, route);
  const weights = new Map<number, number>();
  along.arcs.forEach((arc, i) => {
    const foot = sections.footOn(arc, 0.5);
    if (!foot) return;
    const passing = count.heading === undefined ? sections.at(foot) : runningWith(sections.at(foot), { arc, foot });
    for (const one of passing) weights.set(one.arc, (weights.get(one.arc) ?? 0) + along.weights[i]);
  });
  return weights.size === 0 ? CLOSED : { arcs: [...weights.keys()], weights: [...weights.values()] };
}

/** By the roads, by the tracks beside them, and by the paths that end there. */
function arcsInto(
  sections: CrossSections,
  roads: JunctionLayout,
  all: JunctionLayout,
  extent: JunctionExtent,
): number[] {
  const { streets } = sections;
  const arms = [...extent.nodes].flatMap((node) => all.armsAt(node)).filter((arm) => !extent.inner.has(streetOf(arm)));
  const tracks = arms.flatMap((arm) => {
    const share = Math.min(0.9, CORDON_M / streets[streetOf(arm)].lengthM);
    const foot = sections.isPath(streetOf(arm)) ? undefined : sections.footOn(arm, share);
    return foot ? runningWith(sections.tracksBeside(foot), { arc: arm ^ 1, foot }).map(({ arc }) => arc) : [];
  });
  // Those who come by a path from one of those tracks, or from within the junction, have been counted.
  const counted = new Set([...extent.nodes, ...tracks.map((arc) => headOf(streets, arc))]);
  const isNew = (arc: number): boolean => !sections.isPath(streetOf(arc)) || !counted.has(tailOf(streets, arc));
  return [...arms.map((arm) => arm ^ 1).filter(isNew), ...roads.arcsInto(extent), ...tracks];
}

function matchJunction(sections: CrossSections, [roads, all]: JunctionLayout[], count: TrafficCount): Match {
  const isAtRoad = count.isOfRoad || roads.index.near(roads.index.flat(count.place[0]), ON_THE_SPOT_M).length > 0;
  const ofRoads = isAtRoad ? findJunction(roads, count) : undefined;
  const ofAny = ofRoads && 'nodes' in ofRoads ? ofRoads : findJunction(all, count);
  // A path may cross a road where no other road does.
  const found = ofRoads && ('reason' in ofRoads || !('nodes' in ofAny)) ? ofRoads : ofAny;
  if ('reason' in found) return found;
  const arcs = 'nodes' in found ? arcsInto(sections, roads, all, found) : sections.at(found).map(({ arc }) => arc);
  const open = arcs.filter((arc) => includesArc(sections.streets[streetOf(arc)].cycling, arc));
  return entering([...new Set(open)].sort((a, b) => a - b));
}

/** The arcs open to cycling of each count, with weights such that the weighted sum of their cyclists is what was counted. */
export function matchCycleCounts(streets: readonly Street[], counts: readonly TrafficCount[]): Match[] {
  const sections = new CrossSections(streets);
  let matcher: LineMatcher | undefined;
  let layouts: JunctionLayout[] | undefined;
  return counts.map((count) => {
    if (count.place.length === 0) return { reason: 'it has no place' };
    if (count.isJunction) {
      layouts ??= [sections.roads, sections.all].map((index) => new JunctionLayout(index));
      return matchJunction(sections, layouts, count);
    }
    if (count.place.length > 1) return matchLine(sections, (matcher ??= new LineMatcher(sections.all)), count);
    return matchPoint(sections, count);
  });
}
