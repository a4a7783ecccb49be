import type { Model } from '../model/model.js';
import type { Outcome } from '../model/simulator.js';
import { effectsOnTimes, type SearchCandidate, type Selection } from './search-candidates.js';

/** Slopes below this move no delay enough to matter. */
const NEGLIGIBLE_DELAY = 0.001;
/** Keeps the odds finite where everyone cycles. */
const MAX_ODDS = 1e12;

/** The cyclists that building each option would bring by what it does to driving times. */
export function cyclistsThroughTimes(model: Model, options: SearchCandidate[], outcome: Outcome): number[] {
  const perMinute = -model.assumed['choice.drivingTime'];
  const weights = model.journeys.trips.map(
    (trips, j) => (perMinute * outcome.cyclists[j] * outcome.drivers[j]) / trips,
  );
  return effectsOnTimes(model, options, outcome, weights);
}

/**
 * Cyclists near one equilibrium, kept up to date as options are built and removed: exact in coverage at that
 * equilibrium's driving times, and linear in what the options do to those times.
 */
export class CyclistsSurrogate {
  total: number;
  private readonly trips: Float64Array;
  private readonly odds: Float64Array;
  /** By option: what it multiplies the odds of cycling by, on each journey that it reaches. */
  private readonly factors: Float64Array[];

  constructor(
    model: Model,
    private readonly options: SearchCandidate[],
    outcome: Pick<Outcome, 'cyclists' | 'totalCyclists'>,
    private readonly throughTimes: ArrayLike<number>,
  ) {
    const { cyclists } = outcome;
    const perCoverage = model.assumed['choice.coverage'];
    this.total = outcome.totalCyclists;
    this.trips = model.journeys.trips;
    this.odds = this.trips.map((trips, j) => Math.min(cyclists[j] / Math.max(0, trips - cyclists[j]), MAX_ODDS));
    this.factors = options.map(({ reach }) => reach.coverage.map((share) => Math.exp(perCoverage * share)));
  }

  /** `sign` is 1 to build the option and −1 to remove it. */
  flip(option: number, sign: number): void {
    const { trips, odds } = this;
    const { journeys } = this.options[option].reach;
    const factors = this.factors[option];
    let change = sign * this.throughTimes[option];
    for (let i = 0; i < journeys.length; i++) {
      const j = journeys[i];
      const old = odds[j];
      const next = (odds[j] = sign > 0 ? old * factors[i] : old / factors[i]);
      change += (trips[j] * (next - old)) / ((1 + next) * (1 + old));
    }
    this.total += change;
  }
}

/** The delays near one equilibrium, kept up to date in the same way. */
export class DelaySurrogate {
  /** The sum of all delays above the cap. */
  excess = 0;
  private readonly columns: { journeys: Int32Array; slopes: Float64Array }[];

  /** A journey that no selection could take over the cap is left out. */
  constructor(
    slopes: Float32Array[],
    selection: Selection,
    private readonly overCap: Float64Array,
  ) {
    for (const over of this.overCap) this.excess += Math.max(0, over);

    const atWorst = this.overCap.slice();
    slopes.forEach((column, c) => {
      const sign = selection[c] ? -1 : 1;
      for (let j = 0; j < column.length; j++) if (sign * column[j] > NEGLIGIBLE_DELAY) atWorst[j] += sign * column[j];
    });
    const watched = Int32Array.from(atWorst.keys()).filter((j) => atWorst[j] > 0);
    this.columns = slopes.map((column) => {
      const journeys = watched.filter((j) => Math.abs(column[j]) > NEGLIGIBLE_DELAY);
      return { journeys, slopes: Float64Array.from(journeys, (j) => column[j]) };
    });
  }

  flip(option: number, sign: number): void {
    const { overCap } = this;
    const { journeys, slopes } = this.columns[option];
    let change = 0;
    for (let i = 0; i < journeys.length; i++) {
      const old = overCap[journeys[i]];
      const next = (overCap[journeys[i]] = old + sign * slopes[i]);
      if (old > 0 || next > 0) change += Math.max(0, next) - Math.max(0, old);
    }
    this.excess += change;
  }
}
