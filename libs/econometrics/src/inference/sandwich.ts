import { warning, type Notice } from '@modeshare/diagnostics';
import { principalAxes } from '@modeshare/numerics';
import { newBlock, IncrementalQr } from '../algebra/qr.js';
import { multiply, scatter } from '../algebra/vectors.js';
import type { Pooling } from './clustering.js';
import { windowTotals } from './serial.js';
import { Matrix } from 'ml-matrix';

/** Adds up the scores of an estimator, a block of rows at a time, into the middle of a sandwich. */
export class Scores {
  /** `sums` has a column of the groups' totals for each score. */
  private readonly pools: (Pooling & { sums: Float64Array[]; triangle: IncrementalQr })[];
  private block: Float64Array[] = [];

  /** `centre` is taken off every row's score. */
  constructor(
    private readonly size: number,
    poolings: Pooling[],
    private readonly centre?: Float64Array,
  ) {
    this.pools = poolings.map((pooling) => ({
      ...pooling,
      sums: newBlock(size, pooling.groups?.levels ?? 0),
      triangle: new IncrementalQr(size),
    }));
  }

  /** A row's score is its entries in the first `size` columns, times its residual. */
  add(columns: Float64Array[], residuals: Float64Array, start: number, length: number): void {
    if (this.block.length === 0) this.block = newBlock(this.size, residuals.length);
    for (const { groups, sums, triangle } of this.pools) {
      for (let j = 0; j < this.size; j++) {
        const scores = this.block[groups ? 0 : j];
        multiply(scores, columns[j], residuals, length);
        if (this.centre) for (let i = 0; i < length; i++) scores[i] -= this.centre[j];
        if (groups) scatter(sums[j], groups.ids.subarray(start), scores, length);
      }
      if (!groups) triangle.add(this.block, length);
    }
  }

  /** To be called once, after the last block. */
  finish(): ScoreCovariance {
    return this.pools.map(({ sums, timeline, triangle, sign }) => {
      const totals = timeline ? windowTotals(sums, timeline) : sums;
      triangle.add(totals, totals[0]?.length ?? 0);
      return { root: triangle.matrix, sign };
    });
  }
}

/** The covariance of the total score, as Σ sign × root'root. Roots keep the digits that their squares would lose. */
export type ScoreCovariance = { root: Matrix; sign: 1 | -1 }[];

/** The covariance of `influence` × the total score, times a small-sample factor. */
export function sandwich(influence: Matrix, spread: ScoreCovariance, factor = 1): Matrix {
  const covariance = Matrix.zeros(influence.rows, influence.rows);
  for (const { root, sign } of spread) {
    const half = influence.mmul(root.transpose());
    covariance.add(half.mmul(half.transpose()).mul(sign * factor));
  }
  return covariance;
}

/** Two-way clustering subtracts, and can give a negative variance. The remedy is Cameron, Gelbach and Miller's (2011). */
export function withoutNegativeVariance(covariance: Matrix): { covariance: Matrix; notices: Notice[] } {
  if (!covariance.diag().some((variance) => variance < 0)) return { covariance, notices: [] };
  const half = principalAxes(covariance);
  const message =
    'Two-way clustering gave a negative variance, so the negative eigenvalues of the covariance were set to 0. Check the result against one-way clusters.';
  return { covariance: half.mmul(half.transpose()), notices: [warning('negative-variance', message)] };
}
