import { distanceM, type LonLat } from '../geometry.js';
import { PointIndex } from '../point-index.js';

/** A day's service, as hops from one stop to the next in order of departure. Times are minutes since midnight. */
export interface Timetable {
  stops: LonLat[];
  hops: { run: number; from: number; to: number; leaves: number; arrives: number; boards: boolean; alights: boolean }[];
  runs: number;
}

/** Door to door between zones: `minutes[from][to]`, by their positions in `zones`. */
export interface TransitSkim {
  zones: string[];
  minutes: Float64Array[];
}

/** 4.8 km/h, on streets a quarter longer than the straight line. */
export const WALK_M_A_MINUTE = 64;
const ACCESS_M = 1500;
const TRANSFER_M = 300;
const CHANGE_MINUTES = 1;
const LONGEST_MINUTES = 180;

/**
 * Minutes from each place to each, walking and waiting included, by Dibbelt et al.'s (2018) connection scan. Nobody
 * takes longer than the walk. `[from][to]` is the mean over the departures.
 */
export function transitSkims(timetable: Timetable, places: LonLat[], departureSets: number[][]): Float64Array[][] {
  const { stops, hops, runs } = timetable;
  const index = new PointIndex(stops);
  const walks = (place: LonLat, withinM: number): { stop: number; minutes: number }[] =>
    [...new Set([...index.near(place, withinM), ...index.near(place, Infinity, 1)])].map((stop) => ({
      stop,
      minutes: distanceM(place, stops[stop]) / WALK_M_A_MINUTE,
    }));
  const access = places.map((place) => walks(place, ACCESS_M));
  const transfers = stops.map((stop) => walks(stop, TRANSFER_M));
  const [ready, reached] = [new Float64Array(stops.length), new Float64Array(stops.length)];
  const aboard = new Uint8Array(runs);

  const scan = (from: number, start: number, firstHop: number): void => {
    ready.fill(Infinity);
    reached.fill(Infinity);
    aboard.fill(0);
    for (const { stop, minutes } of access[from]) ready[stop] = start + minutes;
    for (let h = firstHop; h < hops.length && hops[h].leaves < start + LONGEST_MINUTES; h++) {
      const hop = hops[h];
      if (!aboard[hop.run] && !(hop.boards && ready[hop.from] <= hop.leaves)) continue;
      aboard[hop.run] = 1;
      if (!hop.alights || hop.arrives >= reached[hop.to]) continue;
      reached[hop.to] = hop.arrives;
      for (const { stop, minutes } of transfers[hop.to])
        ready[stop] = Math.min(ready[stop], hop.arrives + CHANGE_MINUTES + minutes);
    }
  };

  return departureSets.map((departures) => {
    const means = places.map(() => new Float64Array(places.length));
    for (const start of departures) {
      const firstHop = hops.findLastIndex(({ leaves }) => leaves < start) + 1;
      places.forEach((origin, from) => {
        scan(from, start, firstHop);
        places.forEach((destination, to) => {
          let best = distanceM(origin, destination) / WALK_M_A_MINUTE;
          for (const { stop, minutes } of access[to]) best = Math.min(best, reached[stop] + minutes - start);
          means[from][to] += best / departures.length;
        });
      });
    }
    return means;
  });
}
