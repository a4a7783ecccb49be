/** A normal distribution over a few unknowns, which takes in one linear observation at a time. */
export class GaussianState {
  readonly mean: Float64Array;
  /** By rows. */
  readonly covariance: Float64Array;
  /** The next observation's coefficients, which `observe` clears. */
  readonly loading: Float64Array;
  /** Of the last observation: what it was not expected to be, and the variance of that. */
  innovation = 0;
  variance = 0;
  private readonly gain: Float64Array;

  constructor(readonly size: number) {
    this.mean = new Float64Array(size);
    this.covariance = new Float64Array(size * size);
    this.loading = new Float64Array(size);
    this.gain = new Float64Array(size);
  }

  copy(): GaussianState {
    const other = new GaussianState(this.size);
    other.mean.set(this.mean);
    other.covariance.set(this.covariance);
    return other;
  }

  varianceOf(i: number): number {
    return Math.max(0, this.covariance[i * this.size + i]);
  }

  observe(value: number, noise: number): void {
    const { size, mean, covariance, loading, gain } = this;
    let innovation = value;
    let variance = noise;
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let j = 0; j < size; j++) total += covariance[i * size + j] * loading[j];
      gain[i] = total;
      innovation -= loading[i] * mean[i];
      variance += loading[i] * total;
    }
    for (let i = 0; i < size; i++) {
      loading[i] = 0;
      // What is already known exactly has nothing to learn.
      const share = variance > 1e-20 ? gain[i] / variance : 0;
      mean[i] += share * innovation;
      for (let j = 0; j < size; j++) covariance[i * size + j] -= share * gain[j];
    }
    this.innovation = innovation;
    this.variance = variance;
  }

  /** Replaces unknown i by `kept` of itself, plus something new and independent. */
  evolve(i: number, kept: number, mean: number, variance: number): void {
    const { size, covariance } = this;
    this.mean[i] = kept * this.mean[i] + mean;
    for (let j = 0; j < size; j++) {
      covariance[i * size + j] *= kept;
      covariance[j * size + i] *= kept;
    }
    covariance[i * size + i] += variance;
  }
}
