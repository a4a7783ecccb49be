import { applyScheme, type Scheme, type StreetMap } from '@modeshare/city';
import type { Model } from '../model/model.js';
import { simulatorOf, type Outcome } from '../model/simulator.js';
import { rise, streetFlows, type StreetFlows } from './street-flows.js';
import { streetStress, type StreetStress } from './stress.js';

type OnStreets = Outcome & { map: StreetMap; flows: StreetFlows; stress: StreetStress };

/** The city today and with a scheme. */
export interface Comparison {
  model: Model;
  scheme: Scheme;
  before: OnStreets;
  after: OnStreets;
  /** By street: the rise in the time to drive it, as a fraction. */
  delay: Float64Array;
}

export function compare(model: Model, scheme: Scheme): Comparison {
  const simulator = simulatorOf(model);
  const outcomeOf = (built: Scheme): Comparison['after'] => {
    const outcome = simulator.exact(built);
    const map = applyScheme(model, built);
    return {
      ...outcome,
      map,
      flows: streetFlows(model, built, outcome),
      stress: streetStress(model, built, map, outcome),
    };
  };
  const [before, after] = [outcomeOf([]), outcomeOf(scheme)];
  const delay = before.flows.minutes.map((minutes, s) => rise(minutes, after.flows.minutes[s]));
  return { model, scheme, before, after, delay };
}
