import { normal, sum, type Random } from '@modeshare/numerics';
import { expectation, PriceGrid } from './grid-values.js';

/** Table A7 of Donna (2021), for three months. The discount factor is ours. */
export const FUEL_TASTES = {
  cost: -0.526,
  costSpread: 0.308,
  switchToCar: 2.224,
  switchToTransit: 2.142,
  discount: 0.99,
};
export const HORIZONS = [3, 6, 12];
/** A traveller's ν is a normal draw, rounded to this. */
const TYPE_STEP = 0.5;
const MOST_STEPS = 7;

export interface RouteMonth {
  /** Real. */
  price: number;
  fare: number;
  /** δ without the costs, for car and transit. */
  appeal: number[];
  /** A lasting change in the cost of driving, as a fraction. */
  fuelChange?: number;
}

/** The least-squares AR(1) of the logarithm, which is what these travellers believe. */
export function gridFor(prices: number[]): PriceGrid {
  const [before, after] = [prices.slice(0, -1), prices.slice(1)].map((some) => some.map(Math.log));
  const [x, y] = [before, after].map((logs) => sum(logs) / logs.length);
  const persistence =
    sum(before.map((log, t) => (log - x) * (after[t] - y))) / sum(before.map((log) => (log - x) ** 2));
  const shock = Math.sqrt(
    sum(before.map((log, t) => (after[t] - y - persistence * (log - x)) ** 2)) / (before.length - 2),
  );
  return new PriceGrid({ mean: (y - persistence * x) / (1 - persistence), persistence, shock }, prices);
}

/** One route's travellers, each with a type, a mode, and how many months they have been on it. */
export class Travellers {
  /** 0 is car, 1 transit and 2 neither. */
  readonly modes: Uint8Array;
  readonly tenures: Uint16Array;
  private readonly types: Uint8Array;
  private readonly values: Float64Array[][];

  constructor(
    count: number,
    private readonly fuel: number,
    private readonly grid: PriceGrid,
    private readonly random: Random,
  ) {
    // Rounding adds a twelfth of the step's square to the variance.
    const scale = Math.sqrt(1 - TYPE_STEP ** 2 / 12) / TYPE_STEP;
    this.types = Uint8Array.from(
      { length: count },
      () => MOST_STEPS + Math.max(-MOST_STEPS, Math.min(MOST_STEPS, Math.round(scale * normal(random)))),
    );
    this.modes = Uint8Array.from({ length: count }, () => Math.floor(3 * random()));
    this.tenures = new Uint16Array(count);
    this.values = Array.from({ length: 2 * MOST_STEPS + 1 }, () =>
      [0, 1, 2].map(() => new Float64Array(grid.prices.length)),
    );
  }

  /** Everybody chooses. Gives the numbers on car and transit. */
  live(month: RouteMonth): number[] {
    const { modes, tenures, types, random } = this;
    const chances = this.chancesIn(month);
    const counts = [0, 0, 0];
    for (let i = 0; i < modes.length; i++) {
      const [car, transit] = chances[types[i]][modes[i]];
      const draw = random();
      const mode = draw < car ? 0 : draw < car + transit ? 1 : 2;
      tenures[i] = mode === modes[i] ? tenures[i] + 1 : 0;
      counts[(modes[i] = mode)]++;
    }
    return counts.slice(0, 2);
  }

  /** The shares of car and transit at which as many would leave each as take it up. */
  steadyShares(month: RouteMonth): number[] {
    const settled = this.chancesIn(month).map((from) => {
      let shares = [1 / 3, 1 / 3, 1 / 3];
      for (let months = 0; months < 600; months++)
        shares = shares.map((_, to) => sum(shares.map((share, last) => share * from[last][to])));
      return shares;
    });
    return [0, 1].map((mode) => this.types.reduce((total, type) => total + settled[type][mode], 0) / this.types.length);
  }

  /** By type, last month's mode and this month's. */
  private chancesIn({ price, fare, appeal, fuelChange = 0 }: RouteMonth): number[][][] {
    const { cost, costSpread, switchToCar, switchToTransit, discount } = FUEL_TASTES;
    const switching = [switchToCar, switchToTransit, 0];
    const next = this.grid.chancesAfter(price);
    return this.values.map((values, type) => {
      const slope = cost + costSpread * TYPE_STEP * (type - MOST_STEPS);
      const flowsAt = (at: number): number[] => [
        appeal[0] + slope * this.fuel * (1 + fuelChange) * at,
        appeal[1] + slope * fare,
        0,
      ];
      this.grid.settle(values, flowsAt, switching, discount, fuelChange === 0 ? 1e-4 : 1e-7);
      const utilities = flowsAt(price).map(
        (flow, mode) => flow + discount * (expectation(values[mode], next) - expectation(values[2], next)),
      );
      return [0, 1, 2].map((last) => {
        const odds = utilities.map((utility, mode) => Math.exp(utility - (mode === last ? 0 : switching[mode])));
        return odds.map((own) => own / sum(odds));
      });
    });
  }
}
