import type { RideEvidence } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';

const QUARTERS = 7 * 96;

/** Table 2's effects, each as a function from a quarter hour of the week to its level within a zone. */
const LEVELS: Record<string, (quarter: number) => number> = {
  zone: () => 0,
  'zone × hour': (quarter) => (quarter >> 2) % 24,
  'zone × hour × weekend': (quarter) => ((quarter >> 2) % 24) + (quarter >= 5 * 96 ? 24 : 0),
  'zone × hour × weekday': (quarter) => quarter >> 2,
  'zone × quarter hour × weekday': (quarter) => quarter,
};

/** How much of a service's surge could be foreseen from the place and the time of the week. */
export class Predictability {
  /** By place and quarter hour of the week. */
  private readonly counts: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly surges: Float64Array;
  private squares = 0;

  constructor(places: number) {
    [this.counts, this.multipliers, this.surges] = [0, 1, 2].map(() => new Float64Array(places * QUARTERS));
  }

  add(place: number, minute: number, surge: number): void {
    const at = place * QUARTERS + Math.floor(minute / 15);
    this.counts[at]++;
    this.multipliers[at] += surge - 1;
    this.surges[at] += Number(surge > 1);
    this.squares += (surge - 1) ** 2;
  }

  levels(): RideEvidence['predictability'][number]['levels'] {
    return Object.entries(LEVELS).map(([effects, levelOf]) => {
      const [counts, multipliers, surges] = [this.counts, this.multipliers, this.surges].map((finest) => {
        const sums = new Float64Array(finest.length);
        finest.forEach((value, at) => (sums[at - (at % QUARTERS) + levelOf(at % QUARTERS)] += value));
        return sums;
      });
      const [multiplier, adjustedMultiplier] = rSquared(counts, multipliers, this.squares);
      const [surging, adjustedSurging] = rSquared(counts, surges, sum(surges));
      return { effects, multiplier, surging, adjustedMultiplier, adjustedSurging };
    });
  }
}

/** Plain and adjusted. */
function rSquared(counts: Float64Array, sums: Float64Array, squares: number): [number, number] {
  let [n, total, explained, groups] = [0, 0, 0, 0];
  counts.forEach((count, at) => {
    if (count > 0)
      [n, total, explained, groups] = [n + count, total + sums[at], explained + sums[at] ** 2 / count, groups + 1];
  });
  const left = (squares - explained) / (squares - total ** 2 / n);
  return [1 - left, n > groups ? 1 - (left * (n - 1)) / (n - groups) : NaN];
}
