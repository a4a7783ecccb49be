import { solveInPlace } from '@modeshare/numerics';
import type { PriceForecast, Stage } from './price-process.js';

const TOLERANCE = 2e-5;
/** A Jacobian serves until the worth has moved this far from where it was taken. */
const STALE = 5 * TOLERANCE;
const MAX_STEPS = 100;
/** Exponentials of utilities are kept below this. Nobody would choose otherwise, at far less. */
const LARGEST_UTILITY = 300;

/** A traveller's monthly utility of each mode, before switching. The car's is `car` + `carSlope` × the price of fuel. */
export interface FlowUtilities {
  car: number;
  carSlope: number;
  transit: number;
}

/** The worth as the cycle starts, to begin a solution from. */
export interface Guess {
  worth: Float64Array;
  /**
   * From the last Newton's step, which ended `at` a worth. A row has the inverse Jacobian's, and then the worth's slopes in the two flows.
   * It is shared between guesses, and never changed.
   */
  linear?: { at: Float64Array; rows: Float64Array };
}

/**
 * Equation C.2 of Donna (2021), for what matters to a choice: how much better it is to start a month on car or on
 * transit than on neither. That is `worth`, at each price of a stage: the car's first, then transit's.
 */
export class ValueFunction {
  /** What choosing car, then transit, adds to today's utility through the future. */
  readonly ahead = new Float64Array(2);
  /** Row m has the slopes of mode m's whole utility in the two flows. */
  readonly response = new Float64Array(4);
  private readonly size: number;
  /** The slopes of a row are in the guess at each worth, and last in the two flows. */
  private readonly width: number;
  private readonly worth: Float64Array;
  private readonly slopes: Float64Array;
  private readonly expected: Float64Array;
  private readonly expectedSlopes: Float64Array;
  private readonly system: Float64Array;
  private readonly entry: number[];

  /** `switching` is the cost of taking up car, then transit. */
  constructor(
    private readonly nodes: number,
    private readonly discount: number,
    switching: number[],
  ) {
    const size = (this.size = 2 * nodes);
    this.width = size + 2;
    [this.worth, this.expected] = [new Float64Array(size), new Float64Array(size)];
    [this.slopes, this.expectedSlopes] = [new Float64Array(size * this.width), new Float64Array(size * this.width)];
    this.system = new Float64Array(size * size);
    this.entry = switching.map((cost) => Math.exp(-cost));
  }

  /** The guess is left at the solution, to start the next from. Most solutions are a hair from the last, and need no new Jacobian. */
  solve(flows: FlowUtilities, { stages, cycle }: PriceForecast, guess: Guess): void {
    const { size, width, worth, slopes } = this;
    let { linear } = guess;
    let gap = Infinity;
    if (linear) {
      this.roundCycle(flows, cycle, guess.worth, width);
      gap = this.step(linear.rows, guess.worth);
      for (let i = 0; i < size; i++) if (Math.abs(guess.worth[i] - linear.at[i]) > STALE) gap = Infinity;
    }
    // Newton's step squares the error, so the last one leaves far less than the tolerance.
    for (let steps = 0; !linear || (gap > TOLERANCE && steps < MAX_STEPS); steps++) {
      const rows = this.linearised(flows, cycle, guess.worth);
      gap = this.step(rows, guess.worth);
      linear = guess.linear = { at: guess.worth.slice(), rows };
    }
    worth.set(guess.worth);
    for (let i = 0; i < size; i++)
      for (let j = size; j < width; j++) slopes[i * width + j] = linear.rows[i * width + j];
    for (let s = stages.length - 1; s >= 0; s--) this.stepBack(flows, stages[s], stages[s + 1] ?? cycle[0], size);
    this.expect(stages[0].weights, 1, size);
    for (let mode = 0; mode < 2; mode++) {
      this.ahead[mode] = this.expected[mode];
      for (let flow = 0; flow < 2; flow++)
        this.response[2 * mode + flow] = Number(mode === flow) + this.expectedSlopes[mode * width + size + flow];
    }
  }

