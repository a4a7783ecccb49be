import { COLLINEAR } from '../algebra/least-squares.js';
import { addScaled, dot, multiply, total } from '../algebra/vectors.js';
import type { Groups } from '../sample/factor.js';
import type { Columns } from '../sample/sample.js';
import { Absorber } from './absorber.js';
import { subtractTerm, sumByLevel, termsOf } from './terms.js';

/** How exactly the effects are fitted, as a share of a column's length. */
const TOLERANCE = 1e-9;
/** The effects are taken a second time off a column of which they leave less than this share of the length. */
const LITTLE_LEFT = 1e-2;

/** The columns Z of a model, with no gaps. Without effects, any intercept is one of the `columns`. */
export interface Predictors {
  columns: Columns;
  effects: { groups: Groups; trends: Float64Array[] }[];
}

/** Weighted least squares for its fitted values alone. A row of weight 0 is predicted, but each level needs some weight. */
export class Projection {
  /** The columns that add nothing to the effects and to the columns before. */
  readonly collinear: string[] = [];
  converged = true;
  private readonly absorber?: Absorber;
  private readonly meanWeight: number;
  /** What the effects leave of the columns, made orthonormal under the weights. */
  private readonly basis: Float64Array[] = [];

  constructor(
    { columns, effects }: Predictors,
    readonly weights: Float64Array,
  ) {
    const totalWeight = total(weights);
    this.meanWeight = totalWeight / weights.length;
    const terms = effects.map(({ groups, trends }) => termsOf(groups, trends, weights));
    if (terms.length > 0) this.absorber = new Absorber(terms, weights);

    const scratch = new Float64Array(weights.length);
    const lengthOf = (column: Float64Array): number => Math.sqrt(dot(this.weighted(column, scratch), column));
    const rests = Object.values(columns).map((column) => {
      const rest = column.slice();
      const centre = this.absorber ? dot(column, weights) / totalWeight : 0;
      for (let i = 0; i < rest.length; i++) rest[i] -= centre;
      return rest;
    });
    const lengths = rests.map(lengthOf);
    const removeEffects = (some: Float64Array[]): void =>
      this.subtractEffects(
        some.map((rest) => this.weighted(rest)),
        some,
      );
    removeEffects(rests);
    for (const [j, name] of Object.keys(columns).entries()) {
      const rest = rests[j];
      this.subtractColumns(this.weighted(rest, scratch), rest);
      if (lengthOf(rest) < LITTLE_LEFT * lengths[j]) {
        removeEffects([rest]);
        this.subtractColumns(this.weighted(rest, scratch), rest);
      }
      const length = lengthOf(rest);
      if (length <= COLLINEAR * lengths[j]) this.collinear.push(name);
      else {
        for (let i = 0; i < rest.length; i++) rest[i] /= length;
        this.basis.push(rest);
      }
    }
  }

  fitted(outcome: Float64Array): Float64Array {
    return this.solve(this.weighted(outcome));
  }

  /** Z (Z′WZ)⁻ Z′ × `amounts`. */
  solve(amounts: Float64Array): Float64Array {
    const solution = new Float64Array(amounts.length);
    this.subtractEffects([amounts], [solution]);
    this.subtractColumns(amounts, solution);
    for (let i = 0; i < solution.length; i++) solution[i] = -solution[i];
    return solution;
  }

  private weighted(column: Float64Array, target: Float64Array = new Float64Array(column.length)): Float64Array {
    multiply(target, column, this.weights);
    return target;
  }

  private subtractColumns(amounts: Float64Array, target: Float64Array): void {
    for (const unit of this.basis) addScaled(target, -dot(unit, amounts), unit);
  }

  private subtractEffects(amounts: Float64Array[], targets: Float64Array[]): void {
    if (!this.absorber) return;
    const { terms } = this.absorber;
    const absorbed = amounts.map((some) => ({
      sums: terms.map((term) => sumByLevel(term, some, term.values)),
      goal: (TOLERANCE ** 2 * dot(some, some)) / this.meanWeight,
    }));
    this.converged = this.absorber.fit(absorbed) && this.converged;
    for (const [j, target] of targets.entries()) {
      terms.forEach((term, t) => subtractTerm(term, absorbed[j].sums[t], target, 0, target.length));
    }
  }
}
