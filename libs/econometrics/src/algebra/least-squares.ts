import { Matrix, QrDecomposition } from 'ml-matrix';
import { columnsOf } from './qr.js';
import { addScaled, dot } from './vectors.js';

/** A column is collinear when the others leave less than this share of its spread. R's `lm` uses the same figure. */
export const COLLINEAR = 1e-7;

/** (A'A)⁻¹A', for A of full column rank. */
export function leftInverse(a: Matrix): Matrix {
  return new QrDecomposition(a).solve(Matrix.eye(a.rows));
}

export function sumOfSquares(matrix: Matrix): number {
  return matrix.norm('frobenius') ** 2;
}

/** The space that a growing list of short vectors spans. */
export class Span {
  private readonly basis: Float64Array[] = [];

  /** Adds a vector if it lies farther than `noise` from the span, and says whether it did. */
  add(vector: Float64Array, noise: number): boolean {
    const rest = this.remainder(vector);
    const length = Math.sqrt(dot(rest, rest));
    if (length <= noise) return false;
    this.basis.push(rest.map((value) => value / length));
    return true;
  }

  /** Gram–Schmidt twice over, since once loses orthogonality on nearly collinear vectors. */
  remainder(vector: Float64Array): Float64Array {
    const rest = vector.slice();
    for (const unit of [...this.basis, ...this.basis]) addScaled(rest, -dot(unit, rest), unit);
    return rest;
  }

  get rank(): number {
    return this.basis.length;
  }
}

export function hasFullRank(matrix: Matrix): boolean {
  const span = new Span();
  return columnsOf(matrix).every((column) => span.add(column, COLLINEAR * Math.sqrt(dot(column, column))));
}
