import type { Coefficient } from '@modeshare/econometrics';
import type { Demand } from './flows/demand.js';
import type { Uplift } from './flows/uplift.js';
import type { NeighbourCheck } from './history/neighbour-check.js';
import type { OtherThreshold } from './history/threshold.js';
import type { Totals } from './history/totals.js';
import type { ServiceArea, Settings } from './settings.js';

/** An estimated model: all that its effects are worked out from. Arrays are by station and window. */
export interface Fit {
  city: ServiceArea;
  /** With the threshold of a stock-out that was used. */
  settings: Settings;
  otherThresholds: OtherThreshold[];
  hoursADay: Float64Array;
  totals: Totals;
  demand: Demand;
  /** By station: whether it was in stock at some moments of the history. The paper's method has none. */
  draws?: Uint8Array[];
  /** Would-be trips a day. */
  market: number;
  /** Today's trips, of those. */
  marketShare: number;
  /** The settings' market could not hold the busiest stations' use. */
  isRaised: boolean;
  /** The walking terms' slopes, then the origins' shares of the market. */
  parameters: Float64Array;
  /** The positions of those that are Paris's. */
  borrowed: number[];
  nesting: number;
  /** What the nesting parameter was fitted to, if it was. `x` is the regressor at each station in each of the draws, and `z` what the controls leave of it. */
  uplift?: Uplift & Record<'x' | 'z', Float32Array[]>;
  /** Of the parameters, and then of the nesting parameter if it was fitted. */
  covariance: number[][];
  degreesOfFreedom: number;
  neighbourCheck?: NeighbourCheck;
}

export interface Parameter extends Coefficient {
  /** "borrowed" is Paris's, from the paper. "derived" is a share of the market that follows from the others. */
  source: 'estimated' | 'borrowed' | 'derived';
  unit: string;
}
