import {
  EquilibriumSolver,
  Sensitivity,
  type LinkCosts,
  type Routes,
  type Solution,
  LEAST_SLOPE,
} from '@modeshare/traffic';
import { weightedSum, FIRST_BACKGROUND, FREE_FLOW, type Parameters, type Problem, type Segments } from './problem.js';

/** The segments under one set of parameters. */
export interface Conditions {
  freeMinutes: Float64Array;
  slope: Float64Array;
  background: Float64Array;
  costs: LinkCosts;
}

/** What the model says of each observation. */
export interface Predictions {
  counts: Float64Array;
  times: Float64Array;
}

export interface TrafficState extends Conditions, Predictions {
  drivers: Float64Array;
  traffic: Solution;
}

/** θ·features, by segment. */
export function slopesOf(features: Float64Array[], theta: Parameters): Float64Array {
  const [a, b, c, d] = features;
  return a.map((value, s) => theta[0] * value + theta[1] * b[s] + theta[2] * c[s] + theta[3] * d[s]);
}

function backgroundOf({ background, group }: Segments, parameters: Parameters): Float64Array {
  return background.map((flow, s) => flow * parameters[FIRST_BACKGROUND + group[s]]);
}

export function byLink({ roads, segments }: Problem, ofSegment: Float64Array): Float64Array {
  const total = new Float64Array(roads.from.length);
  for (let s = 0; s < ofSegment.length; s++) if (segments.link[s] >= 0) total[segments.link[s]] += ofSegment[s];
  return total;
}

export function bySegment({ link, freeMinutes }: Segments, ofLink: Float64Array): Float64Array {
  return freeMinutes.map((_, s) => (link[s] < 0 ? 0 : ofLink[link[s]]));
}

export function conditionsAt(problem: Problem, parameters: Parameters): Conditions {
  const { segments } = problem;
  const freeMinutes = segments.freeMinutes.map((minutes) => minutes * parameters[FREE_FLOW]);
  const slope = slopesOf(segments.features, parameters).map((value) => Math.max(value, LEAST_SLOPE));
  const background = backgroundOf(segments, parameters);
  const fixed = byLink(
    problem,
    freeMinutes.map((minutes, s) => minutes + slope[s] * background[s]),
  );
  const ones = fixed.map(() => 1);
  return {
    freeMinutes,
    slope,
    background,
    costs: { fixed, delayAtCapacity: byLink(problem, slope), capacity: ones, power: ones },
  };
}

export function predict(
  problem: Problem,
  conditions: Conditions,
  traffic: Pick<Solution, 'linkFlow' | 'pairCost'>,
): Predictions {
  const { freeMinutes, slope, background } = conditions;
  const flow = bySegment(problem.segments, traffic.linkFlow).map((modelled, s) => modelled + background[s]);
  const minutes = freeMinutes.map((free, s) => free + slope[s] * flow[s]);
  return observe(problem, flow, minutes, (pair) => traffic.pairCost[pair]);
}

function observe(
  { counts, times }: Problem,
  flow: Float64Array,
  minutes: Float64Array,
  ofPair: (pair: number) => number,
): Predictions {
  return {
    counts: Float64Array.from(counts, (count) => weightedSum(count, flow)),
    times: Float64Array.from(times, ({ route }) =>
      typeof route === 'number' ? ofPair(route) : weightedSum(route, minutes),
    ),
  };
}

/** The equilibrium as a function of the parameters, with its derivatives. */
export class TrafficModel {
  private readonly solver: EquilibriumSolver;

  constructor(readonly problem: Problem) {
    this.solver = new EquilibriumSolver(problem.roads, problem.pairs, problem.choices);
  }

  solve(parameters: Parameters, drivers: Float64Array, gap: number, start?: Routes): TrafficState {
    const conditions = conditionsAt(this.problem, parameters);
    const traffic = this.solver.solve(conditions.costs, { travellers: drivers }, { gap, start, maxRounds: 40 });
    return { ...conditions, ...predict(this.problem, conditions, traffic), drivers, traffic };
  }

  /** How the predictions change along each direction of the parameters. */
  derivatives(state: TrafficState, directions: Parameters[], tolerance: number): Predictions[] {
    const { problem } = this;
    const { segments } = problem;
    const { slope, background, traffic } = state;
    const sensitivity = new Sensitivity(state.costs, { travellers: state.drivers }, traffic, tolerance);
    const modelled = bySegment(segments, traffic.linkFlow);
    return directions.map((direction) => {
      const moreSlope = slopesOf(segments.features, direction);
      const moreBackground = backgroundOf(segments, direction);
      const direct = segments.freeMinutes.map(
        (free, s) =>
          direction[FREE_FLOW] * free + moreSlope[s] * (background[s] + modelled[s]) + slope[s] * moreBackground[s],
      );
      const response = sensitivity.forward(byLink(problem, direct));
      const rerouted = bySegment(segments, response.linkFlow);
      const flow = rerouted.map((more, s) => more + moreBackground[s]);
      const minutes = direct.map((more, s) => more + slope[s] * rerouted[s]);
      return observe(problem, flow, minutes, response.pairCost);
    });
  }
}
