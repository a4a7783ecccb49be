import { addMultiple } from './orthonormal-basis.js';
import { EQUATIONS, type ByEquation, type Term } from './terms.js';

/** One estimator's answer. */
export interface ChoiceFit {
  estimates: Map<string, number>;
  /** What each pair adds to the error of a coefficient, to first order. */
  influence(name: string): Float64Array;
  /** What the model leaves of each log-odds. */
  errors: ByEquation<Float64Array>;
}

/** The sum of the named terms, each times its weight. */
export function combined(terms: Term[], names: string[], weights: number[], pairs: number): ByEquation<Float64Array> {
  const total = { cycling: new Float64Array(pairs), driving: new Float64Array(pairs) };
  for (const term of terms) {
    const weight = weights[names.indexOf(term.name)];
    for (const e of EQUATIONS) if (term[e] && weight !== undefined) addMultiple(total[e], weight, term[e]);
  }
  return total;
}

/** For each pair, the sum over the two equations of a × b. */
export function product(a: ByEquation<Float64Array>, b: ByEquation<Float64Array>): Float64Array {
  return a.cycling.map((value, p) => value * b.cycling[p] + a.driving[p] * b.driving[p]);
}
