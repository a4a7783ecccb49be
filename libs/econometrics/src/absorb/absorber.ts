import { multiply } from '../algebra/vectors.js';
import { crossTable, type PlacedTerm } from './cross-table.js';
import { ApproximateCholesky } from './approximate-cholesky.js';
import { LANES, readLane, writeLane } from './lanes.js';
import { SchurComplement, type Overlap } from './schur-complement.js';
import { addProduct, addTransposedProduct, type Sparse } from './sparse.js';
import type { Term } from './terms.js';

/** A column to be fitted on the effects. */
export interface Absorbed {
  /** Its weighted sums in each term's levels, which the fit turns into its parameters. */
  sums: Float64Array[];
  /** The sum of squares by which its fit may fall short. */
  goal: number;
}

/**
 * Fits columns on any number of effects. The rows are summed once into cross tables, the effect with the most
 * parameters is eliminated exactly, and only the others are iterated on.
 */
export class Absorber {
  /** The largest effect's come first. */
  readonly terms: Term[];
  private readonly others: PlacedTerm[] = [];
  private readonly links: Sparse[];
  private readonly system: SchurComplement;
  private readonly size: number = 0;

  constructor(effects: Term[][], weights: Float64Array | undefined) {
    const [largest, ...smaller] = effects.toSorted((a, b) => b.length * b[0].levels - a.length * a[0].levels);
    this.terms = [...largest, ...smaller.flat()];
    for (const term of smaller.flat()) {
      this.others.push({ term, offset: this.size });
      this.size += term.levels;
    }
    const scale = new Float64Array(this.size);
    for (const { term, offset } of this.others) scale.set(term.scale, offset);

    const overlaps: Overlap[] = [];
    let done = 0;
    for (const effect of smaller.slice(0, -1)) {
      for (const { term, offset } of this.others.slice(done, (done += effect.length))) {
        overlaps.push({ firstRow: offset, table: crossTable(term, this.others.slice(done), scale, weights) });
      }
    }
    this.links = smaller.length > 0 ? largest.map((term) => crossTable(term, this.others, scale, weights)) : [];
    this.system = new SchurComplement(this.size, overlaps, this.links, () =>
      this.others
        .filter(({ term }) => !term.values)
        .map((placed) => new ApproximateCholesky(placed, this.links[0], largest[0].scale)),
    );
  }

  /** Returns whether every goal was met. */
  fit(columns: Absorbed[]): boolean {
    const scale = ({ sums }: Absorbed): void => sums.forEach((some, t) => multiply(some, some, this.terms[t].scale));
    columns.forEach(scale);
    let converged = true;
    for (let first = 0; first < columns.length && this.size > 0; first += LANES) {
      converged = this.fitPanel(columns.slice(first, first + LANES)) && converged;
    }
    columns.forEach(scale);
    return converged;
  }

  private fitPanel(columns: Absorbed[]): boolean {
    const { links, others } = this;
    const leading = links.map((_, t) => new Float64Array(LANES * this.terms[t].levels));
    const rest = new Float64Array(LANES * this.size);
    const panels = [...leading, ...others.map(({ offset }) => rest.subarray(LANES * offset))];
    columns.forEach(({ sums }, lane) => sums.forEach((some, t) => writeLane(panels[t], lane, some)));

    links.forEach((link, t) => addTransposedProduct(rest, -1, link, leading[t]));
    const { solution, converged } = this.system.solve(
      rest,
      columns.map(({ goal }) => goal),
    );
    rest.set(solution);
    links.forEach((link, t) => addProduct(leading[t], -1, link, rest));

    columns.forEach(({ sums }, lane) => sums.forEach((some, t) => readLane(panels[t], lane, some)));
    return converged;
  }
}