  /** From the worth as the cycle ends to that as it starts, with its slopes from `first` on. */
  private roundCycle(flows: FlowUtilities, cycle: Stage[], end: Float64Array, first: number): void {
    this.worth.set(end);
    for (let s = cycle.length - 1; s >= 0; s--) this.stepBack(flows, cycle[s], cycle[(s + 1) % cycle.length], first);
  }

  private linearised(flows: FlowUtilities, cycle: Stage[], end: Float64Array): Float64Array {
    const { size, width, slopes, system } = this;
    slopes.fill(0);
    for (let i = 0; i < size; i++) slopes[i * width + i] = 1;
    this.roundCycle(flows, cycle, end, 0);
    const rows = slopes.slice();
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        system[i * size + j] = Number(i === j) - slopes[i * width + j];
        rows[i * width + j] = Number(i === j);
      }
    }
    solveInPlace(system, rows, size, width);
    return rows;
  }

  /** Moves the guess towards where a cycle would bring it back to itself, and gives the size of the step. */
  private step(inverse: Float64Array, guess: Float64Array): number {
    const { size, width, worth } = this;
    for (let i = 0; i < size; i++) worth[i] -= guess[i];
    let largest = 0;
    for (let i = 0; i < size; i++) {
      let move = 0;
      for (let j = 0; j < size; j++) move += inverse[i * width + j] * worth[j];
      largest = Math.max(largest, Math.abs(move));
      guess[i] += Math.max(-1, Math.min(1, move));
    }
    return largest;
  }

  /** The discounted expectation of the worth, and of its slopes from `first` on, from each of so many prices. */
  private expect(weights: Float64Array, prices: number, first: number): void {
    const { nodes, width, worth, slopes, expected, expectedSlopes, discount } = this;
    for (let from = 0; from < prices; from++) {
      const transit = prices + from;
      expected[from] = expected[transit] = 0;
      for (let k = 0; k < nodes; k++) {
        expected[from] += discount * weights[from * nodes + k] * worth[k];
        expected[transit] += discount * weights[from * nodes + k] * worth[nodes + k];
      }
      for (let j = first; j < width; j++) {
        let ofCar = 0;
        let ofTransit = 0;
        for (let k = 0; k < nodes; k++) {
          ofCar += weights[from * nodes + k] * slopes[k * width + j];
          ofTransit += weights[from * nodes + k] * slopes[(nodes + k) * width + j];
        }
        expectedSlopes[from * width + j] = discount * ofCar;
        expectedSlopes[transit * width + j] = discount * ofTransit;
      }
    }
  }

  /** From the worth in the month after a stage to that in the stage. */
  private stepBack(flows: FlowUtilities, { prices }: Stage, next: Stage, first: number): void {
    const { nodes, size, width, worth, slopes, expected, expectedSlopes, entry } = this;
    this.expect(next.weights, nodes, first);
    for (let k = 0; k < nodes; k++) {
      const car = Math.exp(Math.min(LARGEST_UTILITY, flows.car + flows.carSlope * prices[k] + expected[k]));
      const transit = Math.exp(Math.min(LARGEST_UTILITY, flows.transit + expected[nodes + k]));
      const fromNeither = 1 + entry[0] * car + entry[1] * transit;
      for (let mode = 0; mode < 2; mode++) {
        const byCar = mode === 0 ? car : entry[0] * car;
        const byTransit = mode === 1 ? transit : entry[1] * transit;
        const total = 1 + byCar + byTransit;
        const inCar = byCar / total - (entry[0] * car) / fromNeither;
        const inTransit = byTransit / total - (entry[1] * transit) / fromNeither;
        const row = mode * nodes + k;
        worth[row] = Math.log(total / fromNeither);
        for (let j = first; j < width; j++)
          slopes[row * width + j] =
            inCar * expectedSlopes[k * width + j] + inTransit * expectedSlopes[(nodes + k) * width + j];
        slopes[row * width + size] += inCar;
        slopes[row * width + size + 1] += inTransit;
      }
    }
  }
}
