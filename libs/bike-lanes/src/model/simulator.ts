import type { Scheme } from '@modeshare/city';
import type { RouteSet } from '@modeshare/cycling';
import { logitShares, type ByMode } from '@modeshare/mode-choice';
import { dot, joined, logSumExp, memoised, sum } from '@modeshare/numerics';
import {
  linkCosts,
  solveStochastic,
  withSpareRoutes,
  type Demand,
  type LinkCosts,
  type Solution,
} from '@modeshare/traffic';
import { checkAccess } from './access.js';
import { Cyclists, type Riding } from './cyclists.js';
import { drivingCostsWith, gapsOf, ofJourneys, solverOf, TUNINGS, type Model } from './model.js';

/** The combined equilibrium of mode and route choice with a scheme. Arrays are by journey, but for those of `demand` and `traffic`. */
export interface Outcome {
  costs: Required<LinkCosts>;
  demand: Demand;
  traffic: Solution;
  riding: Riding;
  cyclists: Float64Array;
  drivers: Float64Array;
  /** To drive. */
  minutes: Float64Array;
  /** The rise in that over today's, as a fraction. Within a zone it is 0: the cap is on journeys between zones. */
  delay: Float64Array;
  totalCyclists: number;
  /** Liu, Siddiq and Zhang 2024, eq. 43, on journeys; 0 if every one gets quicker. */
  worstDelay: number;
  worstDelayMinutes: number;
  /** The rise in the time spent driving, by all of the OD file's drivers (eq. 34). */
  totalDelay: number;
}

type Split = Pick<Outcome, 'cyclists' | 'drivers' | 'totalCyclists'>;

/** What a solver needs of an equilibrium to start from it. */
export type WarmStart = Pick<Solution, 'routes' | 'linkFlow'>;

/** The first equilibrium only tells cyclists where the cars go, and is solved to this many times the gap of the second. */
const FIRST_GAP_TIMES = 30;

/** A journey's mode shares with more of its cycling route covered, and at a given driving time. */
export function shareFunction(
  model: Model,
): (journey: number, addedCoverage: number, minutes: number) => ByMode<number> {
  const { 'choice.coverage': perCoverage, 'choice.drivingTime': perMinute } = model.assumed;
  const { cycling, driving, other } = model.utilities;
  return (j, addedCoverage, minutes) =>
    logitShares(cycling[j] + perCoverage * addedCoverage, driving[j] + perMinute * minutes, other[j]);
}

/** Solves problem (24) of Liu, Siddiq and Zhang 2024 for one scheme after another. */
export class Simulator {
  readonly cyclists: Cyclists;
  private withNone?: Outcome;

  constructor(readonly model: Model) {
    this.cyclists = new Cyclists(model);
  }

  /** With no scheme. */
  get before(): Outcome {
    const { today, driving, costs } = this.model;
    return (this.withNone ??= this.outcomeOf(this.cyclists.today, linkCosts(driving, costs.driving), today));
  }

  findCycleRoutes(): RouteSet {
    const { journeys, today } = this.model;
    return this.cyclists.findRoutes(this.splitAt({ gain: journeys.trips.map(() => 0) }, today).cyclists);
  }

  /** Who would cycle with a scheme if traffic and cyclists' routes stayed as they are. */
  atTodaysTimes(scheme: Scheme): Split {
    const { model, cyclists } = this;
    return this.splitAt(cyclists.with(scheme, model.today.linkFlow, cyclists.today.routes), model.today);
  }

  /** The figures that are reported. They depend on the scheme alone, not on what was solved before. */
  exact(scheme: Scheme): Outcome {
    return this.solve(scheme, gapsOf(this.model).exact, this.model.today);
  }

  solve(scheme: Scheme, gap: number, near: WarmStart): Outcome {
    if (scheme.length === 0) return this.before;
    const { model, cyclists } = this;
    const first = cyclists.with(scheme, near.linkFlow, cyclists.today.routes);
    if (model.preset === 'paper') return this.solveWith(scheme, first, gap, near);
    // A scheme moves cars, and so changes the streets that cyclists meet. One pass of that is enough.
    const { traffic } = this.solveWith(scheme, first, FIRST_GAP_TIMES * gap, near);
    return this.solveWith(scheme, cyclists.with(scheme, traffic.linkFlow), gap, traffic);
  }

