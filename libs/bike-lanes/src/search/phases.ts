import { editedStreets } from '@modeshare/city';
import type { Phase } from '@modeshare/figures';
import { seededRandom } from '@modeshare/numerics';
import { corridorsOf } from '../evaluation/corridors.js';
import { costOf, type Candidate } from '../problem/candidates.js';
import type { DesignProblem, Limits, Plan } from '../problem/plan.js';
import { confirmBest, shortlist } from './choose-lanes.js';
import { search } from './search.js';

const TRIALS_A_PHASE = 5;

/** All that is built by the end of a phase, and the names of the corridors that it adds. */
export type PlanPhase = Plan & Pick<Phase, 'corridors'>;

/**
 * An order to build a plan in, by equal shares of its cost, so that the caps hold at the end of every phase. Each is the
 * best part that was found of the one after it. A phase for which none was found is merged into the next.
 */
export function phasesOf(
  problem: DesignProblem,
  plan: Plan,
  { maxDelay, maxTotalDelay }: Limits,
  phases: number,
  seed: number,
): PlanPhase[] {
  const { simulator, candidates } = problem;
  const partsOf = (whole: Plan, some: Candidate[]): Candidate[] =>
    some.filter(({ scheme: [first] }) => whole.scheme.some(({ street }) => street === first.street));
  const projects = candidates.hasProjects ? partsOf(plan, candidates.units) : [];
  const inProjects = new Set(projects.flatMap(({ scheme }) => editedStreets(scheme)));
  const rest = plan.scheme.filter(({ street }) => !inProjects.has(street));
  const corridors = corridorsOf(simulator.model, rest).map((one) => ({ ...one, cost: costOf(candidates, one.scheme) }));
  const units = [...projects, ...corridors];
  const within = (end: Plan): Candidate[] => partsOf(end, units);

  const ends = [plan];
  for (let phase = phases - 1; phase > 0; phase--) {
    const limits = { budget: (plan.cost * phase) / phases, maxDelay, maxTotalDelay };
    const own = { ...problem, candidates: { ...candidates, required: [], units: within(ends[0]) } };
    const options = shortlist(simulator.model, own.candidates, limits.budget);
    const random = seededRandom(seed);
    const tried = search({ problem: own, limits, options, trials: TRIALS_A_PHASE, random, isContent: true });
    const end = confirmBest(own, tried, limits);
    if (end && end.scheme.length > 0 && end.scheme.length < ends[0].scheme.length) ends.unshift(end);
  }
  return ends.map((end, k) => {
    const earlier = k > 0 ? within(ends[k - 1]) : [];
    const added = within(end).filter((unit) => !earlier.includes(unit));
    return { ...end, corridors: [...new Set(added.sort((a, b) => b.cost - a.cost).map(({ name = '' }) => name))] };
  });
}
