import type { StationTrips, StatusHistory } from '../inputs.js';
import { DAY_MINUTES, type Period } from './periods.js';

/** In place of a count: the station's status was missing, or a van came. */
export const UNSEEN = -1;
/** Riders explain a change up to this many standard deviations above the station's mean for that hour. */
const RIDERS_REACH = 5;
/** Riders do not move this many times more bikes in one period than in those before and after it. */
const BURST = 4;

/** Bikes taken from and left at each station. Station s in snapshot t's period is at `s * snapshots + t`. */
export interface Movements {
  departures: Int16Array;
  arrivals: Int16Array;
  vanMoves: number;
  /** Of trip records: those that start at no known station, or in none of the periods. */
  tripsOutside: number;
}

/** Falls and rises in the counts. A bike that comes as another goes hides both, so these are lower bounds. */
export function movementsFromCounts(
  { bikes, stations, minute }: StatusHistory,
  periods: Period[],
  vanBikes: number,
): Movements {
  const [departures, arrivals] = [0, 1].map(() => new Int16Array(bikes.length).fill(UNSEEN));
  const hourOf = Int32Array.from(periods, ({ localMinute }) => Math.floor(localMinute / 60) % 24);
  const change = new Float64Array(periods.length);
  let vanMoves = 0;
  for (let s = 0; s < stations.length; s++) {
    const [moved, minutes] = [new Float64Array(24), new Float64Array(24)];
    for (let p = 0; p < periods.length; p++) {
      const before = bikes[periods[p].from * stations.length + s];
      const after = bikes[periods[p].to * stations.length + s];
      change[p] = before < 0 || after < 0 ? NaN : after - before;
      if (!(Math.abs(change[p]) < vanBikes)) continue;
      moved[hourOf[p]] += Math.abs(change[p]);
      minutes[hourOf[p]] += periods[p].minutes;
    }
    for (let p = 0; p < periods.length; p++) {
      if (Number.isNaN(change[p])) continue;
      const size = Math.abs(change[p]);
      const mean = size < vanBikes ? size : (moved[hourOf[p]] / minutes[hourOf[p]]) * periods[p].minutes;
      if (!(size <= mean + RIDERS_REACH * Math.sqrt(mean))) {
        vanMoves++;
        continue;
      }
      departures[s * minute.length + periods[p].from] = Math.max(-change[p], 0);
      arrivals[s * minute.length + periods[p].from] = Math.max(change[p], 0);
    }
  }
  return { departures, arrivals, vanMoves, tripsOutside: 0 };
}

/**
 * Takes for vans every change in a period in which the whole system jumps, as when it is restocked or its feed is reset overnight.
 * The smaller changes of that period would else pass for a burst of trips. Gives the minutes of those periods.
 */
export function dropRestocking(
  { departures, arrivals }: Movements,
  { bikes, stations: { length }, minute }: StatusHistory,
  periods: Period[],
): number {
  let dropped = 0;
  const moved = periods.map(({ from, to }) => {
    let all = 0;
    for (let s = 0; s < length; s++) {
      const [before, after] = [bikes[from * length + s], bikes[to * length + s]];
      if (before >= 0 && after >= 0) all += Math.abs(after - before);
    }
    return all;
  });
  periods.forEach(({ from, minutes }, p) => {
    const beside = [p - 2, p - 1, p + 1, p + 2]
      .filter((k) => k in periods)
      .map((k) => (moved[k] * minutes) / periods[k].minutes);
    if (beside.length < 2 || moved[p] <= BURST * Math.max(...beside) + Math.max(length / 2, 20)) return;
    for (let at = from; at < departures.length; at += minute.length) departures[at] = arrivals[at] = UNSEEN;
    dropped += minutes;
  });
  return dropped;
}

/** The records do not cover the time before their first trip or after their last, nor a day with no trip at all. */
export function movementsFromTrips(
  { bikes, stations, minute }: StatusHistory,
  periods: Period[],
  trips: StationTrips,
): Movements {
  const [departures, arrivals] = [0, 1].map(() => new Int16Array(bikes.length).fill(UNSEEN));
  const first = trips.startMinute.reduce((a, b) => Math.min(a, b), Infinity);
  const last = trips.startMinute.reduce((a, b) => Math.max(a, b), -Infinity);
  const days = new Set(trips.startMinute.map((start) => Math.floor(start / DAY_MINUTES)));
  const covered = periods.filter(
    ({ from, to }) =>
      minute[to] > first &&
      minute[from] <= last &&
      [minute[from], minute[to] - 1e-3].some((at) => days.has(Math.floor(at / DAY_MINUTES))),
  );
  for (let s = 0; s < stations.length; s++) {
    for (const { from } of covered) {
      if (bikes[from * stations.length + s] >= 0)
        departures[s * minute.length + from] = arrivals[s * minute.length + from] = 0;
    }
  }
  const add = (counts: Int16Array, station: number, time: number): boolean => {
    let [low, high] = [0, covered.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (minute[covered[middle].to] <= time) low = middle + 1;
      else high = middle;
    }
    if (station < 0 || low === covered.length || !(minute[covered[low].from] <= time)) return false;
    const at = station * minute.length + covered[low].from;
    return counts[at] !== UNSEEN && ++counts[at] > 0;
  };
  let tripsOutside = 0;
  for (let k = 0; k < trips.from.length; k++) {
    if (!add(departures, trips.from[k], trips.startMinute[k])) tripsOutside++;
    add(arrivals, trips.to[k], trips.endMinute[k]);
  }
  return { departures, arrivals, vanMoves: 0, tripsOutside };
}
