import { LogitMixture } from '@modeshare/econometrics';
import { gaussHermite } from '@modeshare/numerics';
import type { PriceForecast } from './price-process.js';
import { ValueFunction, type Guess } from './value-function.js';

/** α, Σ and φ, with what is not estimated. */
export interface Tastes {
  cost: number;
  spread: number;
  /** Of taking up car, then transit. */
  switching: number[];
  discount: number;
  types: number;
}

/** A route's costs in a month. Travellers expect the fare to stay, and a trip by car to cost `fixed` + `fuel` × the price. */
export interface Costs {
  price: number;
  fuel: number;
  fixed: number;
  fare: number;
  forecast: PriceForecast;
}

/** One route's travellers, by type and by last month's mode: car, transit, neither. */
export class Population {
  readonly mixture = new LogitMixture(2);
  readonly types: { at: number; weight: number }[];
  /** By type and mode: where they were last month, and where `predict` has them this month. */
  before: Float64Array;
  after: Float64Array;
  /** By type, for car and transit: the chance of staying on it this month. */
  readonly stays: Float64Array;
  /** The value functions last found, by type. */
  guesses: Guess[];
  private readonly value?: ValueFunction;
  private readonly utilities = new Float64Array(2);

  constructor(
    private readonly tastes: Tastes,
    [car, transit]: number[],
    nodes: number,
  ) {
    this.types = gaussHermite(tastes.spread === 0 ? 1 : tastes.types);
    this.before = Float64Array.from(this.types.flatMap(() => [car, transit, 1 - car - transit]));
    this.after = this.before.slice();
    this.stays = new Float64Array(2 * this.types.length);
    this.guesses = this.types.map(() => ({ worth: new Float64Array(2 * nodes) }));
    // Only a switching cost makes this month's choice matter later.
    if (tastes.discount > 0 && tastes.switching.some((cost) => cost > 0))
      this.value = new ValueFunction(nodes, tastes.discount, tastes.switching);
  }

  /** `meanUtility` is δ without the costs, for car and transit. Travellers expect it to last. */
  predict(meanUtility: Float64Array, { price, fuel, fixed, fare, forecast }: Costs): LogitMixture {
    const { mixture, tastes, value, utilities, before, after, stays } = this;
    mixture.clear();
    after.fill(0);
    this.types.forEach(({ at, weight }, type) => {
      const slope = tastes.cost + tastes.spread * at;
      const flows = {
        car: meanUtility[0] + slope * fixed,
        carSlope: slope * fuel,
        transit: meanUtility[1] + slope * fare,
      };
      value?.solve(flows, forecast, this.guesses[type]);
      for (let last = 0; last < 3; last++) {
        utilities[0] =
          flows.car + flows.carSlope * price + (value?.ahead[0] ?? 0) - (last === 0 ? 0 : tastes.switching[0]);
        utilities[1] = flows.transit + (value?.ahead[1] ?? 0) - (last === 1 ? 0 : tastes.switching[1]);
        const share = before[3 * type + last];
        const logSum = mixture.add(weight * share, utilities, value?.response);
        after[3 * type] += share * mixture.chances[0];
        after[3 * type + 1] += share * mixture.chances[1];
        after[3 * type + 2] += share * Math.exp(-logSum);
        if (last < 2) stays[2 * type + last] = mixture.chances[last];
      }
    });
    return mixture;
  }

  /** Takes the last prediction as what happened. */
  advance(): void {
    [this.before, this.after] = [this.after, this.before];
  }
}
