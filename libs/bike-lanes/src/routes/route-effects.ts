import type { BeforeAndAfter, MappedRoute } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import { rise } from '../evaluation/street-flows.js';
import type { PlannedRoute } from './planned-routes.js';

/** By street. */
export interface StreetEffects {
  lengthM: Float64Array;
  cyclists: BeforeAndAfter<Float64Array>;
  /** To drive it. */
  minutes: BeforeAndAfter<Float64Array>;
  stressAfter: Float64Array;
}

export function withEffects(
  { own, ...route }: PlannedRoute,
  { lengthM, cyclists, minutes, stressAfter }: StreetEffects,
): MappedRoute {
  const total = (valueOf: (s: number) => number): number => sum(route.streets.map(valueOf));
  const mean = (values: Float64Array): number => total((s) => values[s] * lengthM[s]) / total((s) => lengthM[s]) || 0;
  return {
    ...route,
    cyclistsBefore: mean(cyclists.before),
    cyclistsAfter: mean(cyclists.after),
    delay: rise(
      total((s) => minutes.before[s]),
      total((s) => minutes.after[s]),
    ),
    stress: Math.max(...route.streets.map((s) => stressAfter[s])),
  };
}
