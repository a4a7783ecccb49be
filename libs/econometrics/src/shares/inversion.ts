import { solveInPlace, sum } from '@modeshare/numerics';
import type { LogitMixture } from './logit-mixture.js';

const TOLERANCE = 1e-11;
const MAX_TRIES = 400;
const LONGEST_STEP = 4;

/**
 * Moves `utilities` to where the shares are those observed, and says whether it got there. It takes Newton's steps on the
 * log-odds, cut back until they help. Berry's (1994) contraction is the same step with a slope of 1, and so overshoots
 * without end where looking ahead makes the slope over 2. The last call of `predict` is at the answer.
 */
export function invertShares(
  observed: ArrayLike<number>,
  utilities: Float64Array,
  predict: (utilities: Float64Array) => LogitMixture,
): boolean {
  const options = utilities.length;
  const outside = 1 - sum(Array.from(observed));
  const [from, step, slopes] = [
    new Float64Array(options),
    new Float64Array(options),
    new Float64Array(options * options),
  ];
  let [least, length] = [Infinity, 1];
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const mixture = predict(utilities);
    const gaps = mixture.shares.map((share, j) => Math.log((observed[j] / outside) * (mixture.outside / share)));
    const gap = Math.hypot(...gaps);
    if (gap < TOLERANCE) return true;
    if (gap < least) {
      least = gap;
      from.set(utilities);
      step.set(gaps);
      for (let k = 0; k < options; k++) {
        let lost = 0;
        for (let j = 0; j < options; j++) lost += mixture.slopes[j * options + k];
        for (let j = 0; j < options; j++)
          slopes[j * options + k] = mixture.slopes[j * options + k] / mixture.shares[j] + lost / mixture.outside;
      }
      solveInPlace(slopes, step, options);
      if (!step.every(Number.isFinite)) step.set(gaps);
      length = Math.min(1, LONGEST_STEP / Math.max(...step.map(Math.abs)));
    } else if (gap < 1e3 * TOLERANCE) return true;
    else if (least === Infinity || (length /= 2) < 1e-12) return false;
    utilities.forEach((_, j) => (utilities[j] = from[j] + length * step[j]));
  }
  return false;
}
