import { meanGradient, type Street } from '@modeshare/city';
import { streetOf } from '@modeshare/network';
import { coverageBy, type DirectRoutes } from './direct-routes.js';

/** Metres up or down in each 100 m of each route. NaN where less than half of a route has gradients. */
export function routeGradients(streets: Street[], routes: DirectRoutes): Float64Array {
  const knownM = new Float64Array(2 * streets.length).map((_, arc) => {
    const { gradients, lengthM } = streets[streetOf(arc)];
    return gradients ? lengthM : 0;
  });
  const weighted = knownM.map((metres, arc) => metres && metres * meanGradient(streets[streetOf(arc)]));
  const known = coverageBy(routes, knownM);
  return coverageBy(routes, weighted).map((gradient, j) => (known[j] >= 0.5 ? gradient / known[j] : NaN));
}
