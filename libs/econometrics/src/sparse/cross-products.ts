import { Matrix } from 'ml-matrix';
import { addScaled, dot } from '../algebra/vectors.js';

/** A column is collinear when the others leave less than this share of its sum of squares. */
const COLLINEAR = 1e-9;

/** The lower half of X'X, added up from sparse rows. */
export class CrossProducts {
  readonly values: Float64Array;

  constructor(readonly size: number) {
    this.values = new Float64Array(size * size);
  }

  /** `columns` ascend. The row's values start at `at`. */
  add(columns: Int32Array, row: Float64Array, at: number, width: number, weight: number): void {
    const { values, size } = this;
    for (let a = 0; a < width; a++) {
      const scaled = weight * row[at + a];
      if (scaled === 0) continue;
      const start = columns[a] * size;
      for (let b = 0; b <= a; b++) values[start + columns[b]] += scaled * row[at + b];
    }
  }

  plus(other: CrossProducts): CrossProducts {
    const total = new CrossProducts(this.size);
    total.values.set(this.values);
    addScaled(total.values, 1, other.values);
    return total;
  }

  /** Of the column that these multiples make. */
  sumOfSquares(multiples: Float64Array): number {
    const { values, size } = this;
    return multiples.reduce(
      (total, m, i) => total + m * (2 * dot(values.subarray(i * size), multiples, i) + m * values[i * size + i]),
      0,
    );
  }
}

/** A Cholesky factor that passes over collinear columns. Row i is column i in an orthonormal basis. */
export class Cholesky {
  private readonly rows: Float64Array[] = [];
  /** What counts as nothing in each column. */
  readonly noise: number[] = [];

  constructor({ values, size }: CrossProducts) {
    const { rows } = this;
    for (let i = 0; i < size; i++) {
      const row = values.slice(i * size, i * size + i + 1);
      const whole = row[i];
      for (let j = 0; j < i && whole > 0; j++)
        row[j] = rows[j][j] > 0 ? (row[j] - dot(row, rows[j], j)) / rows[j][j] : 0;
      const left = whole - dot(row, row, i);
      row[i] = left > COLLINEAR * whole ? Math.sqrt(left) : 0;
      rows.push(row);
      this.noise.push(Math.sqrt(COLLINEAR * whole));
    }
  }

  /** Of the first `columns`. */
  rank(columns: number): number {
    return this.rows.slice(0, columns).filter((row, i) => row[i] > 0).length;
  }

  /** The R of the columns from `first` on, with those before them taken out. */
  triangleFrom(first: number): Matrix {
    const later = this.rows.slice(first);
    return new Matrix(later.map((_, i) => later.map((row) => row[first + i] ?? 0)));
  }

  /** The multiples of the columns that make the vector with these coordinates, which start at `first`. */
  multiplesFor(coordinates: ArrayLike<number>, first: number): Float64Array {
    const multiples = new Float64Array(this.rows.length);
    multiples.set(coordinates, first);
    for (let i = multiples.length - 1; i >= 0; i--) {
      const row = this.rows[i];
      multiples[i] = row[i] > 0 ? multiples[i] / row[i] : 0;
      addScaled(multiples, -multiples[i], row, i);
    }
    return multiples;
  }

  /** (X'X)⁻¹ times a vector, with 0 for a collinear column. */
  solve(vector: Float64Array): Float64Array {
    const half = new Float64Array(vector.length);
    this.rows.forEach((row, i) => (half[i] = row[i] > 0 ? (vector[i] - dot(row, half, i)) / row[i] : 0));
    return this.multiplesFor(half, 0);
  }
}
