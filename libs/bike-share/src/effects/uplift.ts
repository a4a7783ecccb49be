import { dot, memoised, sum } from '@modeshare/numerics';
import type { Fit } from '../fit.js';
import { eachSource, openWindows, type Market } from './market.js';

/**
 * By station and window, while it is in stock: its trips, and those that it would have with all in stock; each alone, and times a
 * regressor x and its instrument z.
 */
type Moments = Record<'made' | 'madeZ' | 'even' | 'evenX' | 'evenZ' | 'evenXZ', Float64Array>;

/** A station's x and z in each of the patterns. */
type Regressors = (
  station: number,
  among: number[],
  stocked: Uint8Array[],
  window: number,
) => [Float32Array, Float32Array];

function momentsOf(market: Market, regressorsOf: Regressors): Moments {
  const { geography, windows, nest } = market;
  const [made, madeZ, even, evenX, evenZ, evenXZ] = [0, 1, 2, 3, 4, 5].map(
    () => new Float64Array(market.expDelta.length),
  );
  for (const w of openWindows(market)) {
    const mass = market.mass[w];
    let regressors: ReturnType<Regressors>[] = [];
    let last: number[] = [];
    eachSource(market, w, geography.sets, (patterns, stations, i) => {
      const { odds, stocked, chance, rate, count, first } = patterns;
      if (stations !== last) regressors = (last = stations).map((s) => regressorsOf(s, stations, stocked, w));
      const all = patterns.allOdds();
      const ifAllIn = nest.rides(all) / all;
      for (let j = 0; j < stations.length; j++) {
        if (odds[j] === 0) continue;
        const at = stations[j] * windows + w;
        const weight = mass[i] * odds[j];
        const isIn = stocked[j];
        const xs = regressors[j][0];
        const zs = regressors[j][1];
        for (let k = 0; k < count; k++) {
          if (!isIn[first + k]) continue;
          const x = xs[first + k];
          const z = zs[first + k];
          const plain = weight * chance[k] * ifAllIn;
          made[at] += weight * rate[k];
          madeZ[at] += weight * rate[k] * z;
          even[at] += plain;
          evenX[at] += plain * x;
          evenZ[at] += plain * z;
          evenXZ[at] += plain * x * z;
        }
      }
    });
  }
  return { made, madeZ, even, evenX, evenZ, evenXZ };
}

/** The mean of the values that are known. */
function meanOf(values: Float64Array, weights: Float64Array): number {
  const counted = weights.map((weight, at) => (Number.isFinite(values[at]) ? weight : 0));
  return (
    dot(
      counted,
      values.map((value, at) => counted[at] && value),
    ) / sum(counted)
  );
}

const asNumbers = memoised((stocked: Uint8Array) => new Float32Array(stocked));

/** The rise in a station's use while its nearest is out of stock, as the history's own contrast weighs the stations. */
export function nearestUpliftOf(market: Market): number {
  const { geography, fit, present, windows } = market;
  if (!fit.neighbourCheck) return NaN;
  const { made, madeZ, even, evenZ } = momentsOf(market, (s, among, stocked, w) => {
    const nearest = geography.nearest[s] < 0 ? s : geography.nearest[s];
    const theirs = fit.draws?.[nearest] ?? (among.includes(nearest) ? stocked[among.indexOf(nearest)] : undefined);
    // One that is independent, and not among the source's stations, is in stock as often in every pattern.
    const isIn = theirs ? asNumbers(theirs) : new Float32Array(1 << among.length).fill(present[nearest * windows + w]);
    return [isIn, isIn];
  });
  const uplifts = made.map((trips, at) =>
    Math.log((trips - madeZ[at]) / (even[at] - evenZ[at]) / (madeZ[at] / evenZ[at])),
  );
  return Math.expm1(meanOf(uplifts, fit.neighbourCheck.weights));
}

/**
 * What the regression of use on the neighbours' stock-outs would give, if riders were as the model has them. It is one Newton step
 * from the history's own slope, which is exact where the two agree.
 */
export function upliftSlopeOf(market: Market, { estimate, weights, x, z }: NonNullable<Fit['uplift']>): number {
  const { made, madeZ, even, evenX, evenZ, evenXZ } = momentsOf(market, (s) => [x[s], z[s]]);
  const level = even.map((trips, at) => trips + estimate * evenX[at]);
  const scores = made.map((trips, at) => madeZ[at] / trips - (evenZ[at] + estimate * evenXZ[at]) / level[at]);
  const information = even.map((trips, at) => (evenXZ[at] * trips - evenX[at] * evenZ[at]) / level[at] ** 2);
  return estimate + meanOf(scores, weights) / meanOf(information, weights);
}
