import { dot, joined } from '@modeshare/numerics';
import type { Problem } from './problem.js';
import type { Predictions } from './traffic-state.js';

/** An error in the log of a time counts for less beyond this, as timed drives include some that stopped on the way. */
const WILD = 0.5;
/** Below these a fit is perfect, and finer differences are the solver's. */
const LEAST_VARIANCE = { counts: 1e-8, times: 1e-12 };

export const KINDS = ['counts', 'times'] as const;

/** Modelled less observed: in vehicles for counts, and about in proportion for times. */
export function residualsOf({ counts, times }: Problem, predicted: Predictions): Predictions {
  return {
    counts: predicted.counts.map((vehicles, c) => vehicles - counts[c].vehicles),
    times: predicted.times.map((minutes, t) => WILD * Math.asinh(Math.log(minutes / times[t].minutes) / WILD)),
  };
}

/** The change in the residuals that a change in the predictions makes. */
export function residualChange({ times }: Problem, predicted: Predictions, change: Predictions): Predictions {
  const perMinute = (minutes: number, t: number): number =>
    1 / (minutes * Math.hypot(1, Math.log(minutes / times[t].minutes) / WILD));
  return { counts: change.counts, times: change.times.map((more, t) => more * perMinute(predicted.times[t], t)) };
}

export function varianceOf(residuals: Predictions, kind: keyof Predictions): number {
  return LEAST_VARIANCE[kind] + dot(residuals[kind], residuals[kind]) / (residuals[kind].length || 1);
}

/** −2 × the log likelihood, with a variance for each kind of data. On counts alone it ranks as eq. 12 does. */
export function lossOf(residuals: Predictions): number {
  return KINDS.reduce((loss, kind) => loss + residuals[kind].length * Math.log(varianceOf(residuals, kind)), 0);
}

/** Counts and then times in one vector, each over the standard deviation of its kind in `residuals`. */
export function standardised(values: Predictions, residuals: Predictions): Float64Array {
  return joined(
    KINDS.map((kind) => {
      const deviation = Math.sqrt(varianceOf(residuals, kind));
      return values[kind].map((value) => value / deviation);
    }),
  );
}
