import { builtEdits, keyOfEdit, type Edit } from '@modeshare/city';
import type { Phase } from '@modeshare/figures';
import { editCosts, totalCost } from '../design/costs.js';
import { corridorsOf } from '../evaluation/corridors.js';
import { planForReport, type DesignProblem, type Limits, type Plan } from '../problem/plan.js';
import { phasesOf } from '../search/phases.js';
import { partsOfPlan } from './parts-of-plan.js';
import { dearestFirst, plannedRoutes, type PlannedRoute } from './planned-routes.js';

/** A plan as it would be built: its named routes, its phases, and what it costs in money. */
export interface Programme {
  /** The paper's model has corridors instead. */
  hasRoutes: boolean;
  routes: PlannedRoute[];
  phases: Phase[];
  cost: number;
  /** By edit of the plan's scheme. `route` is a number. */
  edits: { cost: number; isPublished: boolean; phase: number; route?: number }[];
}

export function programmeOf(
  problem: DesignProblem,
  plan: Plan,
  limits: Limits,
  phaseCount: number,
  seed: number,
): Programme {
  const {
    simulator: { model },
    candidates,
  } = problem;
  const { money, isPublished } = editCosts(model, candidates.prices, plan.scheme);
  const costs = new Map(plan.scheme.map((edit, k) => [keyOfEdit(edit), money[k]]));
  const costOf = (edit: Edit): number => costs.get(keyOfEdit(edit)) ?? 0;
  const phases =
    plan.scheme.length > 0
      ? phasesOf(problem, plan, partsOfPlan(model, candidates, plan), limits, phaseCount, seed)
      : [];

  const { routes, ownerOf } = plannedRoutes(model, plan.scheme, phases, costOf);
  const phaseOf = new Map(
    phases
      .flatMap(({ plan: end }, k) => end.scheme.map((edit): [string, number] => [keyOfEdit(edit), k + 1]))
      .reverse(),
  );
  const corridors = corridorsOf(model, builtEdits(plan.scheme));
  const corridorsIn = (phase: number): string[] =>
    corridors
      .filter(({ scheme }) => scheme.some((edit) => phaseOf.get(keyOfEdit(edit)) === phase))
      .map(({ name }) => name);
  return {
    hasRoutes: model.preset === 'full',
    routes,
    phases: phases.map(({ plan: end, added }, k) => ({
      ...planForReport(end),
      corridors: [
        ...new Set(
          routes.length > 0 && !candidates.hasProjects
            ? corridorsIn(k + 1)
            : dearestFirst(added, costOf).map(({ name = '' }) => name),
        ),
      ],
      routes: routes.length > 0 ? routes.filter(({ phase }) => phase === k + 1).map(({ name }) => name) : undefined,
    })),
    cost: totalCost(money),
    edits: plan.scheme.map((edit, k) => ({
      cost: money[k],
      isPublished: isPublished[k],
      phase: phaseOf.get(keyOfEdit(edit)) ?? 1,
      route: ownerOf.get(keyOfEdit(edit)),
    })),
  };
}
