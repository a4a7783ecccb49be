import type { Settings } from '../settings.js';
import type { Geography } from './geography.js';

/** One term of the utility of walking to a station, h(d). */
export interface WalkingTerm {
  name: string;
  unit: string;
  /** What its coefficient multiplies, given the walk and the source's distance from rail. */
  of(km: number, railKm: number): number;
  /** An estimate at either is no estimate. */
  bounds: [number, number];
  /** Kabra et al. (2020), Tables 6 and 7. */
  paris: { estimate: number; stdError: number };
}

/** Lower odds would round to 0, and leave a source with no choice at all. */
const LEAST_UTILITY = -300;

/** For each kink in metres, the slopes before and after it, each with its standard error. */
const PARIS_KINKS = [
  [100, -0.148, 2.115, -7.186, 0.558],
  [200, -2.22, 0.779, -9.058, 0.988],
  [250, -2.342, 0.595, -11.472, 1.563],
  [275, -2.628, 0.535, -13.094, 2.085],
  [300, -2.7, 0.495, -15.734, 3.043],
  [325, -2.676, 0.468, -19.579, 4.799],
  [350, -2.639, 0.455, -25.513, 8.619],
];

export function walkingTerms({
  form,
  kinkM,
  railOutside,
}: Pick<Settings, 'form' | 'kinkM' | 'railOutside'>): WalkingTerm[] {
  const term = (
    name: string,
    of: WalkingTerm['of'],
    bounds: [number, number],
    estimate: number,
    stdError: number,
  ): WalkingTerm => ({
    name,
    unit: name.endsWith('Squared') ? 'a km²' : 'a km',
    of,
    bounds,
    paris: { estimate, stdError },
  });
  const [, near, nearError, far, farError] = PARIS_KINKS.reduce((a, b) =>
    Math.abs(b[0] - kinkM) < Math.abs(a[0] - kinkM) ? b : a,
  );
  const kinkKm = kinkM / 1000;
  const terms = {
    piecewise: [
      term('walk.near', (km) => Math.min(km, kinkKm), [-30, 10], near, nearError),
      term('walk.far', (km) => Math.max(km - kinkKm, 0), [-60, 5], far, farError),
    ],
    linear: [term('walk.km', (km) => km, [-30, 0], -6.459, 0.413)],
    quadratic: [
      term('walk.km', (km) => km, [-30, 20], 2.158, 1.468),
      term('walk.kmSquared', (km) => km * km, [-80, 20], -16.099, 3.602),
    ],
  }[form];
  // What adds to the utility of not riding takes from that of every station.
  return railOutside ? [...terms, term('outside.railKm', (_, railKm) => -railKm, [-20, 20], 0.77, 0.166)] : terms;
}

/** Each term's value for each walk of the geography, with every walk multiplied by `scale`. */
export function termValues({ sets, walkKm, railKm }: Geography, terms: WalkingTerm[], scale = 1): Float64Array[] {
  return terms.map(({ of }) => {
    const values = new Float64Array(walkKm.length);
    for (const { first, end, firstWalk, stations } of sets) {
      for (let i = first, at = firstWalk; i < end; i++) {
        for (let j = 0; j < stations.length; j++, at++) values[at] = of(scale * walkKm[at], railKm[i]);
      }
    }
    return values;
  });
}

/** exp(h(d) / λ) for each walk, and 0 for one that is out of reach. The slopes are on the scale of riding or not. */
export function walkOddsOf(
  { isInReach }: Geography,
  values: Float64Array[],
  slopes: ArrayLike<number>,
  nesting: number,
): Float64Array {
  const walkOdds = new Float64Array(isInReach.length);
  values.forEach((term, k) => {
    const slope = slopes[k] / nesting;
    for (let at = 0; at < walkOdds.length; at++) walkOdds[at] += slope * term[at];
  });
  for (let at = 0; at < walkOdds.length; at++)
    walkOdds[at] = isInReach[at] && Math.exp(Math.max(walkOdds[at], LEAST_UTILITY));
  return walkOdds;
}

export function utilityOfWalk(terms: WalkingTerm[], slopes: ArrayLike<number>, km: number, railKm = 0): number {
  let utility = 0;
  for (let k = 0; k < terms.length; k++) utility += slopes[k] * terms[k].of(km, railKm);
  return utility;
}
