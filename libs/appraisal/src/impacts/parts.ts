import { leaveOneOut, type DesignProblem, type Plan, type Programme } from '@modeshare/bike-lanes';
import type { RouteRow } from '@modeshare/figures';
import { impactsOf, ridersOn } from './impacts.js';
import { impactsOfPart, type Impacts } from './quantities.js';

export interface WeighedParts {
  /** What each route's own works add to the rest of the plan. */
  routes: { without: RouteRow['without']; impacts: Impacts }[];
  /** Of all that is built by the end of each phase but the last. */
  phases: Impacts[];
}

export function weighParts(
  { simulator, candidates }: DesignProblem,
  { scheme }: Plan,
  programme: Programme,
): WeighedParts {
  const { routes, phases, edits } = programme;
  if (routes.length === 0 && phases.length < 2) return { routes: [], phases: [] };
  const whole = simulator.exact(scheme);
  const solved = { scheme, traffic: whole.traffic, routes: whole.riding.routes };
  const all = impactsOf(simulator, candidates.prices, scheme, whole);
  const owned = routes.map(({ own }) => own);
  const later = phases.slice(1).map((_, k) => scheme.filter((__, e) => edits[e].phase > k + 1));
  return {
    routes: Array.from(leaveOneOut(simulator, solved, owned), ({ rest, outcome }, r) => ({
      without: { cyclistsLost: whole.totalCyclists - outcome.totalCyclists, worstDelay: outcome.worstDelay },
      impacts: impactsOfPart(
        all,
        impactsOf(simulator, candidates.prices, rest, outcome),
        ridersOn(simulator, owned[r], outcome),
      ),
    })),
    phases: Array.from(leaveOneOut(simulator, solved, later), ({ rest, outcome }) =>
      impactsOf(simulator, candidates.prices, rest, outcome),
    ),
  };
}
