import { isMainRoad, type Street } from '@modeshare/city';
import { streetOf } from '@modeshare/network';
import { mean, normal, seededStream, sum } from '@modeshare/numerics';
import { perceive, type CyclingCosts, type Perceived } from './costs.js';
import { chooseRoutes, type RouteChoice, type Tastes } from './route-choice.js';
import type { RouteFinder } from './route-finder.js';
import {
  arcLengthsM,
  costAlong,
  leastOfRoutes,
  packRoutes,
  routeCosts,
  routesOfJourney,
  type RouteSet,
} from './route-set.js';

type Rider = Record<'discomfort' | 'climb' | 'junctions' | 'error', number>;

/**
 * Each search is for another kind of rider, whose weights are these multiples of the usual ones, and who misjudges the
 * streets by this much. The first is the usual rider, and the second minds only the time. The rest come in pairs with
 * opposite errors, so that of two ways that are nearly as good, both are found.
 */
const RIDERS: Rider[] = [
  { discomfort: 1, climb: 1, junctions: 1, error: 0 },
  { discomfort: 0, climb: 0, junctions: 0, error: 0 },
  { discomfort: 0, climb: 1, junctions: 2, error: 0.25 },
  { discomfort: 3, climb: 1, junctions: 1, error: -0.25 },
  { discomfort: 1, climb: 2, junctions: 1, error: 0.4 },
  { discomfort: 0.5, climb: 0.5, junctions: 2, error: -0.4 },
  { discomfort: 1, climb: 1, junctions: 1, error: 0.5 },
  { discomfort: 1, climb: 1, junctions: 1, error: -0.5 },
];
/** About 500 m. A rider misjudges the streets of a kind in such a square alike, or the errors would cancel along a route. */
const SQUARE_DEGREES = 0.005;
/** The journeys that have only this share of the cyclists between them are many and long. They get the first two routes alone. */
const SELDOM_RIDDEN_SHARE = 0.02;
/** A route joins the set only if this share of it lies on none of those that are there. */
const LEAST_NEW_SHARE = 0.05;
/** As shares of a journey's minutes: what a scheme must do for a route beyond the others, and how far that may fall short of the best. */
const [LEAST_ADVANTAGE, FARTHEST_BEHIND] = [0.01, 0.5];
/** `withOpenedRoutes` adds no more than this many routes to a journey. */
export const MOST_OPENED = 2;
/** In a second search, a way that a scheme opens seems to cost this share of what it does. */
const DISCOUNT = 0.6;

/** Today's routes, by labelling and simulation. `cyclists` are by journey. Fewer `riders` give fewer routes. */
export function generateRoutes(
  { streets, outsideM, finder }: { streets: readonly Street[]; outsideM: Float64Array; finder: RouteFinder },
  cyclists: Float64Array,
  costs: CyclingCosts,
  tastes: Tastes & { cyclingSpeedKph: number },
  riders = RIDERS.length,
): RouteSet {
  const lengthM = arcLengthsM(streets);
  const byJourney = Array.from(outsideM, (): Int32Array[] => []);
  const isNew = noveltyTest(lengthM);
  const isRidden = riddenJourneys(cyclists);
  const middles = streets.map(({ line }) => [0, 1].map((axis) => mean(line.map((point) => point[axis]))));
  let errors: Float64Array;
  const take = (j: number, arcs: Int32Array): unknown => isNew(arcs, byJourney[j]) && byJourney[j].push(arcs.slice());
  RIDERS.slice(0, riders).forEach((rider, k) => {
    const perceived = perceive(costs, {
      'cycling.discomfort': rider.discomfort * tastes['cycling.discomfort'],
      'cycling.climb': rider.climb * tastes['cycling.climb'],
      'cycling.junctions': rider.junctions * tastes['cycling.junctions'],
    });
    if (rider.error > 0) errors = errorsAt(streets, middles, k >> 1);
    const { ofArc } = perceived;
    for (let arc = 0; arc < ofArc.length && rider.error !== 0; arc++)
      ofArc[arc] *= Math.exp(rider.error * errors[streetOf(arc)]);
    finder.find(perceived, take, rider.error === 0 ? undefined : isRidden);
  });
  const perMetre = 60 / (1000 * tastes.cyclingSpeedKph);
  const minutes = outsideM.map((beyondM, j) => {
    const inside = Math.min(...byJourney[j].map((arcs) => costAlong({ ofArc: costs.minutes }, arcs)));
    return Math.max(perMetre, inside + perMetre * beyondM);
  });
  return packRoutes(byJourney, lengthM, minutes);
}

