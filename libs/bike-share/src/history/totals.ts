import { sum } from '@modeshare/numerics';
import type { StatusHistory } from '../inputs.js';
import { UNSEEN, type Movements } from './movements.js';
import type { Period } from './periods.js';

/** Time in which a station's use could be seen. */
export interface Seen {
  hours: Float64Array;
  /** Those hours, each weighted by its intensity. */
  exposure: Float64Array;
  trips: Float64Array;
  arrivals: Float64Array;
}

/** Totals over the history. Station s in window w is at `s * windows + w`, here and throughout. */
export interface Totals {
  /** Hours of the history in its window; those in which it is known to rent; and those in which it is also in stock. */
  allHours: Float64Array;
  rentingHours: Float64Array;
  inStockHours: Float64Array;
  inStock: Seen;
  outOfStock: Seen;
}

/** The periods of a history that count, and what happened in them. */
export interface Timeline extends Pick<Movements, 'departures' | 'arrivals'> {
  periods: Period[];
  snapshots: number;
  windows: number;
  /** Of each period. */
  windowOf: Int32Array;
  /** Station s at the start of period p is at `s * periods.length + p`. */
  stock: Int8Array;
}

export const IN_STOCK = 1;
export const OUT_OF_STOCK = 0;

/** `IN_STOCK`, `OUT_OF_STOCK`, `NOT_RENTING` or `NO_STATUS`. */
export function stockOf({ bikes, stations }: StatusHistory, periods: Period[], stockOutBikes: number): Int8Array {
  const stock = new Int8Array(stations.length * periods.length);
  for (let s = 0; s < stations.length; s++) {
    for (let p = 0; p < periods.length; p++) {
      const held = bikes[periods[p].from * stations.length + s];
      stock[s * periods.length + p] = held < 0 ? held : held > stockOutBikes ? IN_STOCK : OUT_OF_STOCK;
    }
  }
  return stock;
}

/** `intensity` says how busy each period is, against others of its window. */
export function totalsOf(timeline: Timeline, intensity: Float64Array): Totals {
  const { periods, snapshots, windows, windowOf, stock, departures, arrivals } = timeline;
  const stations = stock.length / periods.length;
  const table = (): Float64Array => new Float64Array(stations * windows);
  const seen = (): Seen => ({ hours: table(), exposure: table(), trips: table(), arrivals: table() });
  const totals = {
    allHours: table(),
    rentingHours: table(),
    inStockHours: table(),
    inStock: seen(),
    outOfStock: seen(),
  };
  for (let s = 0; s < stations; s++) {
    for (let p = 0; p < periods.length; p++) {
      const state = stock[s * periods.length + p];
      const at = s * windows + windowOf[p];
      const hours = periods[p].minutes / 60;
      totals.allHours[at] += hours;
      if (state < 0) continue;
      totals.rentingHours[at] += hours;
      totals.inStockHours[at] += state * hours;
      const moved = s * snapshots + periods[p].from;
      if (departures[moved] === UNSEEN) continue;
      const into = state === IN_STOCK ? totals.inStock : totals.outOfStock;
      into.hours[at] += hours;
      into.exposure[at] += hours * intensity[p];
      into.trips[at] += departures[moved];
      into.arrivals[at] += arrivals[moved];
    }
  }
  return totals;
}

/** Shares of the history's time, for each station and window. One that is not renting, or has no status, is absent but not out of stock. */
export interface Availability {
  present: Float64Array;
  renting: Float64Array;
}

export function availabilityOf({ allHours, rentingHours, inStockHours }: Totals): Availability {
  const share = (hours: Float64Array): Float64Array => hours.map((part, at) => part && part / allHours[at]);
  return { present: share(inStockHours), renting: share(rentingHours) };
}

/** For each station and window, its trips on a mean day of the history. */
export function tripsMade(totals: Totals, hidden: Float64Array, hoursADay: Float64Array): Float64Array {
  const { inStock, outOfStock } = totals;
  return availabilityOf(totals).renting.map((renting, at) => {
    const made = hidden[at] * (inStock.trips[at] + outOfStock.trips[at]);
    return made && (made / (inStock.hours[at] + outOfStock.hours[at])) * renting * hoursADay[at % hoursADay.length];
  });
}

/** Each station's, over all of its windows. */
export function byStation(values: Float64Array, windows: number): number[] {
  return Array.from({ length: values.length / windows }, (_, s) =>
    sum(values.subarray(s * windows, (s + 1) * windows)),
  );
}
