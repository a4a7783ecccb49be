import { addScaled, dot, multiply, range } from '../algebra/vectors.js';
import type { ApproximateCholesky } from './approximate-cholesky.js';
import { LANES, readLane, writeLane } from './lanes.js';
import { addProduct, addTransposedProduct, type Sparse } from './sparse.js';

/** A parameter of which the largest effect leaves less than this is nested in it, and is held at 0. */
const NESTED = 1e-10;
/** Effects that are well connected have converged by now, and others repay the cost of factoring their graphs. */
const PLAIN_ITERATIONS = 10;
const MAX_ITERATIONS = 5000;

/** A block of the smaller effects' inner products with each other, above the diagonal. */
export interface Overlap {
  firstRow: number;
  table: Sparse;
}

/** The state of conjugate gradients for one column. */
interface Lane {
  solution: Float64Array;
  residual: Float64Array;
  direction: Float64Array;
  /** The residual's squared length under the preconditioner, which estimates the sum of squares still to be gained. */
  gradient: number;
  goal: number;
}

/**
 * The normal equations of the smaller effects once the largest is eliminated: S = I + O + O' − Σ C'C, where O holds
 * their overlaps, and each C is the cross table of a term of the largest with them. S is singular, but the equations
 * are consistent, and every solution gives the same residuals.
 */
export class SchurComplement {
  private readonly inverseDiagonal: Float64Array;
  private readonly throughLargest: Float64Array;
  private factors?: ApproximateCholesky[];

  constructor(
    private readonly size: number,
    private readonly overlaps: Overlap[],
    private readonly links: Sparse[],
    private readonly factorise: () => ApproximateCholesky[],
  ) {
    const diagonal = new Float64Array(size).fill(1);
    for (const link of links) subtractSquares(diagonal, link);
    this.inverseDiagonal = diagonal.map((value) => (value > NESTED ? 1 / value : 0));
    this.throughLargest = new Float64Array(LANES * (links[0]?.starts.length ?? 0));
  }

  /** Preconditioned conjugate gradients on a panel, until each column's gradient is down to its goal. */
  solve(rightSide: Float64Array, goals: number[]): { solution: Float64Array; converged: boolean } {
    const vector = (): Float64Array => new Float64Array(this.size);
    const lanes = range(LANES).map((l): Lane => {
      const lane = {
        solution: vector(),
        residual: vector(),
        direction: vector(),
        gradient: Infinity,
        goal: goals[l] ?? 0,
      };
      readLane(rightSide, l, lane.residual);
      return lane;
    });
    const isOpen = ({ gradient, goal }: Lane): boolean => gradient > goal;
    const scratch = vector();
    const [panel, images] = [new Float64Array(rightSide.length), new Float64Array(rightSide.length)];

    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      if (iteration === PLAIN_ITERATIONS && !this.factors) {
        this.factors = this.factorise();
        for (const lane of lanes) lane.gradient = Infinity;
      }
      for (const lane of lanes.filter(isOpen)) this.turn(lane, scratch);
      if (!lanes.some(isOpen)) break;
      lanes.forEach(({ direction }, l) => writeLane(panel, l, direction));
      this.apply(panel, images);
      for (const [l, lane] of lanes.entries()) {
        readLane(images, l, scratch);
        const step = lane.gradient / dot(lane.direction, scratch);
        if (!isOpen(lane) || !(step > 0 && step < Infinity)) continue;
        addScaled(lane.solution, step, lane.direction);
        addScaled(lane.residual, -step, scratch);
      }
    }
    lanes.forEach(({ solution }, l) => writeLane(panel, l, solution));
    return { solution: panel, converged: !lanes.some(isOpen) };
  }

  /** Takes the next direction. After an infinite gradient, it starts afresh. */
  private turn(lane: Lane, scaled: Float64Array): void {
    multiply(scaled, lane.residual, this.inverseDiagonal);
    for (const factor of this.factors ?? []) factor.solve(lane.residual, scaled);
    const gradient = dot(lane.residual, scaled);
    addScaled(scaled, gradient / lane.gradient, lane.direction);
    lane.direction.set(scaled);
    lane.gradient = gradient;
  }

  private apply(x: Float64Array, out: Float64Array): void {
    out.set(x);
    for (const { firstRow, table } of this.overlaps) {
      addProduct(out.subarray(LANES * firstRow), 1, table, x);
      addTransposedProduct(out, 1, table, x.subarray(LANES * firstRow));
    }
    for (const link of this.links) {
      addProduct(this.throughLargest.fill(0), 1, link, x);
      addTransposedProduct(out, -1, link, this.throughLargest);
    }
  }
}

function subtractSquares(diagonal: Float64Array, { columns, values }: Sparse): void {
  for (let at = 0; at < columns.length; at++) diagonal[columns[at]] -= values[at] * values[at];
}
