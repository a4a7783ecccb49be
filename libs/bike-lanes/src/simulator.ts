import { logSumExp, sum } from '@modeshare/numerics';
import { EquilibriumSolver, type Demand, type LinkCosts, type Solution } from '@modeshare/traffic';
import { assuming } from './assumptions.js';
import { coverageBy } from './model/cycling-routes.js';
import { linkCosts } from './model/driving.js';
import { sharesOf, type ByMode } from './model/mode-split.js';
import { EXACT_GAP, type Model } from './model/model.js';

/** The combined equilibrium of mode and route choice with a set of new lanes. Arrays are by journey. */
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
}

/** A journey's mode shares with more of its cycling route covered, and at a given driving time. */
export function shareFunction(
  model: Model,
): (journey: number, addedCoverage: number, minutes: number) => ByMode<number> {
  const assume = assuming(model.overrides);
  const [perCoverage, perMinute] = [assume('choice.coverage'), assume('choice.drivingTime')];
  const { cycling, driving, other } = model.utilities;
  return (j, addedCoverage, minutes) =>
    sharesOf(cycling[j] + perCoverage * addedCoverage, driving[j] + perMinute * minutes, other[j]);
}

/** Solves problem (24) of Liu, Siddiq and Zhang 2024 for one set of new lanes after another. */
export class Simulator {
  private readonly solver: EquilibriumSolver;

  constructor(readonly model: Model) {
    this.solver = new EquilibriumSolver(model.driving.roads, model.driving.pairs);
  }

  /** The figures that are reported. They depend on the lanes alone, not on what was solved before. */
  exact(lanes: readonly number[]): Outcome {
    return this.solve(lanes, EXACT_GAP, this.model.today);
  }

  /** `lanes` are streets. */
  solve(lanes: readonly number[], gap: number, near: Solution): Outcome {
    const { model } = this;
    const { today, utilities, journeys } = model;
    const assume = assuming(model.overrides);
    const perCoverage = assume('choice.coverage');

    const laneM = new Float64Array(model.streets.length);
    for (const s of lanes) laneM[s] = model.streets[s].lengthM;
    const addedCoverage = coverageBy(model.cycling, laneM);
    const costs = linkCosts(model.driving, new Set(lanes));
    const demand = {
      travellers: journeys.trips.map((trips) => trips * assume('peakHourShare')),
      modeChoice: {
        timeCoefficient: assume('choice.drivingTime'),
        drivingAdvantage: utilities.driving.map(
          (driving, j) =>
            driving - logSumExp(utilities.cycling[j] + perCoverage * addedCoverage[j], utilities.other[j]),
        ),
      },
    };
    const traffic = lanes.length === 0 ? today : this.solver.solve(costs, demand, { gap, start: near.routes });

    const shares = shareFunction(model);
    const cyclists = new Float64Array(journeys.trips.length);
    const drivers = new Float64Array(journeys.trips.length);
    journeys.trips.forEach((trips, j) => {
      const [cycling, driving] = shares(j, addedCoverage[j], traffic.pairCost[j]);
      cyclists[j] = trips * cycling;
      drivers[j] = trips * driving;
    });
    const delay = traffic.pairCost.map((minutes, j) => minutes / today.pairCost[j] - 1);
    const worstDelay = delay.reduce((worst, one) => Math.max(worst, one), 0);
    return {
      costs,
      demand,
      traffic,
      addedCoverage,
      cyclists,
      drivers,
      delay,
      totalCyclists: sum(cyclists),
      worstDelay,
    };
  }
}
