import { confidenceInterval, type Interval } from '@modeshare/econometrics';
import { mapNumbers, principalAxes, sum, type WithNumbersAs } from '@modeshare/numerics';
import { Matrix } from 'ml-matrix';
import { marketAt, type Market } from './market.js';

/** In standard errors. With drawn patterns δ is solved for less finely, so the steps must be longer. */
const [STEP, DRAWN_STEP] = [0.1, 0.5];

/** The principal axes of a covariance, on which the origins' shares still add up to 1, each with a step to take along it. */
export function axesOf(covariance: number[][], { fit, terms, parameters }: Market): { axis: number[]; step: number }[] {
  const matrix = new Matrix(covariance);
  const all = principalAxes(matrix.add(matrix.transpose()).div(2)).transpose().to2DArray();
  return all
    .filter((axis) => Math.hypot(...axis) >= 1e-5)
    .map((axis) => ({
      axis,
      // A share that is barely known would leave its bounds in a step.
      step: fit.draws
        ? Math.min(
            DRAWN_STEP,
            0.03 / Math.hypot(...axis.slice(terms.length, parameters.length)),
            0.03 / Math.abs(axis.at(parameters.length) ?? 0),
          )
        : Math.min(STEP, 0.02 / Math.hypot(...axis)),
    }));
}

/** An axis has the parameters, and then the nesting parameter if it was estimated. Today's use is held as it was seen. */
export function movedAlong(market: Market, axis: number[], step: number): Market {
  const parameters = market.parameters.map((value, k) => value + step * axis[k]);
  return marketAt(market, { parameters, nesting: market.nesting + step * (axis.at(parameters.length) ?? 0) }, market);
}

/** Figures with their intervals, by the delta method. How they move is taken from `sketch`, whose own figures are `sketched`. */
export function withIntervals<T>(
  figures: T,
  sketch: Market,
  figuresOf: (market: Market) => T,
  sketched: T,
): WithNumbersAs<T, Interval> {
  const axes = axesOf(sketch.fit.covariance, sketch);
  const moved = axes.map(({ axis, step }) => figuresOf(movedAlong(sketch, axis, step)));
  return mapNumbers(figures, [sketched, ...moved], (estimate, [before, ...after]) => {
    const variance = sum(after.map((value, d) => ((value - before) / axes[d].step) ** 2));
    return confidenceInterval(estimate, variance, sketch.fit.degreesOfFreedom);
  });
}
