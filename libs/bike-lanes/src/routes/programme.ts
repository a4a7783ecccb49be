import { applyScheme, builtEdits, editedStreets, keyOfEdit, lengthOf, type Edit, type Scheme } from '@modeshare/city';
import type { MappedRoute, Phase } from '@modeshare/figures';
import { streetOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { editCosts, totalCost } from '../design/costs.js';
import { corridorsOf } from '../evaluation/corridors.js';
import { planForReport, type DesignProblem, type Limits, type Plan } from '../problem/plan.js';
import { phasesOf } from '../search/phases.js';
import { existingParts, NO_PART, nodesAlong } from './existing-network.js';
import { nameRoutes } from './names.js';
import { partsOfPlan } from './parts-of-plan.js';
import { lineOf, sectionRows } from './section-rows.js';
import { tidyEnds } from './tidy.js';

/** A route before its effects are known, with the works that no earlier route has. */
export type PlannedRoute = Omit<MappedRoute, 'cyclistsBefore' | 'cyclistsAfter' | 'delay' | 'stress'> & { own: Scheme };

/** A plan as it would be built: its named routes, its phases, and what it costs in money. */
export interface Programme {
  /** The paper's model has corridors instead. */
  hasRoutes: boolean;
  routes: PlannedRoute[];
  phases: Phase[];
  cost: number;
  /** By edit of the plan's scheme. `route` is a number. */
  edits: { cost: number; phase: number; route?: number }[];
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
  const { streets } = model;
  const { money } = editCosts(model, candidates.prices, plan.scheme);
  const costs = new Map(plan.scheme.map((edit, k) => [keyOfEdit(edit), money[k]]));
  const costOf = (edit: Edit): number => costs.get(keyOfEdit(edit)) ?? 0;
  const dearestFirst = <T extends { works: Scheme }>(some: T[]): T[] =>
    some.toSorted((a, b) => sum(b.works.map(costOf)) - sum(a.works.map(costOf)));
  const phases =
    plan.scheme.length > 0
      ? phasesOf(problem, plan, partsOfPlan(model, candidates, plan), limits, phaseCount, seed)
      : [];

  const ownerOf = new Map<string, number>();
  const drawn = phases
    .flatMap(({ added }, k) =>
      dearestFirst(added).flatMap((part) => dearestFirst(part.lines).map((line) => ({ ...line, part, phase: k + 1 }))),
    )
    .map((route, r) => {
      const own = route.works.filter((edit) => !ownerOf.has(keyOfEdit(edit)));
      for (const edit of own) ownerOf.set(keyOfEdit(edit), r + 1);
      return { ...route, own };
    });
  const existing = existingParts(model, []);
  const lines = tidyEnds(model, existing, drawn);
  const names = nameRoutes(
    model,
    lines.map((arcs, r) => ({ arcs, name: drawn[r].part.name })),
  );
  const nodes = lines.map((arcs) => new Set(nodesAlong(streets, arcs)));
  const after = applyScheme(model, plan.scheme);

  const routes = drawn.map(({ phase, own, works: needed }, r): PlannedRoute => {
    const way = Array.from(lines[r], streetOf);
    const isOn = (edit: Edit): boolean =>
      edit.treatment === 'crossing' ? edit.junctions.some((node) => nodes[r].has(node)) : way.includes(edit.street);
    const sharedWith = (edit: Edit): number | undefined =>
      ownerOf.get(keyOfEdit(edit)) === r + 1 ? undefined : ownerOf.get(keyOfEdit(edit));
    const works = needed.filter((edit) => sharedWith(edit) === undefined || isOn(edit));
    const sections = sectionRows(model, lines[r], works, { after, sharedWith, costOf });
    const ownSections = sections.filter((section) => section.sharedWith === undefined);
    const laned = editedStreets(builtEdits(own));
    return {
      ...{
        number: r + 1,
        name: names[r],
        phase,
        lengthKm: lengthOf(streets, way) / 1000,
        newLaneKm: lengthOf(streets, laned) / 1000,
      },
      cost: sum(own.map(costOf)),
      crossings: ownSections.filter(({ treatment }) => treatment === 'crossing').length,
      filters: ownSections.filter(({ treatment }) => treatment === 'filter').length,
      parkingSpacesLost: sum(sections.map(({ parkingSpacesLost = 0 }) => parkingSpacesLost)),
      assumedWidthKm:
        lengthOf(
          streets,
          laned.filter((s) => streets[s].widthM === undefined),
        ) / 1000,
      joins: nodes.flatMap((other, k) => (k !== r && [...other].some((node) => nodes[r].has(node)) ? k + 1 : [])),
      joinsExisting: [...nodes[r]].some((node) => existing[node] !== NO_PART),
      line: Array.from(lines[r]).flatMap((arc, i) =>
        lineOf(streets, arc)
          .slice(i > 0 ? 1 : 0)
          .flat(),
      ),
      ...{ streets: way, sections, own },
    };
  });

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
            : dearestFirst(added).map(({ name = '' }) => name),
        ),
      ],
      routes: routes.length > 0 ? routes.filter(({ phase }) => phase === k + 1).map(({ name }) => name) : undefined,
    })),
    cost: totalCost(money),
    edits: plan.scheme.map((edit, k) => ({
      cost: money[k],
      phase: phaseOf.get(keyOfEdit(edit)) ?? 1,
      route: ownerOf.get(keyOfEdit(edit)),
    })),
  };
}
