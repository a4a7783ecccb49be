import { solveInPlace } from '@modeshare/numerics';
import type { PriceForecast, Stage } from './price-process.js';

const TOLERANCE = 2e-5;
const MAX_STEPS = 100;
/** Exponentials of utilities are kept below this. Nobody would choose otherwise, at far less. */
const LARGEST_UTILITY = 300;

/** A traveller's monthly utility of each mode, before switching. The car's is `car` + `carSlope` × the price of fuel. */
export interface FlowUtilities {
  car: number;
  carSlope: number;
  transit: number;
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
  private readonly answers: Float64Array;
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
    [this.system, this.answers] = [new Float64Array(size * size), new Float64Array(size * 3)];
    this.entry = switching.map((cost) => Math.exp(-cost));
  }

  /** `guess` is the worth as the cycle starts. It is left at the solution, to start the next from. */
  solve(flows: FlowUtilities, { stages, cycle }: PriceForecast, guess: Float64Array): void {
    const { size, width, worth, slopes, system, answers } = this;
    for (let steps = 0, gap = Infinity; gap > TOLERANCE && steps < MAX_STEPS; steps++) {
      worth.set(guess);
      slopes.fill(0);
      for (let i = 0; i < size; i++) slopes[i * width + i] = 1;
      for (let s = cycle.length - 1; s >= 0; s--) this.stepBack(flows, cycle[s], cycle[(s + 1) % cycle.length], 0);
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) system[i * size + j] = Number(i === j) - slopes[i * width + j];
        answers[3 * i] = worth[i] - guess[i];
        answers[3 * i + 1] = slopes[i * width + size];
        answers[3 * i + 2] = slopes[i * width + size + 1];
      }
      solveInPlace(system, answers, size, 3);
      gap = 0;
      for (let i = 0; i < size; i++) {
        // Newton's step squares the error, so the last one leaves far less than the tolerance.
        gap = Math.max(gap, Math.abs(answers[3 * i]));
        guess[i] += Math.max(-1, Math.min(1, answers[3 * i]));
      }
    }
    worth.set(guess);
    for (let i = 0; i < size; i++) {
      slopes[i * width + size] = answers[3 * i + 1];
      slopes[i * width + size + 1] = answers[3 * i + 2];
    }
    for (let s = stages.length - 1; s >= 0; s--) this.stepBack(flows, stages[s], stages[s + 1] ?? cycle[0], size);
    this.expect(stages[0].weights, 1, size);
    for (let mode = 0; mode < 2; mode++) {
      this.ahead[mode] = this.expected[mode];
      for (let flow = 0; flow < 2; flow++)
        this.response[2 * mode + flow] = Number(mode === flow) + this.expectedSlopes[mode * width + size + flow];
    }
  }

  /** The discounted expectation of the worth, and of its slopes from `first` on, from each of so many prices. */
  private expect(weights: Float64Array, prices: number, first: number): void {
    const { nodes, width, worth, slopes, expected, expectedSlopes, discount } = this;
    for (let row = 0; row < 2 * prices; row++) {
      const [from, mode] = [row % prices, Math.floor(row / prices)];
      expected[row] = 0;
      for (let j = first; j < width; j++) expectedSlopes[row * width + j] = 0;
      for (let k = 0; k < nodes; k++) {
        const weight = discount * weights[from * nodes + k];
        const next = mode * nodes + k;
        expected[row] += weight * worth[next];
        for (let j = first; j < width; j++) expectedSlopes[row * width + j] += weight * slopes[next * width + j];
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
