import { weightedSum, countTerms, type Problem } from '../problem.js';

/** The sum of squared errors in the counts, as a function of the links' flows. */
export class CountErrors {
  /** Term t adds `weight[t]` times the flow on `link[t]` to `count[t]`. */
  private readonly count: Int32Array;
  private readonly link: Int32Array;
  private readonly weight: Float64Array;
  /** By count: its error with no modelled flow. */
  private readonly offset: Float64Array;
  private readonly error: Float64Array;
  private readonly ofLink: Float64Array;

  constructor(problem: Problem, background: Float64Array) {
    const terms = countTerms(problem);
    this.count = Int32Array.from(terms, ({ count }) => count);
    this.link = Int32Array.from(terms, ({ link }) => link);
    this.weight = Float64Array.from(terms, ({ weight }) => weight);
    this.offset = Float64Array.from(problem.counts, (count) => weightedSum(count, background) - count.vehicles);
    this.error = this.offset.slice();
    this.ofLink = new Float64Array(problem.roads.from.length);
  }

  /** By link, and valid until the next call. With `ofOffset` at 0, only the part that is linear in the flows. */
  gradient(linkFlow: Float64Array, ofOffset: 0 | 1): Float64Array {
    const { count, link, weight, offset, error, ofLink } = this;
    for (let c = 0; c < error.length; c++) error[c] = ofOffset * offset[c];
    for (let t = 0; t < count.length; t++) error[count[t]] += weight[t] * linkFlow[link[t]];
    ofLink.fill(0);
    for (let t = 0; t < count.length; t++) ofLink[link[t]] += 2 * weight[t] * error[count[t]];
    return ofLink;
  }
}
