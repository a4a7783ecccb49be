import type { parts } from '@modeshare/bike-share';
import { LuDecomposition, Matrix } from 'ml-matrix';

/** A walk that is further appeals less than 1 in 5,000 as much as none, at the true slopes. */
const MAX_WALK_KM = 0.8;

/** The stations that are in stock in one period, and the walks to them. */
interface Period {
  /** Its first observation. */
  first: number;
  use: number[];
  /** Point i's walks are from `start[i]` up to `start[i + 1]`. */
  start: Int32Array;
  station: Int32Array;
  /** Its position among all pairs of a point and a station. */
  pair: Int32Array;
}

/**
 * The benchmark of Kabra et al. (2020), Table 9: a δ for each station and period, and no limit on how many stations a
 * user considers. The product never needs it. Its parameters are the two slopes, and a share that is always 1.
 */
export class TimeDomain implements parts.Invertible {
  private readonly periods: Period[];
  /** Each term's value, by pair. */
  private readonly walks: Float64Array[];
  /** Of each period, ∂use/∂δ as last worked out. It changes little, so Newton's steps reuse it. */
  private slopes: LuDecomposition[] = [];

  /** `km` is by point and station, and `use` by period and station, with NaN for one that is out of stock. */
  constructor(
    readonly terms: (parts.Invertible['terms'][number] & { of(km: number, railKm: number): number })[],
    km: number[][],
    private readonly rates: number[],
    use: number[][],
  ) {
    const pairs = km.flatMap((row, point) =>
      row.flatMap((walk, station) => (walk <= MAX_WALK_KM ? [{ point, station, walk }] : [])),
    );
    this.walks = terms.map(({ of }) => Float64Array.from(pairs, ({ walk }) => of(walk, 0)));
    let observations = 0;
    this.periods = use.map((ofPeriod) => {
      const inStock = [...ofPeriod.keys()].filter((s) => ofPeriod[s] > 0);
      const position = ofPeriod.map((_, s) => inStock.indexOf(s));
      const [start, station, pair] = [km.length + 1, pairs.length, pairs.length].map(
        (length) => new Int32Array(length),
      );
      let kept = 0;
      pairs.forEach((one, k) => {
        station[kept] = position[one.station];
        pair[kept] = k;
        if (position[one.station] >= 0) kept++;
        start[one.point + 1] = kept;
      });
      for (let i = 1; i < start.length; i++) start[i] = Math.max(start[i], start[i - 1]);
      return {
        first: (observations += inStock.length) - inStock.length,
        use: inStock.map((s) => ofPeriod[s]),
        start,
        station,
        pair,
      };
    });
  }

  solve(parameters: Float64Array, start: Float64Array, tolerance: number): Float64Array | undefined {
    const appeal = this.appealAt(parameters);
    const delta = start.slice();
    const isSolved = this.periods.every((period, t) => {
      const own = delta.subarray(period.first, period.first + period.use.length);
      for (let round = 0; round < 60; round++) {
        if (!this.slopes[t] || round % 4 === 3) this.slopes[t] = this.differentiate(period, own, appeal).byDelta;
        const predicted = this.predict(period, own, appeal);
        const steps = this.slopes[t]
          .solve(Matrix.columnVector(period.use.map((use, s) => Math.log(use / predicted[s]))))
          .to1DArray();
        const largest = Math.max(...steps.map(Math.abs));
        steps.forEach((step, s) => (own[s] += step / Math.max(largest, 1)));
        if (largest < tolerance) return true;
      }
      return false;
    });
    return isSolved ? delta : undefined;
  }

  jacobian(parameters: Float64Array, delta: Float64Array): Float64Array[] {
    const appeal = this.appealAt(parameters);
    const columns = Array.from(parameters, () => new Float64Array(delta.length));
    this.slopes = this.periods.map((period) => {
      const { byDelta, bySlope } = this.differentiate(
        period,
        delta.subarray(period.first, period.first + period.use.length),
        appeal,
      );
      const moves = byDelta.solve(bySlope).neg();
      this.terms.forEach((_, k) => columns[k].set(moves.getColumn(k), period.first));
      return byDelta;
    });
    return columns;
  }

  private appealAt([near, far]: Float64Array): Float64Array {
    return this.walks[0].map((km, k) => Math.exp(near * km + far * this.walks[1][k]));
  }

  private predict({ start, station, pair }: Period, delta: Float64Array, appeal: Float64Array): Float64Array {
    const pull = delta.map(Math.exp);
    const use = new Float64Array(delta.length);
    for (let i = 0; i < this.rates.length; i++) {
      let all = 1;
      for (let at = start[i]; at < start[i + 1]; at++) all += pull[station[at]] * appeal[pair[at]];
      const scale = this.rates[i] / all;
      for (let at = start[i]; at < start[i + 1]; at++) use[station[at]] += scale * appeal[pair[at]];
    }
    return use.map((trips, s) => trips * pull[s]);
  }

  /** Of the logarithm of use. */
  private differentiate(
    { start, station, pair }: Period,
    delta: Float64Array,
    appeal: Float64Array,
  ): { byDelta: LuDecomposition; bySlope: Matrix } {
    const [near, far] = this.walks;
    const n = delta.length;
    const pull = delta.map(Math.exp);
    const [use, share, byNear, byFar, shared] = [n, n, n, n, n * n].map((length) => new Float64Array(length));
    for (let i = 0; i < this.rates.length; i++) {
      const from = start[i];
      const count = start[i + 1] - from;
      let all = 1;
      let meanNear = 0;
      let meanFar = 0;
      for (let j = 0; j < count; j++) all += share[j] = pull[station[from + j]] * appeal[pair[from + j]];
      for (let j = 0; j < count; j++) {
        share[j] /= all;
        meanNear += share[j] * near[pair[from + j]];
        meanFar += share[j] * far[pair[from + j]];
      }
      for (let j = 0; j < count; j++) {
        const s = station[from + j];
        const trips = this.rates[i] * share[j];
        use[s] += trips;
        byNear[s] += trips * (near[pair[from + j]] - meanNear);
        byFar[s] += trips * (far[pair[from + j]] - meanFar);
        for (let l = 0; l <= j; l++) shared[s * n + station[from + l]] += trips * share[l];
      }
    }
    const rows = Array.from(use, (trips, a) =>
      Array.from(use, (_, b) => Number(a === b) - shared[Math.max(a, b) * n + Math.min(a, b)] / trips),
    );
    return {
      byDelta: new LuDecomposition(new Matrix(rows)),
      bySlope: new Matrix(Array.from(use, (trips, s) => [byNear[s] / trips, byFar[s] / trips])),
    };
  }
}
