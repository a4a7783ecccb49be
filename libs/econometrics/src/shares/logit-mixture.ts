/** The market shares of a mixture of logits, and their slopes in the mean utilities. The outside option's utility is 0. */
export class LogitMixture {
  readonly shares: Float64Array;
  /** Kept apart, since 1 less the others loses its digits where it is small. */
  outside = 0;
  /** Row j has the slopes of share j. */
  readonly slopes: Float64Array;
  /** Of the consumer last added. */
  readonly chances: Float64Array;

  constructor(readonly options: number) {
    this.shares = new Float64Array(options);
    this.chances = new Float64Array(options);
    this.slopes = new Float64Array(options * options);
  }

  clear(): void {
    this.shares.fill(0);
    this.slopes.fill(0);
    this.outside = 0;
  }

  /**
   * Gives the consumer's log-sum. Row j of `response` has the slopes of utility j in the mean utilities; without it
   * each moves with its own alone.
   */
  add(weight: number, utilities: Float64Array, response?: Float64Array): number {
    const { options, chances, shares, slopes } = this;
    let top = 0;
    for (let j = 0; j < options; j++) top = Math.max(top, utilities[j]);
    const outside = Math.exp(-top);
    let total = outside;
    for (let j = 0; j < options; j++) total += chances[j] = Math.exp(utilities[j] - top);
    for (let j = 0; j < options; j++) shares[j] += weight * (chances[j] /= total);
    this.outside += (weight * outside) / total;
    for (let k = 0; k < options; k++) {
      let mean = response ? 0 : chances[k];
      for (let j = 0; response && j < options; j++) mean += chances[j] * response[j * options + k];
      for (let j = 0; j < options; j++)
        slopes[j * options + k] +=
          weight * chances[j] * ((response ? response[j * options + k] : Number(j === k)) - mean);
    }
    return top + Math.log(total);
  }
}