  /** With cycling as good as `riding` says, whatever the cars then do. */
  solveWith(scheme: Scheme, riding: Riding, gap: number, near: WarmStart): Outcome {
    const { model } = this;
    const costs = linkCosts(model.driving, drivingCostsWith(model, scheme));
    const traffic = this.settle(costs, this.demandOf(riding), gap, near);
    checkAccess(model, scheme, traffic);
    return this.outcomeOf(riding, costs, traffic);
  }

  /** A better start for a scheme that lacks some of what `near` had: drivers can go back to today's routes with no search. */
  withTodaysRoutes(near: WarmStart): WarmStart {
    const { preset, today } = this.model;
    return TUNINGS[preset].balancesStart ? { ...near, routes: withSpareRoutes(near.routes, today.routes) } : near;
  }

  splitAt({ gain }: Pick<Riding, 'gain'>, { pairCost, pairLogSum = pairCost }: Solution): Split {
    const { journeys, utilities, assumed } = this.model;
    const [cyclists, drivers] = [new Float64Array(gain.length), new Float64Array(gain.length)];
    journeys.trips.forEach((all, j) => {
      const byCar = utilities.driving[j] + assumed['choice.drivingTime'] * pairLogSum[j];
      const [cycling, driving] = logitShares(utilities.cycling[j] + gain[j], byCar, utilities.other[j]);
      cyclists[j] = all * cycling;
      drivers[j] = all * driving;
    });
    return { cyclists, drivers, totalCyclists: sum(cyclists) };
  }

  private demandOf({ gain }: Riding): Demand {
    const { utilities, journeys, peakShare, other, assumed } = this.model;
    const advantage = utilities.driving.map(
      (driving, j) => driving - logSumExp(utilities.cycling[j] + gain[j], utilities.other[j]),
    );
    return {
      travellers: joined([journeys.trips.map((trips, j) => trips * peakShare[j]), other.vehicles]),
      modeChoice: {
        timeCoefficient: assumed['choice.drivingTime'],
        drivingAdvantage: joined([advantage, other.vehicles.map(() => Infinity)]),
      },
    };
  }

  private outcomeOf(riding: Riding, costs: Required<LinkCosts>, traffic: Solution): Outcome {
    const { model } = this;
    const { today, journeys } = model;
    const minutes = ofJourneys(model, traffic.pairCost);
    const delay = minutes.map((own, j) => own / today.pairCost[j] - 1);
    model.pairs.forEach(
      ({ from, to }, p) => from === to && delay.fill(0, journeys.firstOfPair[p], journeys.firstOfPair[p + 1]),
    );
    const spent = ({ pairDrivers, pairCost }: Solution): number =>
      dot(ofJourneys(model, pairDrivers), ofJourneys(model, pairCost));
    return {
      costs,
      demand: this.demandOf(riding),
      traffic,
      riding,
      ...this.splitAt(riding, traffic),
      minutes,
      delay,
      worstDelay: delay.reduce((worst, one) => Math.max(worst, one), 0),
      worstDelayMinutes: delay.reduce((worst, one, j) => Math.max(worst, one * today.pairCost[j]), 0),
      totalDelay: spent(traffic) / spent(today) - 1 || 0,
    };
  }

  private settle(costs: LinkCosts, demand: Demand, gap: number, near: WarmStart): Solution {
    const { routeLogit, driving, preset } = this.model;
    if (routeLogit) return solveStochastic(routeLogit, costs, demand, near.linkFlow, { gap });
    return solverOf(driving).solve(costs, demand, { gap, start: near.routes, tuning: TUNINGS[preset] });
  }
}

/** One for each model, as it is dear to set up. */
export const simulatorOf = memoised((model: Model) => new Simulator(model));
