import { builtEdits, editedStreets, lengthOf } from '@modeshare/city';
import { cyclistsByArc, routeGradients } from '@modeshare/cycling';
import { logistic, sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';
import type { Candidate, CandidateRoute } from '../problem/candidates.js';

/** The model is centred on this gradient, in per cent, and was fitted to trips up to this long. */
const [USUAL_GRADIENT, LONGEST_KM] = [0.78, 30];

/** The share who would cycle under the Propensity to Cycle Tool's Go Dutch scenario of 2020. */
export function goDutchShare(km: number, gradient = USUAL_GRADIENT): number {
  if (km > LONGEST_KM) return 0;
  const [root, hill] = [Math.sqrt(km), gradient - USUAL_GRADIENT];
  const target =
    -4.018 - 0.6369 * km + 1.988 * root + 0.008775 * km ** 2 + hill * (-0.2555 + 0.02006 * km - 0.1234 * root);
  return logistic(target + 2.55 - 0.08036 * km);
}

/** By route: those who would cycle an average metre of its new lanes under that scenario, on today's routes. */
export function potentialAlong(model: Model, units: Candidate[], routes: CandidateRoute[]): number[] {
  const { streets, journeys, cycling } = model;
  const { today } = simulatorOf(model).cyclists;
  const gradients = routeGradients(streets, cycling);
  const cyclists = journeys.trips.map(
    (trips, j) => trips * goDutchShare(cycling.lengthM[j] / 1000, gradients[j] >= 0 ? gradients[j] : undefined),
  );
  const flow = cyclistsByArc(today.routes, today.shares, cyclists, 2 * streets.length);
  const laned = units.map(({ scheme }) => editedStreets(builtEdits(scheme)));
  const metres = laned.map((own) => lengthOf(streets, own));
  const ridden = laned.map((own) => sum(own.map((s) => (flow[2 * s] + flow[2 * s + 1]) * streets[s].lengthM)));
  return routes.map(
    (route) => sum(Array.from(route.units, (u) => ridden[u])) / sum(Array.from(route.units, (u) => metres[u])) || 0,
  );
}
