import { dot, multiply } from '../algebra/vectors.js';
import { groupRows } from '../sample/factor.js';
import { ReducedSystem, type Overlap } from './reduced-system.js';
import { addProduct, addTransposedProduct, crossTable, type PlacedTerm, type Sparse } from './sparse.js';
import { sumByLevel, type Term } from './terms.js';

/** A column's least-squares fit on the effects: the parameters of each of the absorber's terms. */
export interface EffectsFit {
  parameters: Float64Array[];
  converged: boolean;
}

/**
 * Fits columns on any number of effects. The rows are summed once into cross tables, the effect with the most
 * parameters is eliminated exactly, and only the others are iterated on.
 */
export class Absorber {
  readonly terms: Term[];
  private readonly largest: Term[];
  private readonly others: PlacedTerm[] = [];
  private readonly links: Sparse[] = [];
  private readonly system: ReducedSystem;
  private readonly size: number = 0;

  constructor(
    effects: Term[][],
    private readonly weights: Float64Array | undefined,
  ) {
    const [largest, ...smaller] = effects.toSorted((a, b) => b.length * b[0].levels - a.length * a[0].levels);
    this.largest = largest;
    this.terms = [...largest, ...smaller.flat()];
    for (const term of smaller.flat()) {
      this.others.push({ term, offset: this.size });
      this.size += term.levels;
    }

    const overlaps: Overlap[] = [];
    let done = 0;
    for (const effect of smaller.slice(0, -1)) {
      const rows = groupRows(effect[0]);
      const own = this.others.slice(done, (done += effect.length));
      for (const { term, offset } of own) {
        overlaps.push({ firstRow: offset, table: crossTable(term, rows, this.others.slice(done), this.size, weights) });
      }
    }
    if (smaller.length > 0) {
      const rows = groupRows(largest[0]);
      this.links = largest.map((term) => crossTable(term, rows, this.others, this.size, weights));
    }
    this.system = new ReducedSystem(this.size, overlaps, this.links);
  }

  /** `total` is the column's weighted sum of squares. */
  fit(column: Float64Array, total: number): EffectsFit {
    const leading = this.largest.map((term) => this.project(term, column));
    const rightSide = new Float64Array(this.size);
    for (const { term, offset } of this.others) rightSide.set(this.project(term, column), offset);
    this.links.forEach((link, t) => addTransposedProduct(rightSide, -1, link, leading[t]));

    const unexplained = leading.reduce((left, part) => left - dot(part, part), total);
    const { solution, converged } = this.system.solve(rightSide, total, unexplained);

    this.links.forEach((link, t) => addProduct(leading[t], -1, link, solution));
    const rest = this.others.map(({ term, offset }) => solution.subarray(offset, offset + term.levels));
    const parameters = [...leading, ...rest];
    parameters.forEach((values, t) => multiply(values, values, this.terms[t].scale));
    return { parameters, converged };
  }

  private project(term: Term, column: Float64Array): Float64Array {
    const sums = sumByLevel(term, column, term.values, this.weights);
    multiply(sums, sums, term.scale);
    return sums;
  }
}
