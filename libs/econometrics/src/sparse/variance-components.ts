import { WEAK_INSTRUMENT_F } from '../linear/instrument-tests.js';
import { CrossProducts, Cholesky } from './cross-products.js';
import { conditionalF, solveEquation, type Equation } from './equation.js';
import type { Layout, SparseModel } from './model.js';

/** Beyond one for each parameter. Fewer say too little of a variance. */
export const LEAST_SPARE_ROWS = 30;

/** The cross-products of rows less their unit's mean, and of those means. They add up to the whole. */
export interface Decomposition {
  within: CrossProducts;
  between: CrossProducts;
  rows: number;
  units: number;
  /** The size of a row's unit, on average over rows. */
  usualSize: number;
}

export interface VarianceComponents {
  idiosyncratic: number;
  unit: number;
  method: 'Swamy–Arora' | 'Wallace–Hussain';
}

export function decompose(model: SparseModel, { size }: Layout): Decomposition {
  const [within, between] = [new CrossProducts(size), new CrossProducts(size)];
  const [means, deviations] = [new Float64Array(size), new Float64Array(size)];
  let [rows, units, squares] = [0, 0, 0];
  model.scan((unit) => {
    const { columns, values, width } = unit;
    unit.meansInto(means);
    between.add(columns, means, 0, width, unit.rows);
    for (let row = 0; row < unit.rows && unit.rows > 1; row++) {
      for (let a = 0; a < width; a++) deviations[a] = values[row * width + a] - means[a];
      within.add(columns, deviations, 0, width, 1);
    }
    rows += unit.rows;
    squares += unit.rows ** 2;
    units++;
  });
  return { within, between, rows, units, usualSize: squares / rows };
}

/**
 * Swamy and Arora's components, from a regression within units and one between them. Where the instruments hardly
 * vary within units the first is wild, and the pooled fit's residuals are divided instead. The trace in the second's
 * divisor is taken as the parameters times the usual size, which is exact for a balanced panel.
 */
export function varianceComponentsOf(
  parts: Decomposition,
  layout: Layout,
  pooled: Equation,
): VarianceComponents | undefined {
  const { rows, units, usualSize } = parts;
  if (rows - units < pooled.kept.length + LEAST_SPARE_ROWS || units <= pooled.parameters) return undefined;
  const root = new Cholesky(parts.within);
  const within = solveEquation(root, layout, true);
  const isStrong =
    within.kept.length === solveEquation(root, layout, false).kept.length &&
    within.kept.every((j, k) => j < layout.moments || conditionalF(within, k, rows - units) >= WEAK_INSTRUMENT_F);
  const idiosyncratic = isStrong
    ? within.ssr / (rows - units - within.parameters)
    : parts.within.sumOfSquares(pooled.residual) / (rows - units);
  const { ssr, parameters } = isStrong
    ? solveEquation(new Cholesky(parts.between), layout, true)
    : { ssr: parts.between.sumOfSquares(pooled.residual), parameters: pooled.parameters };
  const unit = (ssr - (units - parameters) * idiosyncratic) / (rows - parameters * usualSize);
  if (!(idiosyncratic > 0 && Number.isFinite(unit))) return undefined;
  return { idiosyncratic, unit: Math.max(0, unit), method: isStrong ? 'Swamy–Arora' : 'Wallace–Hussain' };
}
