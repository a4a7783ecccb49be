import { keyOfEdit, type Scheme } from '@modeshare/city';
import type { RouteSet } from '@modeshare/cycling';
import type { CorridorRow } from '@modeshare/figures';
import type { Progress } from '../model/model.js';
import type { Simulator, WarmStart } from '../model/simulator.js';

/** Each starts from the whole plan's equilibrium, so that this is enough to tell a loss to about a cyclist. */
const GAP = 1e-4;

export interface SolvedScheme {
  scheme: Scheme;
  totalCyclists: number;
  traffic: WarmStart;
  routes: RouteSet;
}

/** What a scheme would be without each of some parts of it in turn. Cyclists choose among the whole scheme's routes, and meet its traffic. */
export function leaveOneOut(
  simulator: Simulator,
  { scheme, totalCyclists: withAll, traffic, routes }: SolvedScheme,
  parts: Scheme[],
  { onProgress }: Progress = {},
): CorridorRow['without'][] {
  const near = simulator.withTodaysRoutes(traffic);
  return parts.map((part, c) => {
    onProgress?.(`corridor ${c + 1} of ${parts.length}`);
    const keys = new Set(part.map(keyOfEdit));
    const rest = scheme.filter((edit) => !keys.has(keyOfEdit(edit)));
    const { totalCyclists, worstDelay } =
      rest.length === 0
        ? simulator.before
        : simulator.solveWith(rest, simulator.cyclists.with(rest, traffic.linkFlow, routes), GAP, near);
    return { cyclistsLost: withAll - totalCyclists, worstDelay };
  });
}
