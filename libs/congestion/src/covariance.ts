import { dot, gramMatrix } from '@modeshare/numerics';
import type { Problem } from './problem.js';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';

/** Derivatives are good to about four digits, so past this some mix of the unknowns changes nothing that can be seen. */
const WORST_CONDITION = 1e10;
const MOST_LEVERAGE = 0.99;

/** Nothing if the information is singular. */
export function invertInformation(information: number[][]): Matrix | undefined {
  if (information.length === 0 || information.some((row, u) => !(row[u] > 0))) return undefined;
  const unit = Matrix.diag(information.map((row, u) => row[u] ** -0.5));
  const parts = new SingularValueDecomposition(unit.mmul(new Matrix(information)).mmul(unit));
  return parts.condition < WORST_CONDITION ? unit.mmul(parts.inverse()).mmul(unit) : undefined;
}

/**
 * The sandwich covariance, clustered by site. Residuals are scaled up for their leverage (HC3), as a few streets near a
 * tie between routes often carry most of what is known.
 */
export function sandwich(
  { counts }: Problem,
  jacobian: Float64Array[],
  residuals: Float64Array,
): number[][] | undefined {
  const bread = residuals.length > jacobian.length ? invertInformation(gramMatrix(jacobian)) : undefined;
  if (!bread) return undefined;
  const inverse = bread.to2DArray();
  const influences = new Map<number, number[]>();
  residuals.forEach((residual, i) => {
    const row = jacobian.map((column) => column[i]);
    const influence = inverse.map((line) => dot(line, row));
    const weight = residual / (1 - Math.min(MOST_LEVERAGE, dot(influence, row)));
    const cluster = i < counts.length ? counts[i].site : -1 - i;
    const before = influences.get(cluster);
    influences.set(
      cluster,
      influence.map((value, u) => weight * value + (before?.[u] ?? 0)),
    );
  });
  return gramMatrix(jacobian.map((_, u) => Float64Array.from(influences.values(), (influence) => influence[u])));
}
