import type { Point } from '@modeshare/network';
import { normal, sum, type Random } from '@modeshare/numerics';
import { WALKING } from './bike-share-users.js';
import { uniform } from './draws.js';

const SPOTS_A_STATION = 120;
const MAX_WALK_M = 600;

export interface Habits {
  /** Of a nested logit on every station within a walk. */
  nesting: number;
  /** In place of that: riders go to their nearest station, and if it is empty this share go on to the nearest that is not. */
  goOn?: number;
  /** Of would-be trips, the share that would be made with every station in stock. */
  marketShare: number;
  /** The standard deviation of the logarithm of people's density. */
  unevenness: number;
}

/** A place where trips start and end, with the stations within a walk of it, the nearest first. */
export interface Spot {
  stations: number[];
  odds: number[];
  /** How many ride from it with every station in stock: from home, and from work. */
  riders: [number, number];
}

/** People at points, and not in cells. It shares no code with the estimator. */
export function spotsAround(stations: Point[], { nesting, marketShare, unevenness }: Habits, random: Random): Spot[] {
  const [[west, east], [south, north]] = [0, 1].map((axis) => {
    const along = stations.map((station) => station[axis]);
    return [Math.min(...along) - MAX_WALK_M, Math.max(...along) + MAX_WALK_M];
  });
  const appeal = stations.map(() => 0.2 * normal(random));
  const phases = [0, 1].map(() => uniform(random, 0, 2 * Math.PI));
  const places = Array.from({ length: SPOTS_A_STATION * stations.length }, () => {
    const [x, y] = [uniform(random, west, east), uniform(random, south, north)];
    const walks = stations
      .map(([u, v], s) => ({ s, km: Math.hypot(u - x, v - y) / 1000 }))
      .filter(({ km }) => km <= MAX_WALK_M / 1000)
      .sort((a, b) => a.km - b.km);
    const people = Math.exp(2 * unevenness * Math.sin(x / 260 + phases[0]) * Math.sin(y / 330 + phases[1]));
    const centrality = Math.exp(-24 * ((x / (east - west)) ** 2 + (y / (north - south)) ** 2));
    const odds = walks.map(({ s, km }) =>
      Math.exp((appeal[s] + WALKING.near * Math.min(km, 0.3) + WALKING.far * Math.max(km - 0.3, 0)) / nesting),
    );
    return { stations: walks.map(({ s }) => s), odds, people, centrality };
  }).filter((place) => place.stations.length > 0);

  let level = 0.2;
  const rides = (odds: number[]): number => 1 / (1 + 1 / (level * sum(odds) ** nesting));
  for (let round = 0; round < 8; round++)
    level *=
      (marketShare * sum(places.map(({ people }) => people))) /
      sum(places.map(({ odds, people }) => people * rides(odds)));
  return places.map(({ stations: near, odds, people, centrality }) => ({
    stations: near,
    odds: odds.map((one) => one * level ** (1 / nesting)),
    riders: [people * rides(odds) * (1.2 - centrality), people * rides(odds) * (0.4 + centrality)],
  }));
}

/** The station of someone who would ride were all in stock, or −1. `keen` and `taste` are uniform draws. */
export function stationChosen(
  { stations, odds }: Spot,
  { nesting, goOn }: Habits,
  hasBike: (station: number) => boolean,
  [keen, taste]: number[],
): number {
  if (goOn !== undefined) return hasBike(stations[0]) || keen < goOn ? (stations.find(hasBike) ?? -1) : -1;
  const offered = odds.map((one, j) => (hasBike(stations[j]) ? one : 0));
  const [now, atBest] = [offered, odds].map((some) => 1 / (1 + sum(some) ** -nesting));
  if (keen * atBest >= now) return -1;
  let left = taste * sum(offered);
  return stations[offered.findIndex((one) => (left -= one) < 0)] ?? -1;
}
