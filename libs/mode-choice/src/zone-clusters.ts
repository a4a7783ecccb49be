import { dot, sum } from '@modeshare/numerics';
import { zonesUsed, type ChoicePairs } from './data.js';

/** A zone that a column picks out has a leverage of 1 and residuals that sum to 0. */
const MOST_LEVERAGE = 0.9;

/** A column by pair, added up by zone, and by pair of zones in either direction. */
export interface Pooled {
  byZone: Float64Array;
  byCouple: Float64Array;
}

/**
 * Variances of sums over pairs, where any two pairs that share a zone, at either end, may be correlated (Fafchamps
 * and Gubert 2007). Clusters of origins and of destinations would take a trip and its return as independent.
 */
export class ZoneClusters {
  readonly zones: number;
  private readonly span: number;
  private readonly couple: Int32Array;
  private readonly couples: number;

  constructor(private readonly pairs: ChoicePairs) {
    const used = zonesUsed(pairs);
    this.zones = used.length;
    this.span = used.reduce((most, zone) => Math.max(most, zone), 0) + 1;
    const codes = new Map<number, number>();
    this.couple = pairs.origin.map((from, p) => {
      const key = Math.min(from, pairs.destination[p]) * this.span + Math.max(from, pairs.destination[p]);
      const code = codes.get(key) ?? codes.size;
      codes.set(key, code);
      return code;
    });
    this.couples = codes.size;
  }

  pool(values: Float64Array): Pooled {
    const { origin, destination } = this.pairs;
    const [byZone, byCouple] = [new Float64Array(this.span), new Float64Array(this.couples)];
    for (let p = 0; p < values.length; p++) {
      byZone[origin[p]] += values[p];
      byZone[destination[p]] += values[p];
      byCouple[this.couple[p]] += values[p];
    }
    return { byZone, byCouple };
  }

  /** A couple is in two zones' sums, and so is taken off once. */
  covariance(a: Pooled, b: Pooled): number {
    return ((dot(a.byZone, b.byZone) - dot(a.byCouple, b.byCouple)) * this.zones) / (this.zones - 1);
  }

  /** With few zones the difference can be tiny or negative, so it is never put below that of independent couples. */
  variance(values: Float64Array): number {
    const pooled = this.pool(values);
    return Math.max(this.covariance(pooled, pooled), dot(pooled.byCouple, pooled.byCouple));
  }

  /** The share of a shock to each zone that a regression on this orthonormal basis would absorb. */
  leverages(basis: Float64Array[]): Float64Array {
    const pairsAt = this.pool(this.pairs.trips.map(() => 1)).byZone;
    const sums = basis.map((unit) => this.pool(unit).byZone);
    return pairsAt.map((pairs, z) => Math.min(MOST_LEVERAGE, sum(sums.map((of) => of[z] ** 2)) / Math.max(1, pairs)));
  }

  /**
   * Of an estimate with this influence. Residuals lack what the fit absorbed, so each zone's sum is scaled up as in
   * MacKinnon and White's (1985) HC3.
   */
  standardError(influence: Float64Array, leverages: Float64Array): number {
    const { byZone, byCouple } = this.pool(influence);
    const restored = byZone.map((total, z) => total / (1 - leverages[z]));
    const independent = dot(byCouple, byCouple);
    return Math.sqrt(Math.max(dot(restored, restored) - independent, independent));
  }
}
