import type { Scheme, StreetMap } from '@modeshare/city';
import { lowStressJourneys, trafficStress } from '@modeshare/cycling';
import type { Model } from '../model/model.js';
import { simulatorOf, type Outcome } from '../model/simulator.js';

export interface StreetStress {
  /** By street: the level of traffic stress in its worse direction, or 0 where cycling is not allowed. */
  level: Float64Array;
  /** By journey: 1 if it could be cycled at low stress. */
  isLow: Float64Array;
}

export function streetStress(model: Model, scheme: Scheme, map: StreetMap, { traffic }: Outcome): StreetStress {
  const { cyclists } = simulatorOf(model);
  const met = cyclists.trafficOn(map, traffic.linkFlow);
  const stress = trafficStress(map.streets, met, model.assumed);
  const routing = { finder: cyclists.finderFor(scheme), turns: cyclists.turns, isSignalled: met.isSignalled };
  return {
    level: Float64Array.from(map.streets, (_, s) => Math.max(stress.along[2 * s], stress.along[2 * s + 1])),
    isLow: lowStressJourneys({ ...map, journeys: model.journeys }, routing, stress),
  };
}
