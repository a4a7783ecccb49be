import { logitShares, type ByMode } from '@modeshare/mode-choice';
import type { Model } from '../model/model.js';
import type { Objective } from './supermodular.js';

/** No logit share has a second derivative, in any one utility, larger than this: 1 ÷ (6√3), rounded up. */
const CURVATURE = 0.0963;
/** A term is found to within this share of its journey's trips, and that much is added to it. */
const TOLERANCE = 2e-5;
/** The distance between the knots of a convex bound, in utility. */
const KNOT_SPACING = 0.08;

/** The journeys' part of the bound in lagrangian.ts: for each, the most of cyclists − price·Δπ + balance·Δπ·Δd over its time. */
export class JourneyTerms {
  private readonly shares: ByMode<number>[];
  private readonly perCoverage: number;
  private readonly perMinute: number;
  private readonly peakShare: number;

  constructor(
    private readonly model: Model,
    private readonly longest: Float64Array,
  ) {
    const { assumed } = model;
    const { cycling, driving, other } = model.utilities;
    this.perCoverage = assumed['choice.coverage'];
    this.perMinute = -assumed['choice.drivingTime'];
    this.peakShare = assumed.peakHourShare;
    this.shares = Array.from(model.today.pairCost, (minutes, j) =>
      logitShares(cycling[j], driving[j] - this.perMinute * minutes, other[j]),
    );
  }

  /** The value is never too low. Inside, it is for one trip, and z is the utility that driving loses. */
  best(j: number, coverage: number, price: number, balance: number): { value: number; addedMinutes: number } {
    const trips = this.model.journeys.trips[j];
    const [cycling, driving, other] = this.shares[j];
    const drawn = cycling * Math.exp(this.perCoverage * coverage);
    const [onLoss, onProduct] = [price / (trips * this.perMinute), (balance * this.peakShare) / this.perMinute];
    const term = (z: number): number => {
      const drivers = driving * Math.exp(-z);
      return (drawn + onProduct * z * drivers) / (drawn + drivers + other) - z * (onLoss + onProduct * driving);
    };
    const [low, high] = this.lossRange(j);
    const odds = Math.log(driving / (drawn + other));
    const curvature = (from: number, to: number): number => {
      const farthest = Math.max(-from, to);
      // Where nearly all drive, or nearly none, every share is flat.
      const inTail = Math.exp(Math.min(odds - from, to - odds)) * (1 + onProduct * (2 + farthest));
      return Math.min(CURVATURE + onProduct * (0.5 + CURVATURE * farthest), inTail);
    };
    const { value, at } = maximum(term, low, high, curvature);
    return { value: trips * value, addedMinutes: at / this.perMinute };
  }

  /** Above each journey's term for every coverage from `least` to `most`, and convex. It takes the coverage added to `least`. */
  convexBound(least: Float64Array, most: Float64Array, prices: Float64Array, balance: number): Objective['ofJourney'] {
    const step = Math.min(1, KNOT_SPACING / this.perCoverage);
    const counts = Array.from(least, (_, j) => 2 + Math.floor((most[j] - least[j]) / step));
    const first = new Int32Array(counts.length + 1);
    counts.forEach((count, j) => (first[j + 1] = first[j] + count));
    const knots = new Float64Array(first[counts.length]);
    counts.forEach((count, j) => {
      const bulge = this.bulge(j, balance);
      for (let k = 0, at = first[j]; k < count; k++, at++) {
        knots[at] = this.best(j, least[j] + k * step, prices[j], balance).value + bulge;
        if (k >= 2) knots[at] = Math.max(knots[at], 2 * knots[at - 1] - knots[at - 2]);
      }
    });
    return (j, added) => {
      const place = first[j] + added / step;
      const at = Math.min(place | 0, first[j + 1] - 2);
      return knots[at] + (place - at) * (knots[at + 1] - knots[at]);
    };
  }

  /** The most that a term rises over the line between two knots. At any one z, it is a multiple of the cycling share plus a constant. */
  private bulge(j: number, balance: number): number {
    const [low, high] = this.lossRange(j);
    const [, driving, other] = this.shares[j];
    // Above 0, z times the drivers' share of those who do not cycle is at most their odds of today.
    const farthest = Math.max(-low, Math.min(high, driving / other || 0));
    const multiple = 1 + (balance * this.peakShare * farthest) / this.perMinute;
    return (this.model.journeys.trips[j] * multiple * CURVATURE * KNOT_SPACING ** 2) / 8;
  }

  /** A drive takes from no time to the longest allowed. */
  private lossRange(j: number): [number, number] {
    const minutes = this.model.today.pairCost[j];
    return [-this.perMinute * minutes, this.perMinute * (this.longest[j] - minutes)];
  }
}

/** Branch and bound. `curvature` is the most that −f″ can be on an interval. */
function maximum(
  f: (z: number) => number,
  low: number,
  high: number,
  curvature: (from: number, to: number) => number,
): { value: number; at: number } {
  let [value, at] = [-Infinity, 0];
  const probe = (z: number): number => {
    const here = f(z);
    if (here > value) [value, at] = [here, z];
    return here;
  };
  const search = (a: number, atA: number, b: number, atB: number): void => {
    // The peak of the parabola through both ends that bends as much as f can.
    const bend = (curvature(a, b) * (b - a) ** 2) / 2;
    const rise = Math.max(0, bend - Math.abs(atB - atA));
    if (!(Math.max(atA, atB) + rise ** 2 / (4 * bend) > value + TOLERANCE)) return;
    const middle = (a + b) / 2;
    const atMiddle = probe(middle);
    search(middle, atMiddle, b, atB);
    search(a, atA, middle, atMiddle);
  };
  const [atLow, atToday, atHigh] = [low, 0, high].map(probe);
  search(0, atToday, high, atHigh);
  search(low, atLow, 0, atToday);
  return { value: value + TOLERANCE, at };
}
