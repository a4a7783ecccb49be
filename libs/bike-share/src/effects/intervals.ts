import { deltaMethod, type Interval } from '@modeshare/econometrics';
import { principalAxes, type WithNumbersAs } from '@modeshare/numerics';
import { Matrix } from 'ml-matrix';
import { marketAt, type Market } from './market.js';

/** In standard errors. */
const STEP = 0.1;

/**
 * A market's figures with their intervals. Steps are along the covariance's principal axes, on which the origins' shares
 * still add up to 1. Today's use is held as it was seen.
 */
export function withIntervals<T>(
  market: Market,
  figuresOf: (market: Market) => T,
  figures: T,
): WithNumbersAs<T, Interval> {
  const covariance = new Matrix(market.fit.covariance);
  const all = principalAxes(covariance.add(covariance.transpose()).div(2)).transpose().to2DArray();
  const axes = all.filter((axis) => Math.hypot(...axis) >= 1e-5);
  // A share that is barely known would leave its bounds in a step.
  const steps = axes.map((axis) => Math.min(STEP, 0.02 / Math.hypot(...axis)));
  const points = axes.map((axis, d) => market.parameters.map((value, k) => value + steps[d] * axis[k]));
  const moved = points.map((parameters) => figuresOf(marketAt(market, parameters, market)));
  const inSteps = steps.map((step, d) => steps.map((_, e) => (d === e ? step ** -2 : 0)));
  return deltaMethod(figures, moved, inSteps, market.fit.degreesOfFreedom);
}
