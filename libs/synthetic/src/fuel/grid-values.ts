import { sum } from '@modeshare/numerics';

const POINTS = 100;

/** A price whose logarithm follows an AR(1), on a grid of 100 evenly spaced prices (Donna 2021, appendix C). */
export class PriceGrid {
  readonly prices: number[];
  private readonly rows: { first: number; chances: number[] }[];

  constructor(
    private readonly process: { mean: number; persistence: number; shock: number },
    seen: number[],
  ) {
    const [low, high] = [
      Math.min(...seen) * Math.exp(-5 * process.shock),
      Math.max(...seen) * Math.exp(5 * process.shock),
    ];
    this.prices = Array.from({ length: POINTS }, (_, k) => low + ((high - low) * k) / (POINTS - 1));
    this.rows = this.prices.map((price) => this.chancesAfter(price));
  }

  /** Of next month's prices, from the `first` that has any. */
  chancesAfter(price: number): { first: number; chances: number[] } {
    const { mean, persistence, shock } = this.process;
    const centre = mean + persistence * (Math.log(price) - mean);
    const densities = this.prices.map((next) => Math.exp(-0.5 * ((Math.log(next) - centre) / shock) ** 2) / next);
    const least = 1e-7 * Math.max(...densities);
    const first = densities.findIndex((density) => density > least);
    const kept = densities.slice(first, densities.findLastIndex((density) => density > least) + 1);
    const total = sum(kept);
    return { first, chances: kept.map((density) => density / total) };
  }

  /**
   * Iterates equation C.2 until it settles. `values` has the value of starting a month at each price on car, on transit
   * and on neither, less the last one's at the first price.
   */
  settle(
    values: Float64Array[],
    flowsAt: (price: number) => number[],
    switching: number[],
    discount: number,
    tolerance: number,
  ): void {
    const flows = this.prices.map(flowsAt);
    const next = values.map((own) => own.slice());
    const [toCar, toTransit] = switching.map((cost) => Math.exp(-cost));
    for (let change = Infinity; change > tolerance;) {
      this.rows.forEach((row, k) => {
        const neither = discount * expectation(values[2], row);
        const car = Math.exp(flows[k][0] + discount * expectation(values[0], row) - neither);
        const transit = Math.exp(flows[k][1] + discount * expectation(values[1], row) - neither);
        next[0][k] = neither + Math.log(1 + car + toTransit * transit);
        next[1][k] = neither + Math.log(1 + toCar * car + transit);
        next[2][k] = neither + Math.log(1 + toCar * car + toTransit * transit);
      });
      change = 0;
      for (let k = 0; k < POINTS; k++) {
        // Only the differences between modes enter a choice, and they settle long before the levels.
        for (let mode = 0; mode < 2; mode++)
          change = Math.max(change, Math.abs(next[mode][k] - next[2][k] - values[mode][k] + values[2][k]));
        for (let mode = 0; mode < 3; mode++) values[mode][k] = next[mode][k] - next[2][0];
      }
    }
  }
}

export function expectation(values: Float64Array, { first, chances }: { first: number; chances: number[] }): number {
  let total = 0;
  for (let k = 0; k < chances.length; k++) total += chances[k] * values[first + k];
  return total;
}
