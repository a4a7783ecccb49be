import { membersOf, streetOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { linkCosts } from '../model/driving.js';
import type { Model } from '../model/model.js';

/** The links' part of the bound in prices.ts: for each, the most of (price − balance·Δx)·Δt over its flow. */
export class LinkTerms {
  /** Today's, by link. */
  readonly slope: Float64Array;
  /** By link: its streets that may get a lane, with what a lane adds to their slope. */
  private readonly narrowable: { street: number; added: number }[][];
  /** By link: the least and the most other traffic on those. */
  private readonly backgrounds: number[][];

  constructor(
    private readonly model: Model,
    streets: number[],
  ) {
    const { carriageways, arcsOfLink } = model.driving;
    const mayBeBuilt = new Set(streets);
    this.slope = linkCosts(model.driving, new Set()).delayAtCapacity;
    this.narrowable = Array.from(this.slope, (_, link) =>
      Array.from(membersOf(arcsOfLink, link), streetOf)
        .filter((street) => mayBeBuilt.has(street))
        .map((street) => ({ street, added: carriageways[street].slopeWithLane - carriageways[street].slope })),
    );
    this.backgrounds = this.narrowable.map((some) => {
      const all = some.map(({ street }) => carriageways[street].background);
      return all.length > 0 ? [Math.min(...all), Math.max(...all)] : [0];
    });
  }

  /** What each link's slope gains, given the share of each street that is built. */
  narrowingBy(built: Float64Array): Float64Array {
    return Float64Array.from(this.narrowable, (some) => sum(some.map(({ street, added }) => built[street] * added)));
  }

  best(prices: Float64Array, balance: number, narrowing: Float64Array): { value: number; addedMinutes: Float64Array } {
    const terms = Array.from(prices, (price, link) => this.bestOn(link, price, balance, narrowing[link]));
    return {
      value: sum(terms.map(({ value }) => value)),
      addedMinutes: Float64Array.from(terms, ({ addedMinutes }) => addedMinutes),
    };
  }

  /** A term is convex in its link's narrowing, so it lies under the chord from no lane to every lane. */
  linearBound(prices: Float64Array, balance: number): { constant: number; byStreet: Float64Array } {
    const byStreet = new Float64Array(this.model.streets.length);
    const all = this.narrowingBy(byStreet.map(() => 1));
    let constant = 0;
    prices.forEach((price, link) => {
      const [withNone, withAll] = [0, all[link]].map((narrowing) => this.bestOn(link, price, balance, narrowing).value);
      constant += withNone;
      for (const { street, added } of all[link] > 0 ? this.narrowable[link] : [])
        byStreet[street] += ((withAll - withNone) * added) / all[link];
    });
    return { constant, byStreet };
  }

  /** It is convex in the other traffic too, so one of the two extremes gives the most. */
  private bestOn(
    link: number,
    price: number,
    balance: number,
    narrowing: number,
  ): { value: number; addedMinutes: number } {
    const [flow, slope] = [this.model.today.linkFlow[link], this.slope[link] + narrowing];
    let best = { value: -Infinity, addedMinutes: 0 };
    for (const background of this.backgrounds[link]) {
      const atSameFlow = narrowing * (background + flow);
      const addedFlow = Math.max(-flow, (price / balance - (atSameFlow / slope || 0)) / 2);
      const addedMinutes = atSameFlow + slope * addedFlow;
      const value = (price - balance * addedFlow) * addedMinutes;
      if (value > best.value) best = { value, addedMinutes };
    }
    return best;
  }
}
