import { builtEdits, editedStreets, lengthOf } from '@modeshare/city';
import { cyclistsByArc, propensityToCycle, routeGradients, type Scenario } from '@modeshare/cycling';
import { memoised, sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';
import type { Candidate, CandidateRoute } from '../problem/candidates.js';

/** By journey: its trips that would be cycled under one of the Propensity to Cycle Tool's scenarios, whoever cycles today. */
export function potentialCyclists(model: Model, scenario: Scenario): Float64Array {
  const { km, gradient } = ridesOf(model);
  return model.journeys.trips.map((trips, j) => trips * propensityToCycle(scenario, km[j], gradient[j]));
}

/** By journey, for its direct route. The mean gradient is in per cent, and NaN where it is not known. */
export const ridesOf = memoised(({ streets, cycling }: Model) => ({
  km: cycling.lengthM.map((metres) => metres / 1000),
  gradient: routeGradients(streets, cycling),
}));

/** By route: those who would cycle an average metre of its new lanes under Go Dutch, on today's routes. */
export function potentialAlong(model: Model, units: Candidate[], routes: CandidateRoute[]): number[] {
  const { streets } = model;
  const { today } = simulatorOf(model).cyclists;
  const cyclists = potentialCyclists(model, 'goDutch');
  const flow = cyclistsByArc(today.routes, today.shares, cyclists, 2 * streets.length);
  const laned = units.map(({ scheme }) => editedStreets(builtEdits(scheme)));
  const metres = laned.map((own) => lengthOf(streets, own));
  const ridden = laned.map((own) => sum(own.map((s) => (flow[2 * s] + flow[2 * s + 1]) * streets[s].lengthM)));
  return routes.map(
    (route) => sum(Array.from(route.units, (u) => ridden[u])) / sum(Array.from(route.units, (u) => metres[u])) || 0,
  );
}
