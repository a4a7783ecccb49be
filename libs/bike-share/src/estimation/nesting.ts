import { clamp } from '@modeshare/numerics';
import { Matrix } from 'ml-matrix';
import { axesOf, movedAlong } from '../effects/intervals.js';
import { marketAt, type Market } from '../effects/market.js';
import { upliftSlopeOf } from '../effects/uplift.js';
import type { Fit } from '../fit.js';
import { ASSUMPTIONS } from '../settings.js';

/**
 * Above 1, stations are poorer substitutes than in a plain logit. That is how a market larger than the one assumed shows itself,
 * so a little is allowed.
 */
export const NESTING_BOUNDS = { lower: ASSUMPTIONS.nesting.range[0], upper: ASSUMPTIONS.nesting.range[1] };
/** An estimate with a larger error says less than the range that is otherwise assumed. */
export const MAX_NESTING_ERROR = 0.2;
const MAX_STEPS = 8;
const NUDGE = 0.04;

type Uplift = NonNullable<Fit['uplift']>;

/** The market at the nesting parameter with which the model shows the history's uplift (indirect inference), by the secant method. */
export function withFittedNesting(start: Market, uplift: Uplift): Market {
  // Use does not fall because a neighbour is empty.
  const target = Math.max(uplift.estimate, 0);
  let [market, gap] = [start, upliftSlopeOf(start, uplift) - target];
  // The uplift is nearly linear in the logarithm of the parameter.
  for (let step = 0, slope = -1.2; step < MAX_STEPS && Math.abs(gap) > 0.05 * uplift.stdError; step++) {
    const nesting = clamp(market.nesting * Math.exp(-gap / slope), NESTING_BOUNDS);
    if (nesting === market.nesting) break;
    const next = marketAt(market, { ...market, nesting }, market);
    const nextGap = upliftSlopeOf(next, uplift) - target;
    slope = Math.min((nextGap - gap) / Math.log(nesting / market.nesting), -0.1);
    [market, gap] = [next, nextGap];
  }
  return market;
}

/** How the model's uplift moves with the nesting parameter. */
export function upliftByNesting(market: Market, uplift: Uplift): number {
  const nudged = marketAt(market, { ...market, nesting: (1 + NUDGE) * market.nesting }, market);
  return (upliftSlopeOf(nudged, uplift) - upliftSlopeOf(market, uplift)) / (NUDGE * market.nesting);
}

/**
 * The covariance of the parameters and, last, the nesting parameter. Each is estimated given the other: `given` is the parameters'
 * own covariance, and `byNesting` how their estimates move with it. The two rest on different contrasts, taken as independent.
 */
export function jointCovariance(market: Market, uplift: Uplift, given: Matrix, byNesting: number[]): number[][] {
  const [slope, now] = [upliftByNesting(market, uplift), upliftSlopeOf(market, uplift)];
  const axes = axesOf(given.to2DArray(), market);
  // For one standard error along each axis, the change in the parameter that keeps the uplift as it was seen.
  const offsets = axes.map(
    ({ axis, step }) => (now - upliftSlopeOf(movedAlong(market, axis, step), uplift)) / step / slope,
  );
  const shocks = [
    ...axes.map(({ axis }, d) => [...axis.map((move, k) => move + byNesting[k] * offsets[d]), offsets[d]]),
    [...byNesting, 1].map((move) => (move * uplift.stdError) / slope),
  ];
  const root = new Matrix(shocks);
  return root.transpose().mmul(root).to2DArray();
}
