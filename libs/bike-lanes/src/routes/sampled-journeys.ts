import { spreader, totalsByPair, type Ends } from '@modeshare/city';
import { distanceM, membersOf } from '@modeshare/network';
import { sum, type Random } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';

/** A point serves about this many journeys, and a journey is picked from this many pairs of points. */
const [JOURNEYS_A_POINT, DRAWS_A_JOURNEY] = [4, 4];
const LEAST_POINTS = 4;
/** The steps of the evenest sequence in a square: the powers of the plastic number's reciprocal. */
const STEPS = [0.7548776662466927, 0.5698402909980532];
/** A route over the straight line between its ends. */
const DETOUR = 1.3;
/** Keeps the odds finite where everyone cycles. */
const MOST_ODDS = 1e12;

/** Journeys that stand for all of a city's cyclists. */
export interface SampledJourneys extends Ends {
  /** One of the model's, between the same zones. */
  journey: Int32Array;
  outsideM: Float64Array;
  trips: Float64Array;
  /** Of cycling, today. */
  odds: Float64Array;
}

/** By journey: those who cycle it today. */
export function cyclistsOf({ trips, odds }: Pick<SampledJourneys, 'trips' | 'odds'>): Float64Array {
  return trips.map((own, j) => (own * odds[j]) / (1 + odds[j]));
}

const oddsOf = (cyclists: number, trips: number): number =>
  Math.min(cyclists / Math.max(0, trips - cyclists), MOST_ODDS) || 0;

export function ownJourneys(model: Model): SampledJourneys {
  const { trips, outsideM } = model.journeys;
  const odds = simulatorOf(model).before.cyclists.map((cyclists, j) => oddsOf(cyclists, trips[j]));
  return { ...model.cyclingEnds, journey: Int32Array.from(trips.keys()), outsideM, trips, odds };
}

/** Where each zone is one point, or in the paper's model, there are no journeys but the model's own. */
export function hasUnseenJourneys({ preset, assumed, zones, zoneNodes }: Model): boolean {
  return preset === 'full' && assumed.pointsPerZone > 1 && zones.some((_, z) => membersOf(zoneNodes, z).length > 1);
}

/**
 * About `count` journeys, between other points than the model's where a zone has enough. Each has the same share of the cyclists that
 * a better route would draw, so a pair of zones gets them in proportion to that, and its shorter journeys get more.
 */
export function sampleJourneys(model: Model, count: number, random: Random): SampledJourneys {
  if (!hasUnseenJourneys(model)) return ownJourneys(model);
  const { pairs, journeys, junctions, assumed } = model;
  const { cyclists } = simulatorOf(model).before;
  const riding = totalsByPair(journeys, cyclists);
  const response = pairs.map(({ trips }, p) => Math.max(0, riding[p] * (1 - riding[p] / trips)) || 0);
  const each = sum(response) / count;
  const points = pointsOfZones(
    model,
    response.map((own) => own / each),
    random,
  );
  const perMetre = (assumed['choice.cyclingTime'] * DETOUR * 60) / (1000 * assumed.cyclingSpeedKph);

  const picked: { p: number; origin: number; destination: number }[] = [];
  let owed = random();
  pairs.forEach(({ from, to }, p) => {
    const shifts = [random(), random()];
    const drawn = Array.from({ length: Math.ceil(response[p] / each) * DRAWS_A_JOURNEY }, (_, k) =>
      [points[from], points[to]].map((own, end) => own[Math.floor(((shifts[end] + k * STEPS[end]) % 1) * own.length)]),
    ).filter(([origin, destination]) => origin !== destination);
    const metres = drawn.map(([origin, destination]) =>
      distanceM(junctions[origin].place, junctions[destination].place),
    );
    const leastM = metres.reduce((least, own) => Math.min(least, own), Infinity);
    const weights = metres.map((own) => Math.exp(perMetre * (own - leastM)));
    const perWeight = response[p] / each / sum(weights);
    drawn.forEach(([origin, destination], k) => {
      for (owed += perWeight * weights[k]; owed >= 1; owed--) picked.push({ p, origin, destination });
    });
  });
  return {
    origin: Int32Array.from(picked, ({ origin }) => origin),
    destination: Int32Array.from(picked, ({ destination }) => destination),
    journey: Int32Array.from(picked, ({ p }) => journeys.firstOfPair[p]),
    outsideM: Float64Array.from(picked, ({ p }) => journeys.outsideM[journeys.firstOfPair[p]]),
    trips: Float64Array.from(picked, ({ p }) => (pairs[p].trips * each) / response[p]),
    odds: Float64Array.from(picked, ({ p }) => oddsOf(riding[p], pairs[p].trips)),
  };
}

/** Evenly among a random half of each zone's junctions. `wanted` has the journeys of each pair. */
function pointsOfZones(model: Model, wanted: number[], random: Random): number[][] {
  const { zones, pairs, zoneNodes, cyclingEnds, junctions } = model;
  const ends = new Float64Array(zones.length);
  pairs.forEach(({ from, to }, p) => [from, to].forEach((z) => (ends[z] += wanted[p] / 2 || 0)));
  const seen = new Set([...cyclingEnds.origin, ...cyclingEnds.destination]);
  const spread = spreader(model, junctions[0].place);
  return zones.map((_, z) => {
    const count = Math.max(LEAST_POINTS, Math.round(ends[z] / JOURNEYS_A_POINT));
    const all = [...membersOf(zoneNodes, z)];
    const unseen = all.filter((node) => !seen.has(node));
    const nodes = unseen.length >= all.length / 2 ? unseen : all;
    return spread(nodes.length > 4 * count ? nodes.filter(() => random() < 0.5) : nodes, count);
  });
}
