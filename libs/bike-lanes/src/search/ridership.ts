import { groupBy } from '@modeshare/network';
import { clamp, memoised } from '@modeshare/numerics';
import { worthOfPerceived } from '../model/cyclists.js';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';
import { cyclistsOf } from '../routes/sampled-journeys.js';
import type { Sample } from './sample.js';

/** Of a factor that fits in single precision. */
const LOG_BOUNDS = { lower: -80, upper: 80 };

/** How cyclists respond. */
export interface Response {
  /** The utility of saving a journey's own minutes, and the scale of the logit over routes as a share of those. */
  worth: number;
  spread: number;
  /** Multiplies what every unit saves. */
  saving: number;
}

export function responseOf(model: Model): Response {
  return {
    worth: worthOfPerceived(model.assumed),
    spread: simulatorOf(model).cyclists.tastes['cycling.spread'],
    saving: 1,
  };
}

/** By unit: the routes that it is on, with what it saves each. And by route, its journey. */
const byUnit = memoised(({ units, saving, firstRoute, cost }: Sample) => {
  const [routeOfEntry, journeyOf] = [new Int32Array(saving.length), new Int32Array(cost.length)];
  cost.forEach((_, route) => routeOfEntry.fill(route, units.first[route], units.first[route + 1]));
  for (let j = 0; j + 1 < firstRoute.length; j++) journeyOf.fill(j, firstRoute[j], firstRoute[j + 1]);
  const { first, members } = groupBy(units.members, units.members.reduce((most, unit) => Math.max(most, unit), 0) + 1);
  const [routes, savings] = [new Int32Array(members.length), new Float32Array(members.length)];
  for (let i = 0; i < members.length; i++) [routes[i], savings[i]] = [routeOfEntry[members[i]], saving[members[i]]];
  return { first, routes, savings, journeyOf };
});

/**
 * The cyclists that some units would draw among a sample's journeys, at today's traffic. It is the model's own path-size logit, kept up to
 * date as units are built and removed, so that a trial costs a sparse sum.
 */
export class Ridership {
  /** Over today. */
  gain = 0;
  /** By unit. */
  readonly isBuilt: Uint8Array;
  private readonly index: ReturnType<typeof byUnit>;
  /** For each of the index's entries: what the unit multiplies the route's weight by. */
  private readonly factors: Float32Array;
  /** By route: its weight in the logit, and what a trial multiplies that by. A journey's weights add up to 1 today. */
  private readonly weight: Float64Array;
  private readonly trial: Float64Array;
  /** By journey. */
  private readonly cyclists: Float64Array;
  private readonly isTouched: Uint8Array;
  private readonly touched: Int32Array;
  private readonly power: number;

  /** It starts with only the required streets built. */
  constructor(
    private readonly sample: Sample,
    unitCount: number,
    { worth, spread, saving: factor }: Response,
    /** Of a cyclist on each of the model's journeys. Without it each counts 1. */
    private readonly ofCyclist?: Float64Array,
    private readonly trips = sample.trips,
  ) {
    const { firstRoute, units, saving, pathSize, minutes, odds } = sample;
    this.index = byUnit(sample);
    this.isBuilt = new Uint8Array(unitCount + 1);
    this.power = worth * spread;
    const { routes, savings, journeyOf } = this.index;
    this.factors = savings.map((saved, i) =>
      Math.exp(clamp((factor * saved) / (spread * minutes[journeyOf[routes[i]]]), LOG_BOUNDS)),
    );
    this.cyclists = cyclistsOf({ trips, odds });
    [this.isTouched, this.touched] = [new Uint8Array(trips.length), new Int32Array(trips.length)];
    const utility = sample.cost.slice();
    for (let j = 0; j < trips.length; j++) {
      let [most, total] = [-Infinity, 0];
      for (let r = firstRoute[j]; r < firstRoute[j + 1]; r++) {
        for (let i = units.first[r]; i < units.first[r + 1]; i++) utility[r] += factor * saving[i];
        most = Math.max(most, (utility[r] = Math.log(pathSize[r]) - utility[r] / (spread * minutes[j])));
      }
      for (let r = firstRoute[j]; r < firstRoute[j + 1]; r++) total += Math.exp(utility[r] - most);
      for (let r = firstRoute[j]; r < firstRoute[j + 1]; r++) utility[r] -= most + Math.log(total);
    }
    this.weight = utility.map(Math.exp);
    this.trial = new Float64Array(utility.length).fill(1);
    this.flip([unitCount]);
  }

  /** Builds those of the units that are not built, and removes the rest. */
  flip(units: readonly number[]): void {
    this.gain += this.change(units, true);
    for (const unit of units) this.isBuilt[unit] ^= 1;
  }

  /** What that would add. */
  changeWith(units: readonly number[]): number {
    return this.change(units, false);
  }

  /** With just these units built, by unit. */
  gainOf(selection: Uint8Array): number {
    return this.gain + this.changeWith([...selection.keys()].filter((unit) => selection[unit] !== this.isBuilt[unit]));
  }

  /** By unit: what it adds to the others that are built. `weights` take the place of `ofCyclist`. */
  worths(weights?: Float64Array): Float64Array {
    return Float64Array.from(
      this.isBuilt.subarray(0, -1),
      (isBuilt, unit) => (isBuilt ? -1 : 1) * this.change([unit], false, weights),
    );
  }

  /** By unit: the mean of what it adds to no other and to all the others. Units help each other, so either alone would mislead. */
  usualWorths(): Float64Array {
    const units = [...this.isBuilt.subarray(0, -1).keys()];
    this.flip(units.filter((unit) => !this.isBuilt[unit]));
    const last = this.worths();
    this.flip(units);
    return this.worths().map((first, unit) => (first + last[unit]) / 2);
  }

  private change(units: readonly number[], isKept: boolean, weights = this.ofCyclist): number {
    const { factors, weight, trial, cyclists, isTouched, touched, power, trips } = this;
    const { first, routes, journeyOf } = this.index;
    const { firstRoute, odds, journey } = this.sample;
    let count = 0;
    for (const unit of units) {
      const isBuilt = this.isBuilt[unit] === 1;
      for (let i = first[unit], end = unit + 1 < first.length ? first[unit + 1] : 0; i < end; i++) {
        const route = routes[i];
        trial[route] = isBuilt ? trial[route] / factors[i] : trial[route] * factors[i];
        const j = journeyOf[route];
        if (isTouched[j] === 0) isTouched[(touched[count++] = j)] = 1;
      }
    }
    let change = 0;
    for (let k = 0; k < count; k++) {
      const j = touched[k];
      let total = 0;
      for (let r = firstRoute[j], end = firstRoute[j + 1]; r < end; r++) {
        const own = weight[r] * trial[r];
        total += own;
        trial[r] = 1;
        if (isKept) weight[r] = own;
      }
      const riding = trips[j] - trips[j] / (1 + odds[j] * Math.exp(power * Math.log(total)));
      change += (riding - cyclists[j]) * (weights ? weights[journey[j]] : 1);
      if (isKept) cyclists[j] = riding;
      isTouched[j] = 0;
    }
    return change;
  }
}
