import { groupStarts } from '../sample/factor.js';
import type { Sparse } from './sparse.js';
import type { Term } from './terms.js';

/** A term, and where its parameters begin in a vector that holds several terms'. */
export interface PlacedTerm {
  term: Term;
  offset: number;
}

/**
 * The inner products of one term's unit columns, as rows, with those of other terms. `scale` holds the others' scales,
 * each at its offset.
 */
export function crossTable(
  term: Term,
  others: PlacedTerm[],
  scale: Float64Array,
  weights: Float64Array | undefined,
): Sparse {
  const cells = others.map((other) => term.levels * other.term.levels);
  const isSmall = others.every((_, o) => cells[o] <= term.ids.length);
  const table = isSmall ? tallied(term, others, weights) : merged(sorted(term, others, weights), scale.length);
  const { starts, columns, values } = table;
  for (let level = 0; level < term.levels; level++) {
    const own = term.scale[level];
    for (let at = starts[level], end = starts[level + 1]; at < end; at++) values[at] *= own * scale[columns[at]];
  }
  return table;
}

function product(row: number, a?: Float64Array, b?: Float64Array, c?: Float64Array): number {
  return (a ? a[row] : 1) * (b ? b[row] : 1) * (c ? c[row] : 1);
}

/** With a cell for every pair of levels, which is quickest where there are fewer pairs than rows. */
function tallied({ ids, levels, values: own }: Term, others: PlacedTerm[], weights: Float64Array | undefined): Sparse {
  const first = others[0].offset;
  const width = others.reduce((total, { term }) => total + term.levels, 0);
  const values = new Float64Array(levels * width);
  for (const { term, offset } of others) {
    const { ids: theirIds, values: theirs } = term;
    for (let row = 0; row < ids.length; row++) {
      values[ids[row] * width + offset - first + theirIds[row]] += product(row, weights, own, theirs);
    }
  }
  const columns = new Int32Array(values.length);
  for (let at = 0; at < columns.length; at++) columns[at] = first + (at % width);
  return { starts: new Int32Array(levels + 1).map((_, level) => level * width), columns, values };
}

/** An entry for each row of data and each other term, in the order of the term's levels. Without values, each is 1. */
interface Entries extends Omit<Sparse, 'values'> {
  values?: Float64Array;
}

function sorted(term: Term, others: PlacedTerm[], weights: Float64Array | undefined): Entries {
  const { ids, values: own } = term;
  const starts = groupStarts(term.sizes).map((start) => start * others.length);
  const columns = new Int32Array(ids.length * others.length);
  const hasValues = weights || own || others.some((other) => other.term.values);
  const values = hasValues ? new Float64Array(columns.length) : undefined;
  const next = starts.slice();
  for (const { term: other, offset } of others) {
    const { ids: theirIds, values: theirs } = other;
    for (let row = 0; row < ids.length; row++) {
      const at = next[ids[row]]++;
      columns[at] = offset + theirIds[row];
      if (values) values[at] = product(row, weights, own, theirs);
    }
  }
  return { starts, columns, values };
}

/** Adds up the entries of each pair of levels, in place. */
function merged({ starts, columns, values: given }: Entries, width: number): Sparse {
  const values = given ?? new Float64Array(columns.length);
  const slots = new Int32Array(width).fill(-1);
  let size = 0;
  for (let level = 0, at = 0; level + 1 < starts.length; level++) {
    const begin = size;
    for (const end = starts[level + 1]; at < end; at++) {
      const column = columns[at];
      const value = given ? given[at] : 1;
      if (slots[column] >= begin) values[slots[column]] += value;
      else {
        slots[column] = size;
        columns[size] = column;
        values[size++] = value;
      }
    }
    starts[level] = begin;
  }
  starts[starts.length - 1] = size;
  return { starts, columns: columns.subarray(0, size), values: values.subarray(0, size) };
}
