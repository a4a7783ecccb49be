import { applyScheme, type Scheme } from '@modeshare/city';
import { LOW_STRESS, stressfulTurns, trafficStress } from '@modeshare/cycling';
import type { Model } from '../model/model.js';
import { simulatorOf, type Outcome } from '../model/simulator.js';

/** Tells whether a route is above low stress in either direction with a scheme, as where that diverts traffic onto a quiet street or across it. */
export function stressTest(model: Model, scheme: Scheme, { traffic }: Outcome): (arcs: Int32Array) => boolean {
  const { cyclists } = simulatorOf(model);
  const { turns } = cyclists;
  const map = applyScheme(model, scheme);
  const met = cyclists.trafficOn(map, traffic.linkFlow);
  const { along, across } = trafficStress(map.streets, met, model.assumed);
  const isStressful = stressfulTurns(map, { turns, isSignalled: met.isSignalled }, across);
  const turnOf = (arc: number, next: number): number => isStressful[turns.first[arc] + turns.slot[next]];
  return (arcs) =>
    arcs.some(
      (arc, i) =>
        Math.max(along[arc], along[arc ^ 1]) > LOW_STRESS ||
        (i > 0 && turnOf(arcs[i - 1], arc) + turnOf(arc ^ 1, arcs[i - 1] ^ 1) > 0),
    );
}
