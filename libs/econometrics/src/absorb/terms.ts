import { COLLINEAR } from '../algebra/least-squares.js';
import { multiply, scatter, subtractLookedUp } from '../algebra/vectors.js';
import type { Groups } from '../sample/factor.js';

/** One parameter for each level of an effect: its intercepts, or its slopes on one trend. */
export interface Term extends Groups {
  /** What a row's parameter is multiplied by. Intercepts have none. */
  values?: Float64Array;
  /** For each level, 1 over the weighted length of its column, or 0 where it has none. */
  scale: Float64Array;
}

/** An effect's terms. Within a level they are orthogonal, so that the effect alone is removed in one pass. */
export function termsOf(groups: Groups, trends: Float64Array[], weights: Float64Array | undefined): Term[] {
  const terms: Term[] = [{ ...groups, scale: sumByLevel(groups, weights).map((total) => 1 / Math.sqrt(total)) }];
  for (const trend of trends) {
    const values = trend.slice();
    removeTerm(terms[0], values, weights);
    const spread = sumByLevel(groups, values, values, weights);
    for (const earlier of terms) removeTerm(earlier, values, weights);
    const scale = sumByLevel(groups, values, values, weights).map((left, level) =>
      left > COLLINEAR ** 2 * spread[level] ? 1 / Math.sqrt(left) : 0,
    );
    terms.push({ ...groups, values, scale });
  }
  return terms;
}

/** The sum in each level of the product of some columns. One that is absent counts as 1. */
export function sumByLevel({ ids, levels, sizes }: Groups, ...columns: (Float64Array | undefined)[]): Float64Array {
  const [first, ...rest] = columns.filter((column) => column !== undefined);
  if (!first) return Float64Array.from(sizes);
  const product = rest.length > 0 ? first.slice() : first;
  for (const column of rest) multiply(product, product, column);
  const sums = new Float64Array(levels);
  scatter(sums, ids, product);
  return sums;
}

/** Takes a term's part off a stretch of a column, which begins at row `start`. */
export function subtractTerm(
  { ids, values }: Term,
  parameters: Float64Array,
  column: Float64Array,
  start: number,
  length: number,
): void {
  if (!values) subtractLookedUp(column, parameters, ids.subarray(start), length);
  else for (let i = 0; i < length; i++) column[i] -= parameters[ids[start + i]] * values[start + i];
}

/** Leaves in the column its residuals on the term. */
export function removeTerm(term: Term, column: Float64Array, weights: Float64Array | undefined): void {
  const parameters = sumByLevel(term, column, term.values, weights).map(
    (total, level) => total * term.scale[level] ** 2,
  );
  subtractTerm(term, parameters, column, 0, column.length);
}
