/** Many weighted means at once. */
export class WeightedMeans {
  private readonly totals: Float64Array;
  private readonly weights: Float64Array;

  constructor(size: number) {
    this.totals = new Float64Array(size);
    this.weights = new Float64Array(size);
  }

  /** A value that is not known is passed over. */
  add(at: number, value: number | undefined, weight = 1): void {
    if (value === undefined || Number.isNaN(value)) return;
    this.totals[at] += weight * value;
    this.weights[at] += weight;
  }

  /** NaN where there were no values. */
  at(at: number): number {
    return this.totals[at] / this.weights[at];
  }

  toArray(otherwise?: (at: number) => number): Float32Array {
    const means = new Float32Array(this.totals.length);
    for (let at = 0; at < means.length; at++) means[at] = this.weights[at] > 0 ? this.at(at) : (otherwise?.(at) ?? NaN);
    return means;
  }
}
