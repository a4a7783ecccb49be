import type { Traits } from '@modeshare/city';

/** One entry for each pair of different zones that has trips. */
export interface ChoicePairs {
  /** Positions in the list of zones. */
  origin: Int32Array;
  destination: Int32Array;
  trips: Float64Array;
  cyclists: Float64Array;
  drivers: Float64Array;
  cyclingMinutes: Float64Array;
  drivingMinutes: Float64Array;
  /** The share of the cycling route that has lanes. */
  coverage: Float64Array;
  /** Metres up or down in 100 m of the cycling route. NaN where it is not known, as are transit times. */
  gradient?: Float64Array;
  transitMinutes?: Float64Array;
}

export interface ChoiceZones extends Traits {
  /** Centres, in metres on a flat map. */
  x: Float64Array;
  y: Float64Array;
}

export interface ChoiceData {
  pairs: ChoicePairs;
  zones: ChoiceZones;
}

export function metresBetween({ x, y }: ChoiceZones, a: number, b: number): number {
  const east = x[a] - x[b];
  const north = y[a] - y[b];
  return Math.sqrt(east * east + north * north);
}

/** The positions of the zones at which some pair starts or ends. */
export function zonesUsed({ origin, destination }: ChoicePairs): number[] {
  return [...new Set([...new Set(origin), ...new Set(destination)])];
}

export function otherTrips({ trips, cyclists, drivers }: ChoicePairs): Float64Array {
  // Counts that were scaled to their total leave a remainder of rounding, which is nobody.
  return trips.map((all, p) => (all - cyclists[p] - drivers[p] > 1e-9 * all ? all - cyclists[p] - drivers[p] : 0));
}

export function pick(column: Float64Array, rows: number[]): Float64Array {
  return rows.length === column.length ? column : Float64Array.from(rows, (row) => column[row]);
}

export function someOfPairs(pairs: ChoicePairs, rows: number[]): ChoicePairs {
  return {
    origin: Int32Array.from(rows, (row) => pairs.origin[row]),
    destination: Int32Array.from(rows, (row) => pairs.destination[row]),
    trips: pick(pairs.trips, rows),
    cyclists: pick(pairs.cyclists, rows),
    drivers: pick(pairs.drivers, rows),
    cyclingMinutes: pick(pairs.cyclingMinutes, rows),
    drivingMinutes: pick(pairs.drivingMinutes, rows),
    coverage: pick(pairs.coverage, rows),
    gradient: pairs.gradient && pick(pairs.gradient, rows),
    transitMinutes: pairs.transitMinutes && pick(pairs.transitMinutes, rows),
  };
}
