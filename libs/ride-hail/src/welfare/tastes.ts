import { tCritical, type Estimates } from '@modeshare/econometrics';
import { normal, principalAxes, sum, type Random } from '@modeshare/numerics';
import type { Tastes } from '../demand/estimate.js';
import { Matrix } from 'ml-matrix';

/** Surplus is divided by α, so one that is vague or near 0 would swamp the rest. These are in its standard errors. */
const LEAST = { own: 3, pooled: 4 };

/** Utility for each unit of money, minute saved, and minute in a luxury or a large car. */
export interface Taste {
  alpha: number;
  beta: number;
  luxury: number;
  capacity: number;
}

type Values = (name: string) => number;

/** The tastes of each kind of market: its own where they are well determined, and else the pooled ones. */
export class TasteTable {
  readonly isOwn: boolean[];
  private readonly endings: string[][];
  private readonly roots = new Map<Estimates, Matrix>();

  constructor(
    private readonly tastes: Tastes,
    cells: number,
  ) {
    const { pooled, byCell } = tastes;
    this.endings = Array.from({ length: 4 * cells }, (_, kind) => {
      if (!byCell) return [];
      const { endings, ofCell, airport, rain } = byCell.terms;
      return [ofCell[kind >> 2], kind & 2 ? airport : -1, kind & 1 ? rain : -1]
        .filter((k) => k >= 0)
        .map((k) => endings[k]);
    });
    this.isOwn = this.endings.map((endings) => {
      if (!byCell) return false;
      const { names, covariance } = byCell.estimates;
      const columns = endings.map((ending) => names.indexOf(`price${ending}`));
      const error = Math.sqrt(sum(columns.flatMap((i) => columns.map((j) => covariance[i][j]))));
      const { alpha, beta } = tasteOf(this.valuesOf(byCell.estimates), endings);
      return beta > 0 && alpha >= LEAST.own * error && pooled.coefficients['price'].estimate >= LEAST.pooled * error;
    });
  }

  /** The estimates, or with `random` a draw from their sampling distribution. */
  byKind(random?: Random): Taste[] {
    const { pooled, byCell } = this.tastes;
    const shared = tasteOf(this.valuesOf(pooled, random), ['']);
    const own = byCell && this.valuesOf(byCell.estimates, random);
    return this.endings.map((endings, kind) => (own && this.isOwn[kind] ? tasteOf(own, endings) : shared));
  }

  private valuesOf(estimates: Estimates, random?: Random): Values {
    const { names, coefficients, degreesOfFreedom } = estimates;
    const widening = random ? tCritical(0.025, degreesOfFreedom) / tCritical(0.025, Infinity) : 1;
    const shifts =
      random &&
      this.rootOf(estimates)
        .mmul(Matrix.columnVector(names.map(() => widening * normal(random))))
        .to1DArray();
    return (name) => (name in coefficients ? coefficients[name].estimate + (shifts?.[names.indexOf(name)] ?? 0) : 0);
  }

  private rootOf(estimates: Estimates): Matrix {
    const root = this.roots.get(estimates) ?? principalAxes(estimates.covariance);
    this.roots.set(estimates, root);
    return root;
  }
}

function tasteOf(values: Values, endings: string[]): Taste {
  const total = (stem: string): number => sum(endings.map((ending) => values(stem + ending)));
  // A draw of α at or below 0 has no surplus to speak of. It is kept as a very large one, at the interval's far end.
  return {
    alpha: Math.max(1e-9, total('price')),
    beta: total('wait'),
    luxury: values('luxury'),
    capacity: values('capacity'),
  };
}
