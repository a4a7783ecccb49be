import { dot, sum } from '@modeshare/numerics';
import type { Outcome } from '../model/simulator.js';
import { capsOfJourneys, type DesignProblem, type Limits } from '../problem/plan.js';
import type { Ridership } from './ridership.js';
import { effectsOnTimes, type SearchCandidate } from './search-candidates.js';

/** What the search holds down: the delay of each journey that has a cap, then the total delay, then how far the group's gain falls short of its floor. */
export class Constraints {
  readonly journeys: Int32Array;
  /** By constraint. Infinite where there is none. */
  readonly limits: Float64Array;
  /** By journey: what a new cyclist adds to the shortfall, in units of about a whole plan's gain. */
  private readonly shortfall: Float64Array;

  constructor(
    private readonly problem: DesignProblem,
    limits: Limits,
    usualGain: number,
  ) {
    const { model } = problem.simulator;
    const { maxTotalDelay = Infinity, minGroupShare = 0 } = limits;
    const caps = capsOfJourneys(model, limits);
    this.journeys = Int32Array.from(caps.keys()).filter((j) => caps[j] < Infinity);
    this.limits = Float64Array.from([
      ...Array.from(this.journeys, (j) => caps[j]),
      maxTotalDelay,
      minGroupShare > 0 ? 0 : Infinity,
    ]);
    this.shortfall = caps.map((_, j) => (minGroupShare - (problem.group?.[j] ?? 0)) / usualGain);
  }

  valuesAt({ delay, totalDelay, cyclists }: Outcome): Float64Array {
    const shortfall = dot(this.shortfall, cyclists) - dot(this.shortfall, this.problem.simulator.before.cyclists);
    return Float64Array.from([...Array.from(this.journeys, (j) => delay[j]), totalDelay, shortfall]);
  }

  /** What each option adds to the last two, to first order from today. */
  slopesOfTotals(options: SearchCandidate[], ridership: Ridership): [number, number][] {
    const { model, before } = this.problem.simulator;
    const { cyclists, drivers, minutes } = before;
    const { trips } = model.journeys;
    const [hasTotal, hasFloor] = Array.from(this.limits.subarray(-2), (limit) => limit < Infinity);
    const none = new Float64Array(options.length);
    const allMinutes = sum(drivers.map((some, j) => some * minutes[j])) || 1;
    const byMinute = drivers.map(
      (some, j) => (some * (1 + model.assumed['choice.drivingTime'] * (1 - some / trips[j]) * minutes[j])) / allMinutes,
    );
    const byCyclist = drivers.map((some, j) => -(some * minutes[j]) / (trips[j] - cyclists[j]) / allMinutes || 0);
    const [slowed, spared] = hasTotal
      ? [effectsOnTimes(options, before, byMinute), ridership.worths(byCyclist)]
      : [none, none];
    const shortfall = hasFloor ? ridership.worths(this.shortfall) : none;
    return options.map((_, c) => [slowed[c] + spared[c], shortfall[c]]);
  }
}
