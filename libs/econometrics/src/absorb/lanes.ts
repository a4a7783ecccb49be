/**
 * Columns are solved for three at a time, as a panel, with their three values for each parameter side by side. An entry's
 * look-ups and cache misses are then shared, and the three sums overlap in the processor.
 */
export const LANES = 3;

export function readLane(panel: Float64Array, lane: number, to: Float64Array): void {
  for (let i = 0; i < to.length; i++) to[i] = panel[LANES * i + lane];
}

export function writeLane(panel: Float64Array, lane: number, from: Float64Array): void {
  for (let i = 0; i < from.length; i++) panel[LANES * i + lane] = from[i];
}
