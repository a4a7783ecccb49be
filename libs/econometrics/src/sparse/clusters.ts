import { Matrix } from 'ml-matrix';
import { addScaled } from '../algebra/vectors.js';
import type { SparseModel, Unit } from './model.js';

/** Adds up some statistics' scores by cluster. A row's score in each is the row times its weights, times a residual. */
export class ClusterScores {
  /** The sum over the cell in hand of each column times the residual. */
  private readonly moments: Float64Array;
  private readonly ofCells: Float64Array[];
  private readonly ways = [new Map<number, Float64Array>(), new Map<number, Float64Array>()];
  private readonly byColumn: Float64Array[];
  private cell = NaN;
  private cells = 0;

  constructor(
    private readonly weights: Float64Array[],
    private readonly clustersOf: SparseModel['clustersOf'],
  ) {
    this.moments = new Float64Array(weights[0].length);
    this.byColumn = Array.from(this.moments, (_, column) => Float64Array.from(weights, (one) => one[column]));
    this.ofCells = weights.map(() => new Float64Array(weights.length));
  }

  add({ cell, width, columns, values }: Unit, row: number, residual: number): void {
    if (cell !== this.cell) this.endCell();
    this.cell = cell;
    for (let a = 0; a < width; a++) this.moments[columns[a]] += residual * values[row * width + a];
  }

  /** Two-way by Cameron, Gelbach and Miller (2011), times G / (G − 1) for the fewer clusters. */
  finish(): { covariance: Matrix; clusters: number } {
    this.endCell();
    const covariance = new Matrix(this.ofCells);
    let clusters = this.cells;
    if (this.clustersOf) {
      covariance.mul(-1);
      for (const way of this.ways) {
        const scores = new Matrix([...way.values()]);
        covariance.add(scores.transpose().mmul(scores));
        clusters = Math.min(clusters, way.size);
      }
    }
    return { covariance: covariance.mul(clusters / (clusters - 1)), clusters };
  }

  private endCell(): void {
    if (Number.isNaN(this.cell)) return;
    const { moments } = this;
    const score = new Float64Array(this.weights.length);
    for (let column = 0; column < moments.length; column++)
      if (moments[column] !== 0) addScaled(score, moments[column], this.byColumn[column]);
    moments.fill(0);
    this.ofCells.forEach((row, j) => addScaled(row, score[j], score));
    this.clustersOf?.(this.cell).forEach((cluster, way) => {
      const total = this.ways[way].get(cluster) ?? new Float64Array(score.length);
      addScaled(total, 1, score);
      this.ways[way].set(cluster, total);
    });
    this.cells++;
  }
}
