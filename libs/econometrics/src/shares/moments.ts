import { InputError, plural } from '@modeshare/diagnostics';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { COLLINEAR, Span } from '../algebra/least-squares.js';
import { invertTriangle } from '../algebra/qr.js';
import { dot } from '../algebra/vectors.js';
import type { Factor } from '../sample/factor.js';

/** What a model leaves unexplained at some parameters. */
export interface Residuals {
  /** ξ, before the effects are taken off. */
  rows: Float64Array;
  /** Moments from elsewhere, such as a survey, each over its own standard error. */
  extra?: number[];
}

export interface MomentData {
  instruments: Float64Array[];
  /** One with a `trend` has a slope in it for each level, as well as an intercept. */
  effects: (Factor & { trend?: Float64Array })[];
  /** Each row's period, from 0, and how many periods apart errors may be correlated. Without it, no two are. */
  time?: { periods: Int32Array; lags: number };
}

/** The instruments, without the effects and as an orthonormal basis, and the moments that they make with residuals. */
export class Moments {
  private readonly absorbed = new Span();
  private readonly basis: Float64Array[] = [];

  constructor(private readonly data: MomentData) {
    const all = new Span();
    for (const { ids, trend } of data.effects) {
      for (const level of new Set(ids)) {
        const dummy = Float64Array.from(ids, (id) => Number(id === level));
        for (const column of trend ? [dummy, dummy.map((own, row) => own * trend[row])] : [dummy])
          if (all.add(column, COLLINEAR)) this.absorbed.add(column, 0);
      }
    }
    for (const instrument of data.instruments) {
      const rest = all.remainder(instrument);
      const length = Math.sqrt(dot(rest, rest));
      if (all.add(rest, COLLINEAR * Math.sqrt(dot(instrument, instrument))))
        this.basis.push(rest.map((value) => value / length));
    }
  }

  /** Of the instruments that are independent. */
  get count(): number {
    return this.basis.length;
  }

  /** How many independent periods the covariance of a time series is as good as. Infinite for independent rows. */
  get effectivePeriods(): number {
    const { time } = this.data;
    return time ? (1.5 * new Set(time.periods).size) / (time.lags + 1) : Infinity;
  }

  /** The share of rows that the effects leave free. */
  private get freeShare(): number {
    return 1 - this.absorbed.rank / this.data.instruments[0].length;
  }

  withoutEffects(rows: Float64Array): Float64Array {
    return this.absorbed.remainder(rows);
  }

  of({ rows, extra = [] }: Residuals): number[] {
    return [...this.basis.map((instrument) => dot(instrument, rows)), ...extra];
  }

  /** As if the rows' errors were alike and independent, which makes GMM two-stage least squares. */
  plainCovariance({ rows, extra = [] }: Residuals): Matrix {
    const rest = this.withoutEffects(rows);
    const variance = extra.length > 0 ? dot(rest, rest) / rest.length : 1;
    return Matrix.diag([...this.basis.map(() => variance), ...extra.map(() => 1)]);
  }

  /** Robust, or Newey and West's (1987) on the periods' totals. */
  covariance({ rows, extra = [] }: Residuals, isCentred = true): Matrix {
    const rest = this.withoutEffects(rows);
    const { periods = Int32Array.from(rows.keys()), lags = 0 } = this.data.time ?? {};
    const count = periods.reduce((most, period) => Math.max(most, period + 1), 0);
    const scores = this.basis.map((instrument) => {
      const totals = new Float64Array(count);
      periods.forEach((period, row) => (totals[period] += instrument[row] * rest[row]));
      const mean = isCentred ? dot(instrument, rest) / count : 0;
      return totals.map((total) => total - mean);
    });
    const covariance = Matrix.eye(scores.length + extra.length);
    const lagged = (a: Float64Array, b: Float64Array, lag: number): number =>
      dot(a.subarray(lag), b, Math.max(0, count - lag));
    scores.forEach((a, i) =>
      scores.forEach((b, j) => {
        let total = dot(a, b);
        for (let lag = 1; lag <= lags; lag++) total += (1 - lag / (lags + 1)) * (lagged(a, b, lag) + lagged(b, a, lag));
        covariance.set(i, j, this.data.time ? total / this.freeShare : total);
      }),
    );
    return covariance;
  }
}

/** The matrix that gives moments with this covariance a unit one. */
export function whitening(covariance: Matrix): Matrix {
  const symmetric = covariance.clone().add(covariance.transpose()).mul(0.5);
  const cholesky = new CholeskyDecomposition(symmetric);
  if (!cholesky.isPositiveDefinite())
    throw new InputError(`There are too few observations to weight ${plural(covariance.rows, 'moment')}.`);
  return invertTriangle(cholesky.lowerTriangularMatrix.transpose()).transpose();
}
