/**
 * The directed links of a traffic model, in the file's order and units. A link's time is
 * `freeFlowTime + delayAtCapacity · (flow ÷ capacity)^power`, which covers BPR and linear costs.
 */
export type LinkTable = {
  from: string[];
  to: string[];
  freeFlowTime: Float64Array;
  delayAtCapacity: Float64Array;
  /** Above 0. */
  capacity: Float64Array;
  /** Above 0: a constant time is all in `freeFlowTime`. */
  power: Float64Array;
  length: Float64Array;
  toll: Float64Array;
  /** 1 where `to` is a node that routes may end at but not pass through, else 0. */
  endsAtCentroid: Float64Array;
};
