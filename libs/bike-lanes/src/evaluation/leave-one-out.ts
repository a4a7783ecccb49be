import { keyOfEdit, type Scheme } from '@modeshare/city';
import type { RouteSet } from '@modeshare/cycling';
import type { Outcome, Simulator, WarmStart } from '../model/simulator.js';

/** Each starts from the whole plan's equilibrium, so that this is enough to tell a loss to about a cyclist. */
const GAP = 1e-4;

export interface SolvedScheme {
  scheme: Scheme;
  totalCyclists: number;
  traffic: WarmStart;
  routes: RouteSet;
}

/** What a scheme would be without each of some parts of it in turn. Cyclists choose among the whole scheme's routes, and meet its traffic. */
export function* leaveOneOut(
  simulator: Simulator,
  { scheme, traffic, routes }: Omit<SolvedScheme, 'totalCyclists'>,
  parts: Scheme[],
): Generator<{ rest: Scheme; outcome: Outcome }> {
  const near = simulator.withTodaysRoutes(traffic);
  for (const part of parts) {
    const keys = new Set(part.map(keyOfEdit));
    const rest = scheme.filter((edit) => !keys.has(keyOfEdit(edit)));
    const outcome =
      rest.length === 0
        ? simulator.before
        : simulator.solveWith(rest, simulator.cyclists.with(rest, traffic.linkFlow, routes), GAP, near);
    yield { rest, outcome };
  }
}
