import type { Point } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { openWindows, type Market } from '../effects/market.js';
import { DRAWS } from '../flows/draws.js';
import { kmBetween } from '../space/geography.js';
import type { Site } from './layout.js';

/** How many stations a new one takes after. */
const MODELS = 4;

/** Today's stations that one at this point would be like, with their weights: the nearest that are ever in stock. */
export function similarStations(
  { geography, present, windows }: Market,
  at: Point,
  except = -1,
): [station: number, weight: number][] {
  const nearest = geography.stations
    .map((station, s) => ({ s, km: kmBetween(station, at) }))
    .filter(({ s }) => s !== except && present.subarray(s * windows, (s + 1) * windows).some((share) => share > 0))
    .sort((a, b) => a.km - b.km)
    .slice(0, MODELS);
  const closeness = nearest.map(({ km }) => 1 / Math.max(km, 0.05));
  return nearest.map(({ s }, k) => [s, closeness[k] / sum(closeness)]);
}

/** A new station with the mean δ, plus `extra` times λ, and the mean availability of its models. */
export function siteLike(
  { windows, expDelta, present, renting, fit }: Market,
  at: Point,
  models: [number, number][],
  extra = 0,
): Site {
  const mean = (valueAt: (unit: number) => number): number[] =>
    Array.from({ length: windows }, (_, w) => sum(models.map(([s, weight]) => weight * valueAt(s * windows + w))));
  return {
    at,
    expDelta: mean((unit) => Math.log(expDelta[unit]) + extra).map(Math.exp),
    present: mean((unit) => present[unit] && present[unit] / renting[unit]),
    draws: fit.draws && mixedDraws(fit.draws, models),
  };
}

/** At each moment it is stocked as one of its models was, each for its share of them. */
function mixedDraws(draws: Uint8Array[], models: [number, number][]): Uint8Array {
  const mixed = new Uint8Array(draws[0].length);
  let reached = 0;
  for (const [s, weight] of models) {
    // The draws are in no order, so a stretch of them is a fair sample.
    const [from, to] = [reached, (reached += weight)].map((share) => Math.round(share * DRAWS));
    for (let first = 0; first < mixed.length; first += DRAWS)
      mixed.set(draws[s].subarray(first + from, first + to), first + from);
  }
  return mixed;
}

/** How far a station's δ / λ is from that guess, as a standard deviation, judged by leaving each of today's out in turn. */
export function leaveOneOutError(market: Market): number {
  const { geography, windows, expDelta, present, fit } = market;
  const misses = geography.stations.flatMap((at, s) => {
    const guess = siteLike(market, at, similarStations(market, at, s));
    const open = openWindows(market).map((w) => ({ w, unit: s * windows + w }));
    const trips = open.map(({ w, unit }) => fit.hoursADay[w] * present[unit] * fit.demand.usualRates[unit]);
    return sum(trips) > 0
      ? [sum(open.map(({ w, unit }, k) => trips[k] * Math.log(expDelta[unit] / guess.expDelta[w]))) / sum(trips)]
      : [];
  });
  return Math.sqrt(sum(misses.map((miss) => miss * miss)) / misses.length);
}
