import { Matrix } from 'ml-matrix';
import { leftInverse, Span, sumOfSquares } from '../algebra/least-squares.js';
import { columnsOf } from '../algebra/qr.js';
import type { Cholesky } from './cross-products.js';
import type { Layout } from './model.js';

/** A fitted equation. Its vectors are multiples of the model's columns, dummies included. */
export interface Equation {
  /** The regressors that are identified. */
  kept: number[];
  values: number[];
  /** With the dummies that count. */
  parameters: number;
  ssr: number;
  residual: Float64Array;
  /** For each coefficient, the weight that it gives to a row's outcome. */
  weights: Float64Array[];
  /**
   * For each coefficient, the part of its regressor that the others do not stand in for: the sum of squares that the
   * instruments explain, and the rest as a vector and its sum of squares.
   */
  strengths: { explained: number; rest: Float64Array; left: number }[];
  /** The instruments that count, beyond one for each endogenous regressor. */
  surplus: number;
}

/** Least squares, or two-stage least squares, from the root of the cross-products. */
export function solveEquation(root: Cholesky, layout: Layout, isInstrumented: boolean): Equation {
  const levels = layout.size - layout.outcome - 1;
  const triangle = root.triangleFrom(levels);
  const columns = columnsOf(triangle);
  const moments = isInstrumented ? layout.moments : layout.outcome;
  const projected = columns.map((column) => column.slice().fill(0, moments));
  const span = new Span();
  const kept = [...layout.exogenous, ...layout.endogenous].filter((j) =>
    span.add(projected[j], root.noise[levels + j]),
  );

  const outcome = Matrix.columnVector(columns[layout.outcome]);
  const influence = kept.length > 0 ? leftInverse(new Matrix(kept.map((j) => projected[j])).transpose()) : undefined;
  const values = influence?.mmul(outcome).to1DArray() ?? [];
  const mixOf = (multiples: number[]): Matrix =>
    kept.reduce<Matrix>(
      (mix, j, k) => mix.add(triangle.getColumnVector(j).mul(multiples[k])),
      Matrix.zeros(triangle.rows, 1),
    );
  const residual = outcome.sub(mixOf(values));
  const inverse = influence?.mmul(influence.transpose()).to2DArray() ?? [];
  return {
    kept,
    values,
    parameters: root.rank(levels) + kept.length,
    ssr: sumOfSquares(residual),
    residual: root.multiplesFor(residual.to1DArray(), levels),
    weights: (influence?.to2DArray() ?? []).map((row) => root.multiplesFor(row, levels)),
    strengths: inverse.map((row, k) => {
      const rest = mixOf(row).to1DArray().fill(0, 0, moments);
      return { explained: row[k], rest: root.multiplesFor(rest, levels), left: Math.hypot(...rest) ** 2 };
    }),
    surplus: root.rank(levels + moments) - root.rank(levels) - kept.length,
  };
}

/** Sanderson and Windmeijer's (2016) conditional F of a kept regressor, with classical errors. */
export function conditionalF({ strengths, surplus, parameters }: Equation, k: number, rows: number): number {
  return strengths[k].explained / (surplus + 1) / (strengths[k].left / (rows - parameters - surplus));
}
