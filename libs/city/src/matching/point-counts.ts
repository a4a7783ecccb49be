import { bearingOf, degreesApart } from '@modeshare/network';
import { arcsOf, type Street } from '../streets/street-map.js';
import type { RoadClass } from '../streets/way.js';
import type { Match, TrafficCount } from './observations.js';
import { isCalled, isSameRoad, roadKeys } from './road-names.js';
import type { Foot, StreetIndex } from './street-index.js';

/** How far a count may lie from its street, and from one that has its road's name. */
export const [REACH_M, NAMED_REACH_M] = [50, 100];
const CARRIAGEWAYS_APART_M = 80;

// The costs are in metres: how much further away a street may be, and still be preferred to one that has the cost.
const [NO_NAME_COST, OTHER_NAME_COST] = [50, 75];
/** Counts are taken between junctions. */
const JUNCTION_PART_COST = 20;
/** For a street at right angles to the heading. A compass point is up to 45° out, which costs nothing. */
const CROSSWISE_COST = 40;
/** For each squared natural logarithm of the ratio of the count to its street's usual flow. */
const FLOW_COST = 3;

/** Orders of magnitude of vehicles a day in both directions, and the cost of the class being a minor one. */
const CLASSES: Record<RoadClass, { usualFlow: number; cost: number }> = {
  motorway: { usualFlow: 60_000, cost: 0 },
  trunk: { usualFlow: 20_000, cost: 0 },
  primary: { usualFlow: 15_000, cost: 0 },
  secondary: { usualFlow: 10_000, cost: 0 },
  tertiary: { usualFlow: 5000, cost: 2 },
  unclassified: { usualFlow: 2000, cost: 5 },
  residential: { usualFlow: 1000, cost: 5 },
  service: { usualFlow: 300, cost: 20 },
  path: { usualFlow: 300, cost: 20 },
};
export const PATH_COST = CLASSES.path.cost;
const PEAK_HOURS_A_DAY = 12;
/** A count this many times a street's usual flow is of some road that the map lacks. */
const MOST_TIMES_USUAL = 30;

/** Within this of a right angle to its street, a heading does not tell the two directions apart. */
export const SQUARE_DEGREES = 5;

/** An arc, where it passes a count. */
export interface Passing {
  arc: number;
  foot: Foot;
}

const arcBearing = ({ bearing }: Foot, arc: number): number => bearing + (arc & 1 ? 180 : 0);

/** From a heading to an arc. Headings follow a road's whole course, so where it bends across one, its ends decide. */
function turnOnto({ line }: Street, foot: Foot, arc: number, heading: number): number {
  const here = degreesApart(arcBearing(foot, arc), heading);
  if (Math.abs(here - 90) > 30) return here;
  const overall = degreesApart(bearingOf(line[0], line[line.length - 1]) + (arc & 1 ? 180 : 0), heading);
  return Math.abs(overall - 90) > Math.abs(here - 90) ? overall : here;
}

/** Roughly, for both directions together. */
export function dailyFlow({ vehicles, per, heading }: TrafficCount): number {
  return vehicles * (per === 'hour' ? PEAK_HOURS_A_DAY : 1) * (heading === undefined ? 1 : 2);
}

function costOf(foot: Foot, street: Street, heading: number | undefined): number {
  const offAxis = heading === undefined ? 0 : 90 - Math.abs(90 - degreesApart(foot.bearing, heading));
  return (
    foot.distanceM +
    CLASSES[street.roadClass].cost +
    (street.roundabout || street.slipRoad ? JUNCTION_PART_COST : 0) +
    CROSSWISE_COST * Math.max(0, offAxis / 45 - 1)
  );
}

