import { Matrix } from 'ml-matrix';
import { addScaled, dot } from './vectors.js';

/** Long data is worked on in blocks of this many rows, which stay in the processor's cache. */
export const BLOCK_ROWS = 512;

export function newBlock(columns: number, rows = BLOCK_ROWS): Float64Array[] {
  return Array.from({ length: columns }, () => new Float64Array(rows));
}

/**
 * The R of a QR decomposition, built a block of rows at a time by Householder reflections. R'R = X'X, so R can stand
 * in for the data in any least-squares problem, and unlike X'X it does not square the condition number.
 */
export class IncrementalQr {
  private readonly rows: Float64Array[];

  constructor(size: number) {
    this.rows = Array.from({ length: size }, () => new Float64Array(size));
  }

  /** Takes in the first `length` entries of each column, and overwrites them. */
  add(columns: readonly Float64Array[], length: number): void {
    for (let start = 0; start < length; start += BLOCK_ROWS) {
      this.reflect(
        columns.map((column) => column.subarray(start)),
        Math.min(BLOCK_ROWS, length - start),
      );
    }
  }

  private reflect(columns: Float64Array[], length: number): void {
    for (const [j, row] of this.rows.entries()) {
      const pivot = columns[j];
      const below = dot(pivot, pivot, length);
      if (below === 0) continue;
      const norm = Math.sqrt(row[j] ** 2 + below) * (row[j] < 0 ? -1 : 1);
      const head = row[j] + norm;
      for (let k = j + 1; k < row.length; k++) {
        const share = (head * row[k] + dot(pivot, columns[k], length)) / norm / head;
        row[k] -= share * head;
        addScaled(columns[k], -share, pivot, length);
      }
      row[j] = -norm;
    }
  }

  get matrix(): Matrix {
    return new Matrix(this.rows);
  }
}

/** The R of a small matrix. */
export function rFactorOf(matrix: Matrix): Matrix {
  const triangle = new IncrementalQr(matrix.columns);
  triangle.add(columnsOf(matrix), matrix.rows);
  return triangle.matrix;
}

export function columnsOf(matrix: Matrix): Float64Array[] {
  return Array.from({ length: matrix.columns }, (_, j) => Float64Array.from(matrix.getColumn(j)));
}

/** By back substitution, which a general inverse would spoil by pivoting between columns of unlike scale. */
export function invertTriangle(upper: Matrix): Matrix {
  const inverse = Matrix.zeros(upper.rows, upper.rows);
  for (let j = 0; j < upper.rows; j++) {
    for (let i = j; i >= 0; i--) {
      let rest = i === j ? 1 : 0;
      for (let k = i + 1; k <= j; k++) rest -= upper.get(i, k) * inverse.get(k, j);
      inverse.set(i, j, rest / upper.get(i, i));
    }
  }
  return inverse;
}
