import { mean } from './arithmetic.js';
import { dot } from './conjugate-gradients.js';

/** From 0. Equal values share the mean of their ranks. */
function ranksOf(values: ArrayLike<number>): number[] {
  const sorted = Float64Array.from(values).sort();
  return Array.from(values, (value) => (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2);
}

/** Spearman's. NaN where either has only one value. */
export function rankCorrelation(one: ArrayLike<number>, other: ArrayLike<number>): number {
  const [a, b] = [one, other].map(ranksOf).map((ranks) => {
    const middle = mean(ranks);
    return ranks.map((rank) => rank - middle);
  });
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}
