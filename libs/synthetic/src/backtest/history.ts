// A city that built lanes over the years, and what its censuses and counters saw.
import type { Point } from '@modeshare/network';
import { groupByKey, normal, seededRandom, sum, type Random } from '@modeshare/numerics';
import { gravityFlows, scaledTo, splitByMode, type Flow, type ModeSplit } from '../commuting.js';
import { divideCity, type District } from '../districts.js';
import { ascending, poisson, shuffled, uniform } from '../draws.js';
import { isArterial } from '../road-plan.js';
import { growStreets, type Street, type StreetNetwork } from '../street-network.js';
import { coverageOf, routesOf } from './riders.js';

export const HISTORY_SIZES = {
  small: { streets: 900, acrossM: 5000, zones: 40, pairs: 700, commuters: 100_000, counters: 40 },
  paper: { streets: 4127, acrossM: 11_000, zones: 120, pairs: 3000, commuters: 400_000, counters: 80 },
};
export type HistorySize = (typeof HISTORY_SIZES)['small'];

/** Of the two observations. */
export const [FROM, TO] = [2010, 2020];
/** Of the stretches of main road, this share gets a track between the years, and as many after. */
const BUILT_SHARE = 0.2;
const STRETCH_BLOCKS = 8;
/** In the log of the odds of cycling: the rise everywhere, and the spread of each place's own and of what it shares with its neighbours. */
const [GROWTH, OWN_SPREAD, SHARED_SPREAD] = [0.25, 0.04, 0.08];
/** The correlation of the shared part falls to 0.6 over this share of the city's width, and to 0.14 over twice that. */
const REACH = 0.15;
const WAVES = 60;

/** Each is the rise in the log of the odds of cycling on a route that is covered from end to end. */
export interface Causes {
  /** By the tracks that opened between the years. */
  effect: number;
  /** By all new tracks, whenever they open: they are built where cycling is rising anyway. */
  selection?: number;
}

export interface LaneHistory {
  network: StreetNetwork;
  districts: District[];
  /** Of each street that has a lane or a track. */
  opened: Map<Street, number>;
  /** Those of the earlier year, with the shares of their routes that the new and the later tracks cover. */
  commutes: (Flow & ModeSplit & { built: number; later: number })[];
  /** Each with the part of each commute's cyclists who pass it, in the earlier year and in the later. */
  counters: { place: Point; before: number[]; after: number[] }[];
  acrossM: number;
}

export interface Observation {
  before: number;
  after: number;
}

export function laneHistory(size: HistorySize, seed: number): LaneHistory {
  const random = seededRandom(seed);
  const network = growStreets(size.streets, size.acrossM, random);
  const { streets, terrain } = network;
  const districts = divideCity(network, size.zones, random);
  const all = gravityFlows(terrain, districts, { centrePull: 8, decayKm: size.acrossM / 4000 }, random);
  const byOrigin = [...groupByKey(all, ({ origin }) => origin).values()];
  const largest = byOrigin.flatMap((own) => ascending(own, ({ trips }) => -trips).slice(0, size.pairs / size.zones));
  const flows = scaledTo(largest, size.commuters).map((flow) => ({ ...flow, trips: Math.ceil(flow.trips) }));

  const opened = openingYears(streets, random);
  const openedIn = (first: number, last: number): Set<Street> =>
    new Set([...opened].flatMap(([street, year]) => (year >= first && year <= last ? street : [])));
  const [then, now] = [FROM, TO].map((year) => routesOf(streets, districts, flows, openedIn(0, year - 1)));
  const [built, later] = [openedIn(FROM, TO - 1), openedIn(TO + 1, Infinity)];
  const commutes = splitByMode(flows, random).map((split, f) => {
    const routes = [...then[f], ...now[f]];
    return { ...flows[f], ...split, built: coverageOf(routes, built), later: coverageOf(routes, later) };
  });

  const passing = (routes: Street[][][], street: Street): number[] =>
    routes.map((own) => own.filter((route) => route.includes(street)).length / own.length);
  const mainRoads = streets.filter(({ road }) => isArterial(road));
  const counters = shuffled(mainRoads, random)
    .slice(0, size.counters)
    .map((street) => ({ place: street.line[2], before: passing(then, street), after: passing(now, street) }));
  return { network, districts, opened, commutes, counters, acrossM: size.acrossM };
}

/** Stretches of main road are drawn by lot. */
function openingYears(streets: Street[], random: Random): Map<Street, number> {
  const opened = new Map(streets.filter(({ hasBikeLane }) => hasBikeLane).map((street) => [street, FROM - 5]));
  const bare = streets.filter((street) => isArterial(street.road) && !opened.has(street));
  const stretchOf = ({ road, from }: Street): string =>
    [road.key, ...from.map((at) => Math.floor(at / STRETCH_BLOCKS))].join();
  const stretches = shuffled([...groupByKey(bare, stretchOf).values()], random);
  const each = Math.round(BUILT_SHARE * stretches.length);
  stretches.slice(0, 2 * each).forEach((stretch, k) => {
    const year = Math.floor(k < each ? uniform(random, FROM, TO) : uniform(random, TO + 1, TO + 5));
    for (const street of stretch) opened.set(street, year);
  });
  return opened;
}

/** A smooth random surface of variance 1, as a sum of waves. */
function randomField(reachM: number, random: Random): (place: Point) => number {
  const waves = Array.from({ length: WAVES }, () => [
    normal(random) / reachM,
    normal(random) / reachM,
    uniform(random, 0, 2 * Math.PI),
  ]);
  return ([x, y]) =>
    Math.sqrt(2 / WAVES) * sum(waves.map(([east, north, phase]) => Math.cos(east * x + north * y + phase)));
}

/** By commute. `shocks` are by home district. */
export function laterCyclists(
  { commutes }: LaneHistory,
  { effect, selection = 0 }: Causes,
  shocks: number[] = [],
): number[] {
  return commutes.map(({ origin, trips, cyclists, built, later }) => {
    const rise = Math.exp(GROWTH + effect * built + selection * (built + later) + (shocks[origin] ?? 0));
    return (trips * cyclists * rise) / (trips - cyclists + cyclists * rise);
  });
}

/** One of the pasts that the city might have had: cyclists by home district, and by counter. Each figure has a count's own error. */
export function observe(
  history: LaneHistory,
  causes: Causes,
  random: Random,
): Record<'zones' | 'counters', Observation[]> {
  const { districts, commutes, counters, acrossM } = history;
  const shared = randomField(REACH * acrossM, random);
  const shockAt = (place: Point): number => SHARED_SPREAD * shared(place) + OWN_SPREAD * normal(random);
  const after = laterCyclists(
    history,
    causes,
    districts.map(({ centre }) => shockAt(centre)),
  );
  const before = commutes.map(({ cyclists }) => cyclists);
  const counted = (cyclists: number[], part: (commute: number) => number, shock = 0): number => {
    const mean = Math.exp(shock) * sum(cyclists.map((own, f) => own * part(f)));
    return mean < 50 ? poisson(random, mean) : Math.round(mean + Math.sqrt(mean) * normal(random));
  };
  return {
    zones: districts.map((_, zone) => {
      const livesThere = (f: number): number => Number(commutes[f].origin === zone);
      return { before: counted(before, livesThere), after: counted(after, livesThere) };
    }),
    counters: counters.map((counter) => ({
      before: counted(before, (f) => counter.before[f]),
      // Where tracks have no effect, nobody changes route for one either.
      after: counted(after, (f) => (causes.effect === 0 ? counter.before : counter.after)[f], shockAt(counter.place)),
    })),
  };
}