/** The arc that takes the same road's traffic the other way, beside a one-way arc. */
function otherCarriageway(index: StreetIndex, foot: Foot, arc: number): Passing | undefined {
  const { streets } = index;
  const own = streets[foot.street];
  if (own.roundabout) return undefined;
  const beside = index.near(foot.point, CARRIAGEWAYS_APART_M).filter((other) => {
    const street = streets[other.street];
    const arcs = arcsOf(other.street, street.driving);
    if (arcs.length > 1 || street.roundabout || (own.slipRoad && !street.slipRoad)) return false;
    return degreesApart(arcBearing(other, arcs[0]), arcBearing(foot, arc)) > 120 && isSameRoad(own, street);
  });
  // A nearer arc with no name is more likely a filter lane than the road's own carriageway.
  const unlikeness = ({ street }: Foot): number =>
    Number(streets[street].slipRoad !== own.slipRoad) + Number((streets[street].name === '') !== (own.name === ''));
  const [best] = beside.sort((one, other) => unlikeness(one) - unlikeness(other));
  return best && { arc: arcsOf(best.street, streets[best.street].driving)[0], foot: best };
}

/** A street that a count may be on. */
export interface Choice {
  foot: Foot;
  isNamed: boolean;
  /** From its distance, class and heading. */
  cost: number;
  nameCost: number;
}

/** The nearest first. */
export function choicesFor(index: StreetIndex, { place, road, heading }: TrafficCount): Choice[] {
  const keys = roadKeys(road);
  return index.near(index.flat(place[0]), NAMED_REACH_M).flatMap((foot) => {
    const street = index.streets[foot.street];
    const isNamed = isCalled(street, keys);
    if (!isNamed && foot.distanceM > REACH_M) return [];
    const nameCost = isNamed || keys.length === 0 ? 0 : street.name === '' ? NO_NAME_COST : OTHER_NAME_COST;
    return [{ foot, isNamed, cost: costOf(foot, street, heading), nameCost }];
  });
}

export const cheapest = <T extends { cost: number }>(choices: T[]): T =>
  choices.reduce((best, choice) => (choice.cost < best.cost ? choice : best));

/** Those that run the same way as `lead`. */
export function runningWith(passing: Passing[], lead: Passing): Passing[] {
  return passing.filter(({ foot, arc }) => degreesApart(arcBearing(foot, arc), arcBearing(lead.foot, lead.arc)) < 90);
}

/** Of all that pass a count whose own street is at `foot`, those that go its way, each with weight 1. */
export function headingWith(street: Street, foot: Foot, passing: Passing[], heading: number | undefined): Match {
  let own = passing;
  if (heading !== undefined) {
    const turn = turnOnto(street, foot, 2 * foot.street, heading);
    if (Math.abs(turn - 90) < SQUARE_DEGREES) return { reason: 'its heading is at right angles to its street' };
    own = runningWith(passing, { foot, arc: 2 * foot.street + Number(turn > 90) });
  }
  if (own.length === 0) return { reason: 'its street is one-way against its heading' };
  const arcs = [...new Set(own.map(({ arc }) => arc))];
  return { arcs, weights: arcs.map(() => 1) };
}

/** Both ways along a street, or along both carriageways. */
export function drivenPast(index: StreetIndex, foot: Foot): Passing[] {
  const own = arcsOf(foot.street, index.streets[foot.street].driving).map((arc) => ({ arc, foot }));
  const other = own.length > 1 ? undefined : otherCarriageway(index, foot, own[0].arc);
  return other ? [...own, other] : own;
}

/** `siteFlow` is the daily flow at the count's site, so that all the site's directions choose the same road. */
export function matchPoint(index: StreetIndex, count: TrafficCount, siteFlow: number): Match {
  const choices = choicesFor(index, count).map(({ foot, isNamed, cost, nameCost }) => {
    const { usualFlow } = CLASSES[index.streets[foot.street].roadClass];
    const isTooSmall = !isNamed && siteFlow > MOST_TIMES_USUAL * usualFlow;
    const flowCost = FLOW_COST * Math.log(Math.max(siteFlow, 1) / usualFlow) ** 2;
    return { foot, cost: isTooSmall ? Infinity : cost + nameCost + flowCost };
  });
  if (choices.length === 0) return { reason: `no drivable street is within ${REACH_M} m` };
  const { foot, cost } = cheapest(choices);
  if (cost === Infinity) return { reason: `the streets within ${REACH_M} m are too small to carry it` };
  return headingWith(index.streets[foot.street], foot, drivenPast(index, foot), count.heading);
}
