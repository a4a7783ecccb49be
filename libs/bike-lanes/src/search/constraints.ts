import { dot, sum } from '@modeshare/numerics';
import type { Outcome } from '../model/simulator.js';
import type { DesignProblem, Limits } from '../problem/plan.js';
import { effectsOnTimes, type SearchCandidate } from './search-candidates.js';

/** What the search holds down: each journey's delay, then the total delay, then how far the group's gain falls short of its floor. */
export class Constraints {
  /** Infinite where there is none. */
  readonly limits: Float64Array;
  /** By journey: what a new cyclist adds to the shortfall, in units of about a whole plan's gain. */
  private readonly shortfall: Float64Array;

  constructor(
    private readonly problem: DesignProblem,
    { maxDelay = Infinity, maxTotalDelay = Infinity, minGroupShare = 0 }: Limits,
    usualGain: number,
  ) {
    const { trips } = problem.simulator.model.journeys;
    this.limits = Float64Array.from([...trips.map(() => maxDelay), maxTotalDelay, minGroupShare > 0 ? 0 : Infinity]);
    this.shortfall = trips.map((_, j) => (minGroupShare - (problem.group?.[j] ?? 0)) / usualGain);
  }

  valuesAt({ delay, totalDelay, cyclists }: Outcome): Float64Array {
    const values = new Float64Array(this.limits.length);
    values.set(delay);
    const shortfall = dot(this.shortfall, cyclists) - dot(this.shortfall, this.problem.simulator.before.cyclists);
    values.set([totalDelay, shortfall], delay.length);
    return values;
  }

  /** What each option adds to the last two, to first order from today. */
  slopesOfTotals(options: SearchCandidate[]): [number, number][] {
    const { model, before } = this.problem.simulator;
    const { cyclists, drivers, traffic } = before;
    const { assumed, journeys } = model;
    const { trips } = journeys;
    const allMinutes = sum(drivers.map((some, j) => some * traffic.pairCost[j])) || 1;
    const byMinute = drivers.map(
      (some, j) =>
        (some * (1 + assumed['choice.drivingTime'] * (1 - some / trips[j]) * traffic.pairCost[j])) / allMinutes,
    );
    const throughTimes =
      this.limits[trips.length] < Infinity ? effectsOnTimes(model, options, before, byMinute) : options.map(() => 0);
    return options.map(({ reach }, c) => {
      let [total, shortfall] = [throughTimes[c], 0];
      reach.journeys.forEach((j, i) => {
        const drawn = (assumed['choice.coverage'] * reach.coverage[i] * cyclists[j]) / trips[j];
        total -= (drawn * drivers[j] * traffic.pairCost[j]) / allMinutes;
        shortfall += drawn * (trips[j] - cyclists[j]) * this.shortfall[j];
      });
      return [total, shortfall];
    });
  }
}