/** Adds each journey's best route at each of some costs. */
export function withBestRoutes(
  routes: RouteSet,
  { streets, finder }: { streets: readonly Street[]; finder: RouteFinder },
  costs: Perceived[],
): RouteSet {
  const byJourney = Array.from(routes.minutes, (_, j) => routesOfJourney(routes, j));
  for (const own of costs)
    finder.find(own, (j, arcs) => isAmong(arcs, byJourney[j]) || byJourney[j].push(arcs.slice()));
  return packRoutes(byJourney, arcLengthsM(streets), routes.minutes);
}

/** 0 for the journeys with fewest cyclists, up to a small share of them all. */
function riddenJourneys(cyclists: Float64Array): Uint8Array {
  let left = SELDOM_RIDDEN_SHARE * sum(cyclists);
  const least = cyclists.toSorted().find((own) => (left -= own) < 0) ?? Infinity;
  return Uint8Array.from(cyclists, (own) => Number(own >= least));
}

/** By street: a standard normal error. It follows from where the street lies, so that the order of a file cannot change it. */
function errorsAt(streets: readonly Street[], middles: number[][], draw: number): Float64Array {
  const drawAt = (x: number, y: number, kind: number): number =>
    normal(seededStream(Math.floor(x) * 31 + kind, Math.floor(y) * RIDERS.length + draw));
  const shift = (2 * draw) / RIDERS.length;
  return Float64Array.from(streets, ({ roadClass }, s) => {
    const [lon, lat] = middles[s];
    const kind = roadClass === 'path' ? 0 : isMainRoad(roadClass) ? 1 : 2;
    const shared = drawAt(lon / SQUARE_DEGREES + shift, lat / SQUARE_DEGREES + shift, kind);
    return (shared + drawAt(lon * 1e5, lat * 1e5, 3)) / Math.SQRT2;
  });
}

function isAmong(arcs: Int32Array, known: Int32Array[]): boolean {
  return known.some((other) => other.length === arcs.length && other.every((arc, i) => arc === arcs[i]));
}

function noveltyTest(lengthM: Float64Array): (arcs: Int32Array, known: Int32Array[]) => boolean {
  const markedAt = new Int32Array(lengthM.length);
  let test = 0;
  return (arcs, known) => {
    test++;
    for (const other of known) for (let i = 0; i < other.length; i++) markedAt[other[i]] = test;
    let [newM, allM] = [0, 0];
    for (let i = 0; i < arcs.length; i++) {
      allM += lengthM[arcs[i]];
      if (markedAt[arcs[i]] !== test) newM += lengthM[arcs[i]];
    }
    return known.length === 0 || newM > LEAST_NEW_SHARE * allM;
  };
}

/**
 * Adds the routes that a scheme opens or makes worth taking. One that was merely missed before stays out, or every scheme
 * would seem to move cyclists all over the city. The choice that is given is that among `routes` before.
 */
export function withOpenedRoutes(
  routes: RouteSet,
  { streets, finder }: { streets: readonly Street[]; finder: RouteFinder },
  costs: Record<'before' | 'after', CyclingCosts>,
  { cost: was }: RouteChoice,
  tastes: Tastes,
): RouteSet {
  const [before, after] = [perceive(costs.before, tastes), perceive(costs.after, tastes)];
  const ofAfter = routeCosts(routes, after);
  const is = chooseRoutes(routes, ofAfter, tastes['cycling.spread']).cost;
  const best = leastOfRoutes(routes, ofAfter);
  const byJourney = Array.from(routes.minutes, (_, j) => routesOfJourney(routes, j));

  const consider = (j: number, arcs: Int32Array): void => {
    const cost = costAlong(after, arcs);
    const advantage = costAlong(before, arcs) - cost - (was[j] - is[j]);
    const isWorthIt =
      advantage > LEAST_ADVANTAGE * routes.minutes[j] && cost < best[j] + FARTHEST_BEHIND * routes.minutes[j];
    if (isWorthIt && !isAmong(arcs, byJourney[j])) byJourney[j].push(arcs.slice());
  };
  finder.find(after, consider);
  // A new way has no route in the set yet, and takes a share even of those for whom it is not quite the best.
  const ofArc = after.ofArc.map((cost, arc) => (before.ofArc[arc] === Infinity ? DISCOUNT * cost : cost));
  if (ofArc.some((cost, arc) => cost < after.ofArc[arc])) finder.find({ ...after, ofArc }, consider);
  return packRoutes(byJourney, arcLengthsM(streets), routes.minutes);
}
