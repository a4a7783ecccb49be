import { addScaled, dot, multiply } from '../algebra/vectors.js';
import { addProduct, addTransposedProduct, subtractGramProduct, type Sparse } from './sparse.js';

/**
 * The gradient at which to stop, against the length of what the effects leave of the column. The error that remains
 * lies in the effects' span, so it enters the estimates squared.
 */
const TOLERANCE = 1e-9;
/** A column that the effects absorb leaves nothing to compare with, and rounding limits what can be asked. */
const LEAST_SHARE_LEFT = 1e-4;
/** A parameter of which the largest effect leaves less than this is nested in it, and is held at 0. */
const NESTED = 1e-10;
const MAX_ITERATIONS = 100_000;

/** A block of the smaller effects' inner products with each other, above the diagonal. */
export interface Overlap {
  firstRow: number;
  table: Sparse;
}

/**
 * The normal equations of the smaller effects once the largest is eliminated: S = I + O + O' − Σ C'C, where O holds
 * their overlaps, and each C is the cross table of a term of the largest with them. S is singular, but the equations
 * are consistent, and every solution gives the same residuals.
 */
export class ReducedSystem {
  private readonly inverseDiagonal: Float64Array;

  constructor(
    private readonly size: number,
    private readonly overlaps: Overlap[],
    private readonly links: Sparse[],
  ) {
    const diagonal = new Float64Array(size).fill(1);
    for (const { columns, values } of links) {
      for (let at = 0; at < columns.length; at++) diagonal[columns[at]] -= values[at] * values[at];
    }
    this.inverseDiagonal = diagonal.map((value) => (value > NESTED ? 1 / value : 0));
  }

  /**
   * Conjugate gradients, preconditioned by the diagonal. `total` is the column's sum of squares, and `unexplained` what
   * the largest effect leaves of it.
   */
  solve(rightSide: Float64Array, total: number, unexplained: number): { solution: Float64Array; converged: boolean } {
    const [solution, direction, image, scaled] = Array.from({ length: 4 }, () => new Float64Array(this.size));
    const residual = rightSide.slice();
    let previous = Infinity;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      multiply(scaled, residual, this.inverseDiagonal);
      const gradient = dot(residual, scaled);
      if (!(gradient > TOLERANCE ** 2 * Math.max(unexplained, LEAST_SHARE_LEFT * total))) {
        return { solution, converged: true };
      }
      addScaled(scaled, gradient / previous, direction);
      direction.set(scaled);
      this.apply(direction, image);
      const step = gradient / dot(direction, image);
      if (!(step > 0 && step < Infinity)) break;
      addScaled(solution, step, direction);
      addScaled(residual, -step, image);
      unexplained -= step * gradient;
      previous = gradient;
    }
    return { solution, converged: false };
  }

  private apply(x: Float64Array, out: Float64Array): void {
    out.set(x);
    for (const { firstRow, table } of this.overlaps) {
      addProduct(out.subarray(firstRow), 1, table, x);
      addTransposedProduct(out, 1, table, x.subarray(firstRow));
    }
    for (const link of this.links) subtractGramProduct(out, link, x);
  }
}
