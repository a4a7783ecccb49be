import { sum } from '@modeshare/numerics';
import { UNSEEN } from './movements.js';
import { IN_STOCK, OUT_OF_STOCK } from './totals.js';
import type { Usage } from './usage.js';

/** One station and window, in stock itself: index 0 while its nearest is in stock, and 1 while that is out. */
interface Contrast {
  trips: [number, number];
  exposure: [number, number];
}

export interface NeighbourCheck {
  /** Of the logarithm of use. */
  estimate: number;
  stdError: number;
  /** How much each station and window counts in it. */
  weights: Float64Array;
}

/**
 * How much more a station is used while its nearest is out of stock (Kabra et al. 2020, §B.6). A Poisson regression with
 * an effect for each station and window, since most periods have no use and so no logarithm; clustered by station.
 */
export function neighbourCheck(usage: Usage, nearest: Int32Array): NeighbourCheck | undefined {
  const contrasts = Array.from(nearest, (other, station) => contrastsOf(usage, station, other));
  let estimate = 0;
  for (let round = 0; round < 50; round++) {
    const parts = contrasts.map((ofStation) => ofStation.map((contrast) => likelihoodOf(contrast, estimate)));
    const weights = Float64Array.from(parts.flat(), ({ information }) => information);
    const scores = parts
      .filter((some) => some.some(({ information }) => information > 0))
      .map((some) => sum(some.map(({ score }) => score)));
    if (scores.length < 2) return undefined;
    const step = sum(scores) / sum(weights);
    estimate += step;
    if (Math.abs(step) > 1e-9) continue;
    const spread = (sum(scores.map((score) => score * score)) * scores.length) / (scores.length - 1);
    return { estimate, stdError: Math.sqrt(spread) / sum(weights), weights };
  }
  return undefined;
}

/** Given their total, the trips of a contrast are binomial. */
function likelihoodOf({ trips, exposure }: Contrast, effect: number): { score: number; information: number } {
  const [all, raised] = [trips[0] + trips[1], Math.exp(effect) * exposure[1]];
  const share = all > 0 ? raised / (exposure[0] + raised) : 0;
  return { score: trips[1] - all * share, information: all * share * (1 - share) };
}

function contrastsOf(
  { periods, windows, windowOf, stock, departures, snapshots, intensity }: Usage,
  station: number,
  other: number,
): Contrast[] {
  const contrasts = Array.from({ length: windows }, (): Contrast => ({ trips: [0, 0], exposure: [0, 0] }));
  for (let p = 0; p < periods.length && other >= 0; p++) {
    const taken = departures[station * snapshots + periods[p].from];
    const theirs = stock[other * periods.length + p];
    if (stock[station * periods.length + p] !== IN_STOCK || taken === UNSEEN || theirs < 0) continue;
    const side = theirs === OUT_OF_STOCK ? 1 : 0;
    contrasts[windowOf[p]].trips[side] += taken;
    contrasts[windowOf[p]].exposure[side] += intensity[p] * periods[p].minutes;
  }
  return contrasts;
}
