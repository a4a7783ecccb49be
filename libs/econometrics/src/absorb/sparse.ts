import { LANES } from './lanes.js';

/** A matrix by compressed rows. The products below take and give panels of three columns. */
export interface Sparse {
  starts: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** out += factor × A x */
export function addProduct(out: Float64Array, factor: number, a: Sparse, x: Float64Array): void {
  const { starts, columns, values } = a;
  for (let row = 0; row + 1 < starts.length; row++) {
    let first = 0;
    let second = 0;
    let third = 0;
    for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
      const from = LANES * columns[at];
      const value = values[at];
      first += value * x[from];
      second += value * x[from + 1];
      third += value * x[from + 2];
    }
    out[LANES * row] += factor * first;
    out[LANES * row + 1] += factor * second;
    out[LANES * row + 2] += factor * third;
  }
}

/** out += factor × A'x */
export function addTransposedProduct(out: Float64Array, factor: number, a: Sparse, x: Float64Array): void {
  const { starts, columns, values } = a;
  for (let row = 0; row + 1 < starts.length; row++) {
    const ofFirst = factor * x[LANES * row];
    const ofSecond = factor * x[LANES * row + 1];
    const ofThird = factor * x[LANES * row + 2];
    for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
      const to = LANES * columns[at];
      const value = values[at];
      const first = out[to] + value * ofFirst;
      const second = out[to + 1] + value * ofSecond;
      const third = out[to + 2] + value * ofThird;
      out[to] = first;
      out[to + 1] = second;
      out[to + 2] = third;
    }
  }
}
