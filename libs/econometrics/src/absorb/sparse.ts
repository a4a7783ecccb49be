import type { GroupedRows } from '../sample/factor.js';
import type { Term } from './terms.js';

/** A matrix by compressed rows. */
export interface Sparse {
  starts: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** A term, and where its parameters begin in a vector that holds several terms'. */
export interface PlacedTerm {
  term: Term;
  offset: number;
}

/** The inner products of one term's unit columns, as rows, with other terms'. Repeated pairs of levels are merged. */
export function crossTable(
  term: Term,
  { starts: firstRow, rows }: GroupedRows,
  others: PlacedTerm[],
  width: number,
  weights: Float64Array | undefined,
): Sparse {
  const capacity = others.reduce((total, other) => total + Math.min(rows.length, term.levels * other.term.levels), 0);
  const starts = new Int32Array(term.levels + 1);
  const columns = new Int32Array(capacity);
  const values = new Float64Array(capacity);
  const slots = new Int32Array(width).fill(-1);
  const own = term.values;
  let size = 0;
  for (let level = 0; level < term.levels; level++) {
    const begin = size;
    const end = firstRow[level + 1];
    const levelScale = term.scale[level];
    for (const { term: other, offset } of others) {
      const { ids, scale, values: theirs } = other;
      for (let at = firstRow[level]; at < end; at++) {
        const row = rows[at];
        const column = offset + ids[row];
        const product = (weights ? weights[row] : 1) * (own ? own[row] : 1) * (theirs ? theirs[row] : 1);
        if (slots[column] < begin) columns[(slots[column] = size++)] = column;
        values[slots[column]] += product * levelScale * scale[ids[row]];
      }
    }
    starts[level + 1] = size;
  }
  return { starts, columns: columns.subarray(0, size), values: values.subarray(0, size) };
}

/** out += factor × A x */
export function addProduct(out: Float64Array, factor: number, a: Sparse, x: Float64Array): void {
  const { starts, columns, values } = a;
  for (let row = 0, at = 0; row + 1 < starts.length; row++) {
    let total = 0;
    for (const end = starts[row + 1]; at < end; at++) total += values[at] * x[columns[at]];
    out[row] += factor * total;
  }
}

/** out += factor × A'x */
export function addTransposedProduct(out: Float64Array, factor: number, a: Sparse, x: Float64Array): void {
  const { starts, columns, values } = a;
  for (let row = 0, at = 0; row + 1 < starts.length; row++) {
    const share = factor * x[row];
    for (const end = starts[row + 1]; at < end; at++) out[columns[at]] += share * values[at];
  }
}

/** out −= A'A x, reading A once. */
export function subtractGramProduct(out: Float64Array, { starts, columns, values }: Sparse, x: Float64Array): void {
  for (let row = 0; row + 1 < starts.length; row++) {
    const begin = starts[row];
    const end = starts[row + 1];
    let total = 0;
    for (let at = begin; at < end; at++) total += values[at] * x[columns[at]];
    for (let at = begin; at < end; at++) out[columns[at]] -= total * values[at];
  }
}
