import { sum } from '@modeshare/numerics';
import { availabilityIn } from '../estimation/start.js';
import { PRIOR_TRIPS } from '../history/usual-rates.js';
import { eachSource, openWindows, type Market } from './market.js';

/** What being in stock is worth. Arrays are by station and window, and trips are by the hour. */
export interface StockValues {
  /** Its own trips while it is in stock. */
  use: Float64Array;
  /** Those of them that the system has only while it is. The rest would go to another station. */
  net: Float64Array;
  /** The trips that would be its own with every station in stock; and those of them that are lost while it is out. */
  wanted: Float64Array;
  lost: Float64Array;
  /** The logarithm of its use while its nearest is out of stock, against while that is in. */
  uplift: Float64Array;
  /** The trips that would come in the long term, were its availability 1 higher. */
  longTerm: Float64Array;
}

/** Trips a day, by station and window. */
export interface Losses {
  /** Wanted while it was out of stock, and not made from its last few bikes. */
  turnedAway: Float64Array;
  /** Of those, the ones that no other station got. */
  lost: Float64Array;
}

export function stockValuesOf(market: Market): StockValues {
  const { geography, density, windows, mass, alpha, renting, fit } = market;
  const [use, net, wanted, lost, nearestOut, nearestIn, longTerm] = Array.from(
    { length: 7 },
    () => new Float64Array(market.expDelta.length),
  );
  const drawn = fit.settings.steadiness ? 0 : (alpha[availabilityIn(density)] ?? 0);
  for (const w of openWindows(market)) {
    eachSource(market, w, geography.sets, ({ chance, outside, odds, count }, stations, i, _at, rides) => {
      let full = 0;
      let open = 0;
      for (const s of stations) open += renting[s * windows + w];
      for (let j = 0; j < stations.length; j++) if (renting[stations[j] * windows + w] > 0) full |= 1 << j;
      for (let j = 0, bit = 1; j < stations.length; j++, bit <<= 1) {
        const nearest = stations.indexOf(geography.nearest[stations[j]]);
        const theirs = nearest < 0 ? 0 : 1 << nearest;
        let own = 0;
        let stays = 0;
        let without = 0;
        let beside = 0;
        for (let p = bit; p < count; p = (p + 1) | bit) {
          const weight = chance[p] + chance[p - bit];
          own += weight * outside[p];
          stays += weight * outside[p - bit];
          without += weight * outside[p & ~theirs];
          beside += weight * outside[p | theirs];
        }
        const at = stations[j] * windows + w;
        const trips = mass[w][i] * odds[j];
        use[at] += trips * own;
        net[at] += mass[w][i] * (stays - own);
        wanted[at] += trips * outside[full | bit];
        lost[at] += trips * outside[full | bit] * stays;
        nearestOut[at] += trips * without;
        nearestIn[at] += trips * beside;
        if (geography.kind[i] === 0 && open > 0) longTerm[at] += (drawn * geography.size[i] * rides) / open;
      }
    });
  }
  return {
    use,
    net,
    wanted,
    lost,
    longTerm,
    uplift: nearestOut.map((trips, at) => trips && Math.log(trips / nearestIn[at])),
  };
}

/** For each station and window, the trips a day that it would have had while out of stock, less those that it did have. */
export function missedOf({ fit, windows, renting, present }: Market): Float64Array {
  const { hours, exposure, trips } = fit.totals.outOfStock;
  return fit.usualRates.map((rate, at) => {
    const missed = Math.max(rate * exposure[at] - fit.hidden[at] * trips[at], 0);
    return missed && (missed / hours[at]) * (renting[at] - present[at]) * fit.hoursADay[at % windows];
  });
}

/** The stations' losses add up to what the system would gain if none were ever out of stock. */
export function lossesOf(market: Market, { use, wanted, lost }: StockValues): Losses {
  const missed = missedOf(market);
  const partOf = (rates: Float64Array): Float64Array =>
    missed.map((trips, at) => (use[at] > 0 ? (trips * rates[at]) / use[at] : trips));
  return { turnedAway: partOf(wanted), lost: partOf(lost) };
}

/** The trips a day that the system would gain at once from these availabilities, out of those that it misses. */
export function gainedBy(market: Market, { use, net }: StockValues, better: Float64Array): number {
  const { present, renting } = market;
  return sum(
    missedOf(market).map((missed, at) =>
      missed > 0 && use[at] > 0
        ? (((missed * net[at]) / use[at]) * (better[at] - present[at])) / (renting[at] - present[at])
        : 0,
    ),
  );
}

/** Of the trips missed a day. A station's usual use is itself a count, and may be a small one. */
export function countingVariance({ fit, windows, renting, present }: Market): number {
  const { inStock, outOfStock } = fit.totals;
  const variances = fit.usualRates.map((rate, at) => {
    const scale = ((renting[at] - present[at]) * fit.hoursADay[at % windows]) / outOfStock.hours[at];
    const ofTrips =
      (rate * outOfStock.exposure[at]) ** 2 / (inStock.trips[at] + PRIOR_TRIPS) +
      fit.hidden[at] ** 2 * outOfStock.trips[at];
    return ofTrips && scale ** 2 * ofTrips;
  });
  return sum(variances);
}

/** Of the riders who find their station out of stock, the share who go to another. */
export function substitutionOf({ fit, windows, renting, present }: Market, { wanted, lost }: StockValues): number {
  const whileOut = (rates: Float64Array): number =>
    sum(rates.map((rate, at) => rate * (renting[at] - present[at]) * fit.hoursADay[at % windows]));
  return 1 - whileOut(lost) / whileOut(wanted);
}
