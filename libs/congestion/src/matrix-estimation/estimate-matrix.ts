import { shareWithinCapacity, type Solution } from '@modeshare/traffic';
import { AssignmentProportions } from '../assignment-proportions.js';
import type { CountTerm } from '../problem.js';
import { choosePriorWeight } from './prior-weight.js';
import { tilt } from './tilt.js';

const ROUNDS = 8;
/** The last rounds leave capacities aside, as a count is better evidence than an assumed capacity. */
const ROUNDS_WITH_CAPACITY = 6;
/** A count's variance is itself, as GEH takes it, and this more, so that an empty street has some. */
export const LEAST_COUNT_VARIANCE = 25;
/** In logs: the most that a count or a pair may move in a round, and that an assumed or an observed pair may move in all. */
const LARGEST = { step: 1, assumed: 3.5, observed: Math.LN2 };

/** An equilibrium, with its links' capacities. */
export interface Assigned {
  traffic: Solution;
  costs: { capacity: Float64Array };
}

export interface MatrixProblem<State extends Assigned> {
  counts: { vehicles: number; site: number }[];
  terms: CountTerm[];
  /** The trips of the pairs before this one are observed, and only their share in the peak hour is not. */
  firstAssumed: number;
  /** The prior's equilibrium, and how to find that of other vehicles, by pair, in a round from 1. */
  prior: State;
  assign(vehicles: Float64Array, near: State, round: number): State;
}

/**
 * Matrix estimation: the vehicles that meet the counts at their equilibrium and keep within capacities, under a
 * Kullback–Leibler penalty toward the prior. Each round steps with the routes held fixed (Spiess 1990), and assigns again.
 * The equilibrium's own derivative holds only until a minor route empties, and steps along it fit far worse.
 */
export function estimateMatrix<State extends Assigned>(
  problem: MatrixProblem<State>,
): { state: State; priorWeight: number } {
  const { counts, terms, firstAssumed, prior } = problem;
  const variance = Float64Array.from(counts, ({ vehicles }) => vehicles + LEAST_COUNT_VARIANCE);
  const sites = counts.map(({ site }) => site);
  const given = prior.traffic.pairDrivers;
  const limitOf = (pair: number): number => (pair < firstAssumed ? LARGEST.observed : LARGEST.assumed);
  const multipliers = new Float64Array(counts.length);
  let [state, shift, priorWeight] = [prior, new Float64Array(given.length), 0];
  for (let round = 1; round <= ROUNDS; round++) {
    const { traffic, costs } = state;
    const lacking = Float64Array.from(counts, ({ vehicles }) => vehicles);
    for (const { count, link, weight } of terms) lacking[count] -= weight * traffic.linkFlow[link];
    const matrix = {
      proportions: new AssignmentProportions(terms, counts.length, traffic),
      vehicles: traffic.pairDrivers.map((own, pair) => (Math.abs(shift[pair]) < limitOf(pair) ? own : 0)),
    };
    priorWeight ||= choosePriorWeight({ ...matrix, lacking }, variance, sites);

    const slack = variance.map((own) => priorWeight * own);
    const step = tilt({
      ...matrix,
      slack,
      lacking: lacking.map((own, c) => own - slack[c] * multipliers[c]),
    }).multipliers.map((own) => within(LARGEST.step, own));
    step.forEach((own, c) => (multipliers[c] += own));
    const toCounts = matrix.proportions.passed(step);
    const fitting = round <= ROUNDS_WITH_CAPACITY ? shareWithinCapacity(traffic, costs.capacity) : undefined;
    shift = shift.map((own, pair) => {
      const change = within(LARGEST.step, toCounts[pair] + Math.log(fitting?.[pair] ?? 1));
      return within(limitOf(pair), own + change);
    });
    state = problem.assign(
      given.map((own, pair) => own * Math.exp(shift[pair])),
      state,
      round,
    );
  }
  return { state, priorWeight };
}

function within(most: number, value: number): number {
  return Math.max(-most, Math.min(most, value));
}
