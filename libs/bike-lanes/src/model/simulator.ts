import type { Scheme } from '@modeshare/city';
import { coverageBy } from '@modeshare/cycling';
import { logitShares, type ByMode } from '@modeshare/mode-choice';
import { dot, logSumExp, sum } from '@modeshare/numerics';
import {
  EquilibriumSolver,
  linkCosts,
  solveStochastic,
  type Demand,
  type LinkCosts,
  type Solution,
} from '@modeshare/traffic';
import { costsWith, EXACT_GAP, type ArcCosts, type Model } from './model.js';

/** The combined equilibrium of mode and route choice with a scheme. Arrays are by journey. */
export interface Outcome {
  costs: LinkCosts;
  demand: Demand;
  traffic: Solution;
  addedCoverage: Float64Array;
  cyclists: Float64Array;
  drivers: Float64Array;
  /** The rise in driving time over today's, as a fraction. */
  delay: Float64Array;
  totalCyclists: number;
  /** Liu, Siddiq and Zhang 2024, eq. 43, on journeys; 0 if every one gets quicker. */
  worstDelay: number;
  /** The rise in the time spent driving, by all who drive (eq. 34). */
  totalDelay: number;
}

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
  private solver?: EquilibriumSolver;
  private withNone?: Outcome;

  constructor(readonly model: Model) {}

  /** With no scheme. */
  get before(): Outcome {
    return (this.withNone ??= this.exact([]));
  }

  /** Who would cycle with a scheme if driving times stayed as they are. */
  atTodaysTimes(scheme: Scheme): Pick<Outcome, 'cyclists' | 'totalCyclists'> {
    return this.splitAt(this.addedCoverage(costsWith(this.model, scheme)), this.model.today);
  }

  /** The figures that are reported. They depend on the scheme alone, not on what was solved before. */
  exact(scheme: Scheme): Outcome {
    return this.solve(scheme, EXACT_GAP, this.model.today);
  }

  /** `rerouted` stands in for the coverage that the scheme adds to the routes of today. */
  solve(scheme: Scheme, gap: number, near: Solution, rerouted?: Float64Array): Outcome {
    const { model } = this;
    const { today, utilities, journeys, assumed } = model;
    const perCoverage = assumed['choice.coverage'];
    const arcCosts = costsWith(model, scheme);
    const addedCoverage = rerouted ?? this.addedCoverage(arcCosts);
    const costs = linkCosts(model.driving, arcCosts.driving);
    const demand = {
      travellers: journeys.trips.map((trips) => trips * assumed.peakHourShare),
      modeChoice: {
        timeCoefficient: assumed['choice.drivingTime'],
        drivingAdvantage: utilities.driving.map(
          (driving, j) =>
            driving - logSumExp(utilities.cycling[j] + perCoverage * addedCoverage[j], utilities.other[j]),
        ),
      },
    };
    const traffic = scheme.length === 0 ? today : this.settle(costs, demand, gap, near);
    const delay = traffic.pairCost.map((minutes, j) => minutes / today.pairCost[j] - 1);
    return {
      costs,
      demand,
      traffic,
      addedCoverage,
      ...this.splitAt(addedCoverage, traffic),
      delay,
      worstDelay: delay.reduce((worst, one) => Math.max(worst, one), 0),
      totalDelay: dot(traffic.pairDrivers, traffic.pairCost) / dot(today.pairDrivers, today.pairCost) - 1 || 0,
    };
  }

  private settle(costs: LinkCosts, demand: Demand, gap: number, near: Solution): Solution {
    const { routeLogit, driving } = this.model;
    if (routeLogit) return solveStochastic(routeLogit, costs, demand, near.linkFlow, { gap });
    this.solver ??= new EquilibriumSolver(driving.roads, driving.pairs);
    return this.solver.solve(costs, demand, { gap, start: near.routes });
  }

  private addedCoverage({ cycling: { coveredM } }: ArcCosts): Float64Array {
    const today = this.model.costs.cycling.coveredM;
    const addedM = coveredM.slice();
    for (let arc = 0; arc < addedM.length; arc++) addedM[arc] -= today[arc];
    return coverageBy(this.model.cycling, addedM);
  }

  private splitAt(
    addedCoverage: Float64Array,
    { pairCost, pairLogSum = pairCost }: Solution,
  ): Pick<Outcome, 'cyclists' | 'drivers' | 'totalCyclists'> {
    const { trips } = this.model.journeys;
    const shares = shareFunction(this.model);
    const [cyclists, drivers] = [new Float64Array(trips.length), new Float64Array(trips.length)];
    trips.forEach((all, j) => {
      const [cycling, driving] = shares(j, addedCoverage[j], pairLogSum[j]);
      cyclists[j] = all * cycling;
      drivers[j] = all * driving;
    });
    return { cyclists, drivers, totalCyclists: sum(cyclists) };
  }
}

export const simulatorOf = (model: Model): Simulator => new Simulator(model);
