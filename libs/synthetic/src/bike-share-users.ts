import type { Point } from '@modeshare/network';
import { addScaled } from '@modeshare/econometrics';
import { memoised, sum } from '@modeshare/numerics';
import { BLOCK_M, type Town } from './bike-share-town.js';

/** Utility a kilometre of walking, to 300 m and beyond: Paris's (Kabra, Belavina and Girotra 2020). */
export const WALKING = { near: -2.7, far: -15.734 };
/** Where would-be trips come from, as shares of a day's. */
export const SHARES = {
  area: 0.05,
  availability: 0.25,
  residents: 0.25,
  'places.rail': 0.15,
  'places.cafe.day': 0.1,
  'places.cafe.night': 0.03,
  'places.supermarket.day': 0.12,
  'places.supermarket.night': 0,
  'places.bar.day': 0,
  'places.bar.night': 0.05,
};
export const WINDOWS = 6;
export const CONSIDERED = 4;
const MAX_WALK_M = 600;
const SPOT_M = 25;

/** The spots from which someone might walk to a station. It shares no code with the estimator. */
export interface Spots {
  /** Of spot i, the j-th nearest station is at `CONSIDERED * i + j`, or −1. */
  stations: Int32Array;
  appeal: Float64Array;
  /** For land, the people on it; for a place, its category. */
  holds: (number | string)[];
}

export function spotsOf({ radiusM, stations, places, blocks }: Town): Spots {
  const spots = { stations: new Array<number>(), appeal: new Array<number>(), holds: new Array<number | string>() };
  const add = ([x, y]: Point, holds: number | string, among: number[]): void => {
    const walks = among
      .map((s) => ({ s, km: Math.sqrt((stations[s][0] - x) ** 2 + (stations[s][1] - y) ** 2) / 1000 }))
      .filter(({ km }) => km <= MAX_WALK_M / 1000)
      .sort((a, b) => a.km - b.km);
    if (walks.length === 0) return;
    spots.holds.push(holds);
    for (let j = 0; j < CONSIDERED; j++) {
      const { s = -1, km = 0 } = walks[j] ?? {};
      spots.stations.push(s);
      spots.appeal.push(Math.exp(WALKING.near * Math.min(km, 0.3) + WALKING.far * Math.max(km - 0.3, 0)));
    }
  };
  const side = BLOCK_M / SPOT_M;
  for (const { at, people } of blocks.filter((block) => Math.hypot(...block.at) < radiusM + MAX_WALK_M + BLOCK_M)) {
    const near = [...stations.keys()].filter(
      (s) => Math.hypot(stations[s][0] - at[0], stations[s][1] - at[1]) < MAX_WALK_M + BLOCK_M,
    );
    for (let k = 0; k < side * side; k++) {
      const [x, y] = [k % side, Math.floor(k / side)].map((step, axis) => at[axis] + (step + 0.5 - side / 2) * SPOT_M);
      add([x, y], people / side ** 2, near);
    }
  }
  for (const { at, category } of places) add(at, category, [...stations.keys()]);
  return { stations: Int32Array.from(spots.stations), appeal: Float64Array.from(spots.appeal), holds: spots.holds };
}

/** Of each origin but availability, at each spot. */
const steadyAmounts = memoised(({ holds }: Spots): Record<string, Float64Array> => {
  const amountsOf = (origin: string): number[] => {
    const [name, category] = origin.split('.');
    return holds.map((held) =>
      typeof held === 'string' ? Number(held === category) : name === 'area' ? 1 : name === 'residents' ? held : 0,
    );
  };
  return Object.fromEntries(Object.keys(SHARES).map((origin) => [origin, new Float64Array(amountsOf(origin))]));
});

/** For each window and spot, its share of a day's would-be trips. `expected` is availability, by window and station. */
export function wouldBeTrips(spots: Spots, expected: Float64Array[]): Float64Array[] {
  const { stations, holds } = spots;
  const availabilityIn = (w: number): Float64Array =>
    new Float64Array(holds.length).map((_, i) => {
      if (typeof holds[i] === 'string') return 0;
      let [total, n] = [0, 0];
      for (; n < CONSIDERED && stations[CONSIDERED * i + n] >= 0; n++)
        total += expected[w][stations[CONSIDERED * i + n]];
      return total / n;
    });
  const amountOf = (origin: string, w: number): Float64Array | undefined => {
    const time = origin.split('.').at(2);
    if (time && (time === 'night') !== (w === 0 || w === WINDOWS - 1)) return undefined;
    return origin === 'availability' ? availabilityIn(w) : steadyAmounts(spots)[origin];
  };
  const trips = expected.map(() => new Float64Array(holds.length));
  for (const [origin, share] of Object.entries(SHARES).filter(([, part]) => part > 0)) {
    const amounts = expected.map((_, w) => amountOf(origin, w));
    const scale = share / sum(amounts.map((amount) => (amount ? sum(amount) : 0)));
    amounts.forEach((amount, w) => amount && addScaled(trips[w], scale, amount));
  }
  return trips;
}
