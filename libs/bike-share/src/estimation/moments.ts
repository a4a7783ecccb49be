import { dot } from '@modeshare/numerics';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** The conditions E[Z σ ξ] = 0, clustered by station. A column has a value for every observation. */
export class Moments {
  readonly clusters: number;
  private readonly clusterOf: Int32Array;

  constructor(
    /** Of σZ, with the effects taken out. It is 0 for an observation that does not count. */
    readonly basis: Float64Array[],
    stationOf: number[],
    counts: boolean[],
    /** ξ from δ. */
    readonly residualOf: (column: Float64Array) => Float64Array,
  ) {
    const numbers = new Map([...new Set(stationOf.filter((_, o) => counts[o]))].map((station, c) => [station, c]));
    this.clusterOf = Int32Array.from(stationOf, (station) => numbers.get(station) ?? 0);
    this.clusters = numbers.size;
  }

  /** A column of moments for each column. The effects drop out by themselves. */
  of(...columns: Float64Array[]): Matrix {
    return new Matrix(this.basis.map((instrument) => columns.map((column) => dot(instrument, column))));
  }

  /** Each cluster's part of a column's moments, a row for each. */
  byCluster(column: Float64Array): Matrix {
    const residual = this.residualOf(column);
    return new Matrix(this.basis.map((instrument) => this.addUp(instrument, residual))).transpose();
  }

  /** The same for one combination of the moments. */
  combinedByCluster(multiples: number[], columns: Float64Array[]): Matrix {
    const combined = new Float64Array(this.clusterOf.length);
    this.basis.forEach((instrument, l) => instrument.forEach((value, o) => (combined[o] += multiples[l] * value)));
    return new Matrix(columns.map((column) => this.addUp(combined, this.residualOf(column)))).transpose();
  }

  /** Σ over clusters of `multiples[c]` times the cluster's part of each column's moments. */
  weighted(multiples: number[], columns: Float64Array[]): Matrix {
    return this.of(
      ...columns.map((column) => this.residualOf(column).map((value, o) => value * multiples[this.clusterOf[o]])),
    );
  }

  private addUp(instrument: Float64Array, residual: Float64Array): Float64Array {
    const totals = new Float64Array(this.clusters);
    for (let o = 0; o < residual.length; o++) totals[this.clusterOf[o]] += instrument[o] * residual[o];
    return totals;
  }
}

/** The inverse of a symmetric matrix. A direction that it knows nothing of gets a huge value, and not 0. */
export function symmetricInverse(matrix: Matrix): Matrix {
  const scale = matrix.diag().map((value) => (value > 0 ? 1 / Math.sqrt(value) : 1e6));
  const scaled = matrix.clone().mulRowVector(scale).mulColumnVector(scale);
  const { realEigenvalues, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(
    scaled.add(scaled.transpose()).div(2),
    { assumeSymmetric: true },
  );
  const inverse = vectors
    .clone()
    .divRowVector(realEigenvalues.map((value) => Math.max(value, 1e-12)))
    .mmul(vectors.transpose());
  return inverse.mulRowVector(scale).mulColumnVector(scale);
}
