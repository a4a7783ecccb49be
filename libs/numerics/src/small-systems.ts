import { EigenvalueDecomposition, type Matrix } from 'ml-matrix';
import { dot } from './conjugate-gradients.js';

/**
 * Solves A X = B by Gaussian elimination with pivoting, leaving X in B and spoiling A. Both are stored by rows. It is for
 * small systems in hot loops, where a library's allocations would take longer than the arithmetic.
 */
export function solveInPlace(a: Float64Array, b: Float64Array, size: number, columns = 1): void {
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(a[i * size + k]) > Math.abs(a[pivot * size + k])) pivot = i;
    if (pivot !== k) {
      swapRows(a, size, k, pivot);
      swapRows(b, columns, k, pivot);
    }
    for (let i = k + 1; i < size; i++) {
      const factor = a[i * size + k] / a[k * size + k];
      for (let j = k + 1; j < size; j++) a[i * size + j] -= factor * a[k * size + j];
      for (let j = 0; j < columns; j++) b[i * columns + j] -= factor * b[k * columns + j];
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let j = 0; j < columns; j++) {
      let rest = b[i * columns + j];
      for (let k = i + 1; k < size; k++) rest -= a[i * size + k] * b[k * columns + j];
      b[i * columns + j] = rest / a[i * size + i];
    }
  }
}

function swapRows(matrix: Float64Array, width: number, first: number, second: number): void {
  for (let j = 0; j < width; j++) {
    const held = matrix[first * width + j];
    matrix[first * width + j] = matrix[second * width + j];
    matrix[second * width + j] = held;
  }
}

/** Cholesky's L, with L Lᵀ the covariance. It may be singular: a variable that the earlier ones settle adds nothing of its own. */
export function covarianceRoot(covariance: number[][]): number[][] {
  const root = covariance.map((row) => row.map(() => 0));
  covariance.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const rest = root[j].reduce((left, one, k) => (k < j ? left - one * root[i][k] : left), row[j]);
      if (i === j) root[i][i] = rest > 1e-12 * row[i] ? Math.sqrt(rest) : 0;
      else if (root[j][j] > 0) root[i][j] = rest / root[j][j];
    }
  });
  return root;
}

/** xᵀAx */
export function quadraticForm(matrix: number[][], x: number[]): number {
  return matrix.reduce((total, row, i) => total + x[i] * dot(row, x), 0);
}

/** XᵀX, from the columns of X. */
export function gramMatrix(columns: Float64Array[]): number[][] {
  const lower = columns.map((column, i) => columns.slice(0, i + 1).map((other) => dot(column, other)));
  return lower.map((row, i) => lower.map((other, j) => (j <= i ? row[j] : other[i])));
}

/** A root of a covariance whose columns are its principal axes, each one standard deviation long. A negative variance counts as 0. */
export function principalAxes(covariance: Matrix | number[][]): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(covariance, { assumeSymmetric: true });
  return eigenvectorMatrix.mulRowVector(realEigenvalues.map((value) => Math.sqrt(Math.max(0, value))));
}
