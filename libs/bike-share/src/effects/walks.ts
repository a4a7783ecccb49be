import { confidenceInterval, type Interval } from '@modeshare/econometrics';
import { dot, quadraticForm, sum } from '@modeshare/numerics';
import { eachSource, openWindows, type Market } from './market.js';

export const BAND_M = 25;

export interface Walks {
  /** Of all trips, in each band of distance. */
  shares: Float64Array;
  meanM: number;
  medianM: number;
  over300M: number;
}

/** Walks are reported in metres as walked. */
const detourOf = ({ fit }: Market): number => fit.city.footways?.detour ?? 1;

export function walksOf(market: Market): Walks {
  const { geography, mass, fit } = market;
  const metresAKm = 1000 * detourOf(market);
  const trips = new Float64Array(Math.ceil((detourOf(market) * fit.settings.maxWalkM) / BAND_M));
  let km = 0;
  for (const w of openWindows(market)) {
    eachSource(market, w, geography.sets, (patterns, stations, i, at) => {
      for (let j = 0; j < stations.length; j++) {
        if (patterns.odds[j] === 0) continue;
        const made = fit.hoursADay[w] * mass[w][i] * patterns.shareOf(j);
        trips[Math.min(Math.floor((metresAKm * geography.walkKm[at + j]) / BAND_M), trips.length - 1)] += made;
        km += made * geography.walkKm[at + j];
      }
    });
  }
  const all = sum(trips);
  const shares = trips.map((made) => made / all);
  let [band, below] = [0, 0];
  while (below + shares[band] < 0.5) below += shares[band++];
  return {
    shares,
    meanM: (metresAKm * km) / all,
    medianM: BAND_M * (band + (0.5 - below) / shares[band]),
    over300M: sum(shares.subarray(300 / BAND_M)),
  };
}

/** At each band's start, the odds that a person uses a station, against one at its door. */
export function oddsByDistance(market: Market): ({ distanceM: number } & Omit<Interval, 'stdError'>)[] {
  const { terms, parameters, fit } = market;
  return Array.from({ length: Math.floor((detourOf(market) * fit.settings.maxWalkM) / BAND_M) + 1 }, (_, band) => {
    const km = (band * BAND_M) / 1000 / detourOf(market);
    const x = fit.covariance.map((_, k) => terms.at(k)?.of(km, 0) ?? 0);
    const variance = quadraticForm(fit.covariance, x);
    const { estimate, lower, upper } = confidenceInterval(dot(parameters, x), variance, fit.degreesOfFreedom);
    return { distanceM: band * BAND_M, estimate: Math.exp(estimate), lower: Math.exp(lower), upper: Math.exp(upper) };
  });
}
