import { applyScheme, builtEdits, editedStreets, keyOfEdit, lengthOf, type Edit, type Scheme } from '@modeshare/city';
import type { MappedRoute } from '@modeshare/figures';
import { streetOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import type { PlanPhase } from '../search/phases.js';
import { existingParts, NO_PART, nodesAlong } from './existing-network.js';
import { nameRoutes } from './names.js';
import { lineOf, sectionRows } from './section-rows.js';
import { tidyEnds } from './tidy.js';

/** A route before its effects are known, with the works that no earlier route has. */
export type PlannedRoute = Omit<MappedRoute, 'cyclistsBefore' | 'cyclistsAfter' | 'delay' | 'stress'> & { own: Scheme };

type CostOf = (edit: Edit) => number;

export function dearestFirst<T extends { works: Scheme }>(some: T[], costOf: CostOf): T[] {
  return some.toSorted((a, b) => sum(b.works.map(costOf)) - sum(a.works.map(costOf)));
}

/** A plan's routes in the order to build them in; and by the key of each edit, the number of the first route that needs it. */
export function plannedRoutes(
  model: Model,
  scheme: Scheme,
  phases: PlanPhase[],
  costOf: CostOf,
): { routes: PlannedRoute[]; ownerOf: Map<string, number> } {
  const { streets } = model;
  const ownerOf = new Map<string, number>();
  const drawn = phases
    .flatMap(({ added }, k) =>
      dearestFirst(added, costOf).flatMap((part) =>
        dearestFirst(part.lines, costOf).map((line) => ({ ...line, part, phase: k + 1 })),
      ),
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
  const after = applyScheme(model, scheme);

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
  return { routes, ownerOf };
}
