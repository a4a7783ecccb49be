// A model of one series' errors over time, fitted to placebo openings in windows of every length. The placebos are Haar
// wavelets, and the fit is a method of wavelet moments (Guerrier and others 2013).
import { dot } from '@modeshare/numerics';

/** Each persistent part lasts so many times as long as the one before. */
const RATIO = 4;
/** So many placebos fix a window's variance well enough. More would let the short windows decide the long ones. */
const ENOUGH_PLACEBOS = 200;
const ITERATIONS = 500;

/** Values at times that are whole periods, in order. */
export interface Series {
  times: Float64Array;
  values: Float64Array;
}

/** The variance of a weighted sum of one series' errors. The weights add up to 0. */
export type NoiseModel = (weights: Series) => number;

/** The errors are a sum of white noise, AR(1) processes up to a near random walk, and a trend of the series' own. */
export function fitNoiseModel(residuals: Series[], periods: number): NoiseModel {
  const decays = [0];
  for (let lifetime = 1; lifetime < RATIO * RATIO * periods; lifetime *= RATIO) decays.push(Math.exp(-1 / lifetime));
  const partsOf = (weights: Series): number[] => [
    ...decays.map((decay) => persistent(weights, decay)),
    dot(weights.values, weights.times) ** 2,
  ];

  const windows = new Map<number, { placebos: number; observed: number; parts: number[] }>();
  const halve = ({ times, values }: Series): void => {
    const { length } = times;
    if (length < 2) return;
    const half = length >> 1;
    const size = Math.sqrt((half * (length - half)) / length);
    const weights = values.map((_, k) => (k < half ? -size / half : size / (length - half)));
    const octave = Math.round(Math.log2(times[length - 1] - times[0] + 1));
    const window = windows.get(octave) ?? { placebos: 0, observed: 0, parts: [...decays, 0].fill(0) };
    windows.set(octave, window);
    window.placebos++;
    window.observed += dot(weights, values) ** 2;
    partsOf({ times, values: weights }).forEach((part, k) => (window.parts[k] += part));
    halve({ times: times.subarray(0, half), values: values.subarray(0, half) });
    halve({ times: times.subarray(half), values: values.subarray(half) });
  };
  residuals.forEach(halve);

  // Multiplicative steps climb the χ² likelihood of the windows' sums of squares, and keep every variance positive.
  const all = [...windows.values()].filter(({ observed }) => observed > 0);
  let variances = [...decays, 0].map((_, k) =>
    all.length > 0 ? Math.min(...all.map(({ observed, parts }) => observed / parts[k])) : 0,
  );
  for (let iteration = 0; iteration < ITERATIONS && all.length > 0; iteration++) {
    const expected = all.map(({ parts }) => dot(parts, variances));
    variances = variances.map((variance, k) => {
      let [up, down] = [0, 0];
      all.forEach(({ placebos, observed, parts }, w) => {
        const share = (Math.min(placebos, ENOUGH_PLACEBOS) * parts[k]) / expected[w];
        up += (share * observed) / expected[w];
        down += share;
      });
      return (variance * up) / down;
    });
  }
  return (weights) => dot(partsOf(weights), variances);
}

/** Σᵢⱼ wᵢ wⱼ decay^|tᵢ − tⱼ| */
function persistent({ times, values }: Series, decay: number): number {
  let total = values[0] ** 2;
  let earlier = 0;
  for (let k = 1; k < values.length; k++) {
    const gap = times[k] - times[k - 1];
    earlier = (earlier + values[k - 1]) * (gap === 1 ? decay : decay ** gap);
    total += values[k] * (values[k] + 2 * earlier);
  }
  return total;
}
