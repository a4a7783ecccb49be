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
