import { normal, sum, type Random } from '@modeshare/numerics';
import type { Town } from './bike-share-town.js';
import { CONSIDERED, spotsOf, WINDOWS, wouldBeTrips, type Spots } from './bike-share-users.js';
import { poisson } from './draws.js';

export const PERIOD_MINUTES = 2;
export const PERIODS_A_DAY = 1440 / PERIOD_MINUTES;
export const MARKET_SHARE = 0.1;
/** Nobody takes one of the last few bikes. */
const STOCK_OUT = 5;
const DOCKS = 45;
const TRIPS_A_STATION_A_DAY = 160;
const WINDOW_EFFECTS = [-1.1, -0.3, 0.4, 0.3, 0.6, 0.1];
/** Bikes flow to the town's centres in the morning, and away in the evening. */
const TIDE = [-0.3, 0.6, 0.6, 0, -0.5, -0.5];
export const RAIN_EFFECT = -0.5;

export interface Days {
  /** Station s in snapshot t is at `t * stations + s`. */
  bikes: Int16Array;
  /** By hour. */
  isRaining: boolean[];
  trips: number;
  /** Trips that would have been made, had every station been in stock. */
  lost: number;
}

interface Habits {
  /** By window and station. */
  pull: Float64Array[];
  returns: Float64Array[];
  expected: Float64Array[];
}

/** People choose one by one, and bikes come back, so that stations fill and empty of themselves. */
export function liveDays(town: Town, districtOf: number[], snapshots: number, random: Random): Days {
  const spots = spotsOf(town);
  const market = (town.stations.length * TRIPS_A_STATION_A_DAY) / MARKET_SHARE;
  const habits = habitsOf(town, spots, districtOf, market, random);
  // People learn what availability to expect, and the stations' appeal is brought to the market's share.
  for (let round = 0; round < 4; round++) {
    const days = 3;
    const { trips, inStock } = live(
      spots,
      habits,
      market,
      days * PERIODS_A_DAY,
      new Array<boolean>(24 * days).fill(false),
      random,
    );
    const shortfall = (MARKET_SHARE * market * days) / trips;
    habits.expected = inStock.map((shares, w) =>
      shares.map((share, s) => (round === 0 ? share : (share + habits.expected[w][s]) / 2)),
    );
    for (const rates of [...habits.pull, ...habits.returns]) rates.forEach((rate, s) => (rates[s] = rate * shortfall));
  }
  let isWet = false;
  const isRaining = Array.from(
    { length: Math.ceil((24 * snapshots) / PERIODS_A_DAY) },
    () => (isWet = random() < (isWet ? 0.7 : 0.04)),
  );
  return { ...live(spots, habits, market, snapshots, isRaining, random), isRaining };
}

function habitsOf(town: Town, spots: Spots, districtOf: number[], market: number, random: Random): Habits {
  const ofDistrict = Array.from({ length: 1 + Math.max(...districtOf) }, () =>
    centred(WINDOW_EFFECTS.map((effect) => effect + 0.15 * normal(random))),
  );
  const usual = WINDOW_EFFECTS.map((_, w) => Float64Array.from(districtOf, (d) => Math.exp(-2.2 + ofDistrict[d][w])));
  const expected = usual.map((pull) => pull.map(() => 0.65));
  const demand = wouldBeTrips(spots, expected).map((shares, w) => {
    const trips = new Float64Array(town.stations.length);
    spots.stations.forEach((s, at) => {
      if (s >= 0)
        trips[s] +=
          (market * shares[Math.floor(at / CONSIDERED)] * usual[w][s] * spots.appeal[at]) / (PERIODS_A_DAY / WINDOWS);
    });
    return trips;
  });
  // Returns follow the places in the wider neighbourhood. What makes a station popular does not bring it bikes, so it empties.
  const around = centred(
    town.stations.map(([x, y]) =>
      Math.log1p(town.places.filter(({ at }) => Math.hypot(at[0] - x, at[1] - y) < 500).length),
    ),
  );
  const [luck, hill] = [0.15, 0.15].map((spread) => town.stations.map(() => spread * normal(random)));
  return {
    pull: usual.map((pull) => pull.map((value, s) => value * Math.exp(luck[s] + 0.15 * normal(random)))),
    returns: demand.map((trips, w) =>
      trips.map((rate, s) => 0.55 * rate * Math.exp((0.7 + TIDE[w]) * around[s] + hill[s])),
    ),
    expected,
  };
}

function live(
  spots: Spots,
  { pull, returns, expected }: Habits,
  market: number,
  snapshots: number,
  isRaining: boolean[],
  random: Random,
): Omit<Days, 'isRaining'> & { inStock: Float64Array[] } {
  const stations = pull[0].length;
  const cumulative = wouldBeTrips(spots, expected).map((shares) => {
    let total = 0;
    return shares.map((share) => (total += share));
  });
  const meanWeather = sum(isRaining.map((is) => Math.exp(is ? RAIN_EFFECT : 0))) / isRaining.length;
  const bikes = new Int16Array(snapshots * stations);
  const inStock = pull.map(() => new Float64Array(stations));
  const now = Int16Array.from(pull[0], () => 3 + Math.floor(15 * random()));
  const offered = new Float64Array(stations);
  let [trips, lost] = [0, 0];
  for (let t = 0; t < snapshots; t++) {
    const w = Math.floor(((t % PERIODS_A_DAY) * WINDOWS) / PERIODS_A_DAY);
    const weather = Math.exp(isRaining[Math.floor((t * PERIOD_MINUTES) / 60)] ? RAIN_EFFECT : 0) / meanWeather;
    bikes.set(now, t * stations);
    for (let s = 0; s < stations; s++) offered[s] = now[s] > STOCK_OUT ? pull[w][s] : 0;
    const [upTo, total] = [cumulative[w], cumulative[w][cumulative[w].length - 1]];
    const gap = PERIODS_A_DAY / WINDOWS / (market * weather);
    // A Poisson process along the line of all spots, each as long as its share.
    for (let along = -gap * Math.log(1 - random()), i = 0; along < total; along -= gap * Math.log(1 - random())) {
      for (let leap = 1024; leap >= 1; leap >>= 2)
        while (i + leap <= upTo.length && upTo[i + leap - 1] <= along) i += leap;
      let all = 1;
      let ifFull = 1;
      for (let at = CONSIDERED * i; at < CONSIDERED * (i + 1) && spots.stations[at] >= 0; at++) {
        all += offered[spots.stations[at]] * spots.appeal[at];
        ifFull += pull[w][spots.stations[at]] * spots.appeal[at];
      }
      lost += 1 / all - 1 / ifFull;
      for (let left = all * random() - 1, at = CONSIDERED * i; left >= 0 && at < CONSIDERED * (i + 1); at++) {
        const s = spots.stations[at];
        if (s < 0 || (left -= offered[s] * spots.appeal[at]) >= 0 || now[s] === 0) continue;
        now[s]--;
        trips++;
      }
    }
    for (let s = 0; s < stations; s++) {
      if (offered[s] > 0) inStock[w][s] += WINDOWS / snapshots;
      now[s] += poisson(random, returns[w][s] * weather);
      // Vans relieve a full station, and now and then stock an empty one.
      if (now[s] >= DOCKS) now[s] -= 20;
      else if (now[s] <= STOCK_OUT + 1 && random() < 1 / PERIODS_A_DAY) now[s] += 15;
    }
  }
  return { bikes, trips, lost, inStock };
}

function centred(values: number[]): number[] {
  const mean = sum(values) / values.length;
  return values.map((value) => value - mean);
}
