import { sum } from '@modeshare/numerics';
import { availabilityOf } from '../history/totals.js';
import type { Usage } from '../history/usage.js';
import { PRIOR_TRIPS, usualRatesOf } from '../history/usual-rates.js';
import { shareAtZero, type Flows, type StationFlows } from './flows.js';
import { HOURS } from './rates.js';

/** With fewer trips than this, the spread between days says too little of a rate's error. */
const FEW_TRIPS = 30;

/** What each station is wanted for, by window. Trips missed are a day's, at its use while in stock. */
export interface Demand {
  /** Trips an hour while in stock. */
  usualRates: Float64Array;
  /** Trips made over trips seen. */
  hidden: Float64Array;
  whileOut: Float64Array;
  /** The same, less those that were made from its last few bikes. */
  missed: Float64Array;
  /** Of `missed`, which rests on counts that may be small. */
  variance: Float64Array;
}

/** As in the paper: a station is wanted as much while out of stock as in the rest of its window. */
export function demandByWindow(usage: Usage): Demand {
  const { totals, hidden, hoursADay, windows } = usage;
  const { hours, exposure, trips } = totals.outOfStock;
  const { present, renting } = availabilityOf(totals);
  const usualRates = usualRatesOf(usage);
  const outADay = (at: number): number => (renting[at] - present[at]) * hoursADay[at % windows];
  return {
    usualRates,
    hidden,
    whileOut: usualRates.map((rate, at) => rate * outADay(at)),
    missed: usualRates.map((rate, at) => {
      const missed = Math.max(rate * exposure[at] - hidden[at] * trips[at], 0);
      return missed && (missed / hours[at]) * outADay(at);
    }),
    variance: usualRates.map((rate, at) => {
      const ofTrips =
        (rate * exposure[at]) ** 2 / (totals.inStock.trips[at] + PRIOR_TRIPS) + hidden[at] ** 2 * trips[at];
      return ofTrips && (outADay(at) / hours[at]) ** 2 * ofTrips;
    }),
  };
}

/** From the riders of each period. */
export function demandByPeriod(flows: Flows): Demand {
  const { periods, windows, windowOf, hoursADay, totals, departures, snapshots } = flows.usage;
  const { hourOf, windowOfHour } = flows.calendar;
  const { hides, stockOutBikes } = flows.options;
  const { slope } = flows.regression;
  const [usualRates, hidden, whileOut, missed, variance] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(totals.allHours.length),
  );
  for (const s of flows.counts.keys()) {
    const station = flows.at(s);
    const { takes, bikes, x } = station;
    const [all, inStock, made, expected, lastBikes] = [0, 1, 2, 3, 4].map(() => new Float64Array(windows));
    const [out, seen] = [0, 1].map(() => new Float64Array(HOURS));
    for (let p = 0; p < periods.length; p++) {
      const { from, to } = periods[p];
      const w = windowOf[p];
      all[w] += takes.riders[p];
      if (bikes[from] < 0) continue;
      const empty = shareAtZero(bikes, from, to);
      const served = takes.riders[p] * (1 - empty);
      out[hourOf[p]] += takes.riders[p] * empty;
      inStock[w] += served;
      made[w] += served * (1 + slope * x[p]);
      // A fall to below the threshold is in the counts too.
      expected[w] += takes.expected[p] + (takes.seen[p] < 0 ? 0 : departures[s * snapshots + from] - takes.seen[p]);
      seen[hourOf[p]] += Math.max(takes.seen[p], 0);
      if (bikes[from] === 0 && stockOutBikes > 0)
        lastBikes[w] += Math.max(departures[s * snapshots + from], 0) - takes.expected[p];
    }
    const errors = rateVariances(flows, station);
    for (let w = 0; w < windows; w++) {
      const at = s * windows + w;
      const uplift = inStock[w] > 0 ? made[w] / inStock[w] : 1;
      const aDay = totals.allHours[at] && hoursADay[w] / totals.allHours[at];
      const byHour = out.map((riders, hour) => (windowOfHour[hour] === w ? riders * uplift * aDay : 0));
      usualRates[at] = totals.allHours[at] && (uplift * all[w]) / totals.allHours[at];
      hidden[at] = hides && expected[w] > 0 ? Math.max(made[w] / expected[w], 1) : 1;
      const fromLastBikes = hidden[at] * Math.max(lastBikes[w], 0) * aDay;
      whileOut[at] = sum(byHour);
      missed[at] = Math.max(whileOut[at] - fromLastBikes, 0);
      variance[at] =
        whileOut[at] ** 2 * errors[w] +
        sum(byHour.map((riders, hour) => riders ** 2 / (flows.takeRates.hours.weight + seen[hour]))) +
        // Nobody counted the riders who were turned away, and their number is itself a matter of chance.
        aDay * (missed[at] + hidden[at] * fromLastBikes);
    }
  }
  return { usualRates, hidden, whileOut, missed, variance };
}

/** Of the logarithm of a station's rate in each window, clustered by day. The falls and the rises both tell of it. */
function rateVariances(
  { usage: { periods, windows, windowOf }, calendar: { dayOf } }: Flows,
  { takes, returns }: StationFlows,
): Float64Array {
  const [trips, fallByTakes, fallByReturns, riseByReturns, riseByTakes, fallSquares, products, riseSquares] =
    Array.from({ length: 8 }, () => new Float64Array(windows));
  for (let p = 0, fall = 0, rise = 0; p < periods.length; p++) {
    const w = windowOf[p];
    if (takes.seen[p] >= 0) {
      trips[w] += takes.seen[p];
      fall += takes.seen[p] - takes.expected[p];
      fallByTakes[w] += takes.byOwn[p];
      fallByReturns[w] += takes.byOther[p];
    }
    if (returns.seen[p] >= 0) {
      rise += returns.seen[p] - returns.expected[p];
      riseByReturns[w] += returns.byOwn[p];
      riseByTakes[w] += returns.byOther[p];
    }
    if (windowOf[p + 1] === w && dayOf[p + 1] === dayOf[p]) continue;
    fallSquares[w] += fall * fall;
    products[w] += fall * rise;
    riseSquares[w] += rise * rise;
    fall = rise = 0;
  }
  return trips.map((seen, w) => {
    const passed = riseByReturns[w] && -fallByReturns[w] / riseByReturns[w];
    const spread = fallSquares[w] + 2 * passed * products[w] + passed ** 2 * riseSquares[w];
    const clustered = spread / (fallByTakes[w] + passed * riseByTakes[w] + PRIOR_TRIPS) ** 2;
    return seen < FEW_TRIPS ? Math.max(clustered, 1 / (seen + PRIOR_TRIPS)) : clustered;
  });
}
