import { applyScheme, type Scheme } from '@modeshare/city';
import { LOW_STRESS, worstStress } from '@modeshare/cycling';
import { streetOf } from '@modeshare/network';
import type { Model } from '../model/model.js';
import { simulatorOf, type Outcome } from '../model/simulator.js';

/** Those of some routes that are not at low stress with a scheme, as where it diverts traffic onto a quiet street. */
export function stressfulStreets(
  model: Model,
  scheme: Scheme,
  { traffic }: Outcome,
  routes: Int32Array[],
): Set<number> {
  if (routes.length === 0) return new Set();
  const map = applyScheme(model, scheme);
  const { vehicles, speedKph } = simulatorOf(model).cyclists.trafficOn(map, traffic.linkFlow);
  const isStressful = (s: number): boolean =>
    worstStress(map.streets[map.streets[s].partOf ?? s], vehicles[s], speedKph[s], model.assumed) > LOW_STRESS;
  return new Set(routes.flatMap((arcs) => Array.from(arcs, streetOf)).filter(isStressful));
}
