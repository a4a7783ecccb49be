import type { Edit } from '@modeshare/city';
import { seededRandom } from '@modeshare/numerics';
import { costsOfEach } from '../design/costs.js';
import type { Candidate, CandidateRoute } from '../problem/candidates.js';
import { bestWithin, type DesignProblem, type Limits, type Plan } from '../problem/plan.js';
import { groupsOf } from '../routes/candidate-routes.js';
import { existingParts, placesAlong } from '../routes/existing-network.js';
import type { PlanPart } from '../routes/parts-of-plan.js';
import { Choices, movesFor } from './choices.js';
import { ownSample } from './sample.js';
import { search } from './search.js';

/** The first is nearly always taken, so it is solved exactly at once. */
const TRIALS_A_PHASE = { usual: 5, most: 5, kind: 'exact' } as const;

/** All that is built by the end of a phase, and the parts that it adds. */
export interface PlanPhase {
  plan: Plan;
  added: PlanPart[];
}

/**
 * An order to build a plan in, by equal shares of its cost, so that its routes are joined and the caps hold at the end of every phase.
 * Each is the best part that was found of the one after it. A phase for which none was found is merged into the next.
 */
export function phasesOf(
  problem: DesignProblem,
  plan: Plan,
  parts: PlanPart[],
  { minGroupShare, ...caps }: Limits,
  phases: number,
  seed: number,
): PlanPhase[] {
  const ends = [{ plan, parts }];
  for (let phase = phases - 1; phase > 0; phase--) {
    const end = bestPart(problem, ends[0].parts, { ...caps, budget: (plan.cost * phase) / phases }, seed);
    if (end && end.parts.length > 0 && end.plan.scheme.length < ends[0].plan.scheme.length) ends.unshift(end);
  }
  return ends.map((end, k) => ({
    plan: end.plan,
    added: end.parts.filter((part) => k === 0 || !ends[k - 1].parts.includes(part)),
  }));
}

function bestPart(
  whole: DesignProblem,
  parts: PlanPart[],
  limits: Limits,
  seed: number,
): { plan: Plan; parts: PlanPart[] } | undefined {
  const { model } = whole.simulator;
  const edits = [...new Set(parts.flatMap(({ works }) => works))];
  const numberOf = new Map(edits.map((edit, k): [Edit, number] => [edit, k]));
  const { groups, lists } = groupsOf(parts.map(({ works }) => works.map((edit) => numberOf.get(edit) ?? 0)));
  const schemes = groups.map((group) => group.map((k) => edits[k]));
  const detours = new Map(
    whole.candidates.units.flatMap(({ scheme, detourMinutes }) => scheme.map((edit) => [edit, detourMinutes])),
  );
  const units = costsOfEach(model, whole.candidates.prices, schemes).map((cost, u): Candidate => ({
    scheme: schemes[u],
    cost,
    detourMinutes: Math.max(...schemes[u].map((edit) => detours.get(edit) ?? 0)),
  }));
  // The required streets join nothing until they are built. Projects and the paper's corridors need join nothing.
  const existing = whole.candidates.routes && existingParts(model, []);
  const routes = parts.map(({ lines, route = -1 }, p): CandidateRoute => ({
    ...{
      arcs: whole.candidates.routes?.[route]?.arcs ?? new Int32Array(),
      riders: 0,
      isLink: false,
      joinsCentres: false,
      meetsExisting: false,
    },
    units: lists[p],
    places: Int32Array.from(
      existing ? lines.flatMap(({ arcs }) => [...placesAlong(model.streets, existing, arcs)]) : [0],
    ),
  }));
  const candidates = { ...whole.candidates, required: { scheme: [], cost: 0 }, units, routes };
  const problem = { ...whole, candidates };
  const choices = new Choices(candidates);
  const { trials } = search({
    ...{ problem, limits, choices, sample: ownSample(model, candidates), trials: TRIALS_A_PHASE },
    ...{ moves: movesFor(choices), random: seededRandom(seed), isContent: true },
  });
  const plan = bestWithin(
    trials.map((trial) => trial.plan),
    limits,
  );
  return plan && { plan, parts: parts.filter((_, p) => plan.routes?.includes(p)) };
}
