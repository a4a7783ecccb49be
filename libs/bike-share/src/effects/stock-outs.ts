import { sum } from '@modeshare/numerics';
import { availabilityIn } from '../estimation/start.js';
import { eachSource, openWindows, UseWhileIn, type Market } from './market.js';

/** Odds that differ by less than this part are taken to be the same. */
const SAME = 1e-6;

/** What being in stock is worth, by station and window. The first three are for each trip that it has while in stock. */
export interface StockValues {
  /** The trips that would be its own with every station in stock. */
  wanted: Float64Array;
  /** Those of them that are lost while it is out. The stations' losses add up to what no stock-outs at all would gain. */
  lost: Float64Array;
  /** What the system would gain if this station alone were in stock when it is out. */
  net: Float64Array;
  /** The trips an hour that would come in the long term, were its availability 1 higher. */
  longTerm: Float64Array;
}

export function stockValuesOf(market: Market): StockValues {
  const { geography, density, windows, alpha, renting, nest, fit } = market;
  const { length } = market.expDelta;
  const use = new UseWhileIn(length);
  const [wanted, whileOut, lost, net, longTerm] = [0, 1, 2, 3, 4].map(() => new Float64Array(length));
  const drawn = fit.settings.steadiness ? 0 : (alpha[availabilityIn(density)] ?? 0);
  for (const w of openWindows(market)) {
    const mass = market.mass[w];
    eachSource(market, w, geography.sets, (patterns, stations, i, _at, rides) => {
      const { odds, stocked, chance, total, count, first } = patterns;
      let full = 0;
      for (let j = 0; j < stations.length; j++) if (renting[stations[j] * windows + w] > 0) full += odds[j];
      full ||= patterns.allOdds();
      const ifFull = nest.rides(full);
      const marginal = (nest.nesting * ifFull * (1 - ifFull)) / full;
      for (let j = 0; j < stations.length; j++) {
        if (odds[j] === 0) continue;
        const at = stations[j] * windows + w;
        const trips = (mass[i] * odds[j] * ifFull) / full;
        use.add(at, trips, mass[i] * patterns.shareOf(j), patterns.presence);
        wanted[at] += trips;
        for (let k = 0; k < count; k++) {
          if (stocked[j][first + k]) continue;
          const [absent, weight] = [full - total[k], mass[i] * chance[k]];
          whileOut[at] += trips * chance[k];
          // The stations that are out share what is lost, each by its odds.
          lost[at] += weight * odds[j] * (absent > SAME * full ? (ifFull - patterns.rides[k]) / absent : marginal);
          net[at] += weight * (nest.rides(total[k] + odds[j]) - patterns.rides[k]);
        }
      }
      if (geography.kind[i] > 0) return;
      const { closest } = geography.sets[geography.setOf[i]];
      let open = 0;
      for (const s of closest) open += renting[s * windows + w];
      if (open > 0) for (const s of closest) longTerm[s * windows + w] += (drawn * geography.size[i] * rides) / open;
    });
  }
  const perTrip = wanted.map((trips, at) => (use.of(at) > 0 ? trips / use.of(at) : 1));
  const whenOut = (trips: Float64Array): Float64Array => {
    // For a station that is out in none of the draws.
    const usual = sum(trips) / sum(whileOut) || 1;
    return trips.map((own, at) => perTrip[at] * (whileOut[at] > 0 ? own / whileOut[at] : usual));
  };
  return {
    wanted: perTrip,
    lost: whenOut(lost).map((share, at) => Math.min(share, perTrip[at])),
    net: whenOut(net),
    longTerm,
  };
}
