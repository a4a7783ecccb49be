import { editedStreets, mergeSchemes, stretchesAlong, strokes, type Scheme } from '@modeshare/city';
import { streetOf } from '@modeshare/network';
import { corridorsOf } from '../evaluation/corridors.js';
import type { Model } from '../model/model.js';
import type { Candidates } from '../problem/candidates.js';
import { throughStreets } from '../problem/corridors.js';
import type { Plan } from '../problem/plan.js';

/** A continuous line, with all the works that it needs. */
export interface Line {
  arcs: Int32Array;
  works: Scheme;
}

/** What a phase has whole or not at all: a route, a project or a corridor. Parts may share works. */
export interface PlanPart {
  name?: string;
  works: Scheme;
  /** A route is one. The paper's model has none. */
  lines: Line[];
  /** Its position in the candidates' routes. */
  route?: number;
}

export function partsOfPlan(model: Model, candidates: Candidates, plan: Plan): PlanPart[] {
  const { units, routes, required, hasProjects } = candidates;
  const withLines = (part: Pick<PlanPart, 'name' | 'works'>): PlanPart => ({
    ...part,
    lines: model.preset === 'paper' ? [] : linesOf(model, part.works),
  });
  const corridors = (scheme: Scheme): PlanPart[] =>
    corridorsOf(model, scheme).map(({ name, scheme: works }) => withLines({ name, works }));
  if (routes) {
    const chosen = (plan.routes ?? []).map((route): PlanPart => {
      const works = mergeSchemes(Array.from(routes[route].units, (unit) => units[unit].scheme));
      return { works, lines: [{ arcs: routes[route].arcs, works }], route };
    });
    return [...corridors(required.scheme), ...chosen];
  }
  const built = new Set(editedStreets(plan.scheme));
  const projects = hasProjects ? units.filter(({ scheme }) => built.has(scheme[0].street)) : [];
  const inProjects = new Set(projects.flatMap(({ scheme }) => editedStreets(scheme)));
  return [
    ...projects.map(({ name, scheme }) => withLines({ name, works: scheme })),
    ...corridors(plan.scheme.filter(({ street }) => !inProjects.has(street))),
  ];
}

/** Each continuous stretch of some tracks, with the short gaps in it. */
function linesOf(model: Model, tracks: Scheme): Line[] {
  const { streets } = model;
  const treated = new Set(editedStreets(tracks));
  return strokes(streets, throughStreets(model, treated)).flatMap((road) => {
    const way = road.map(streetOf);
    return stretchesAlong(streets, way, treated).map(({ treated: own }) => ({
      arcs: Int32Array.from(road.slice(way.indexOf(own[0]), way.indexOf(own[own.length - 1]) + 1)),
      works: tracks.filter(({ street }) => own.includes(street)),
    }));
  });
}
