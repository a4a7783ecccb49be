import { COLLINEAR } from '../algebra/least-squares.js';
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
  const terms: Term[] = [{ ...groups, scale: sumByLevel(groups, weights).map((total) => total ** -0.5) }];
  for (const trend of trends) {
    const values = trend.slice();
    removeTerm(terms[0], values, weights);
    const spread = sumByLevel(groups, values, values, weights);
    for (const earlier of terms) removeTerm(earlier, values, weights);
    const scale = sumByLevel(groups, values, values, weights).map((left, level) =>
      left > COLLINEAR ** 2 * spread[level] ? left ** -0.5 : 0,
    );
    terms.push({ ...groups, values, scale });
  }
  return terms;
}

/** The sum in each level of the product of some columns. One that is absent counts as 1. */
export function sumByLevel(
  { ids, levels }: Groups,
  a?: Float64Array,
  b?: Float64Array,
  c?: Float64Array,
): Float64Array {
  const sums = new Float64Array(levels);
  if (a && !b && !c) for (let i = 0; i < ids.length; i++) sums[ids[i]] += a[i];
  else for (let i = 0; i < ids.length; i++) sums[ids[i]] += (a ? a[i] : 1) * (b ? b[i] : 1) * (c ? c[i] : 1);
  return sums;
}

/** Takes a term's part off `length` entries of a column, which begins at row `start`. */
export function subtractTerm(
  { ids, values }: Term,
  parameters: Float64Array,
  column: Float64Array,
  start = 0,
  length = column.length,
): void {
  if (values) for (let i = 0; i < length; i++) column[i] -= parameters[ids[start + i]] * values[start + i];
  else for (let i = 0; i < length; i++) column[i] -= parameters[ids[start + i]];
}

/** Leaves in the column its residuals on the term. */
export function removeTerm(term: Term, column: Float64Array, weights: Float64Array | undefined): void {
  const sums = sumByLevel(term, column, term.values, weights);
  subtractTerm(
    term,
    sums.map((total, level) => total * term.scale[level] ** 2),
    column,
  );
}
