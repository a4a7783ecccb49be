import { applyScheme, editsOf, type Scheme } from '@modeshare/city';
import { overParts } from '@modeshare/cycling';
import { joined } from '@modeshare/numerics';
import type { DrivingCosts } from '@modeshare/traffic';
import { drivingCostsWith, type Model } from './model.js';
import { withReversalsOpen } from './reversals.js';
import { simulatorOf } from './simulator.js';

/** The same city, with room for a scheme: its new streets and directions are there, and closed. Every scheme is solved on such a model. */
export function withRoomFor(model: Model, scheme: Scheme): Model {
  return withNewStreets(withReversalsOpen(model, scheme), scheme);
}

function withNewStreets(model: Model, scheme: Scheme): Model {
  const added = editsOf(scheme, 'new-street').filter(({ street }) => street >= model.streets.length);
  if (added.length === 0) return model;
  const padded = (name: keyof DrivingCosts): Float64Array =>
    joined([model.costs.driving[name], new Float64Array(2 * added.length)]);
  const driving = {
    freeMinutes: padded('freeMinutes'),
    slope: padded('slope'),
    background: padded('background'),
    capacity: padded('capacity'),
    queueMinutes: padded('queueMinutes'),
  };
  const map = applyScheme(model, added);
  return { ...model, ...map, costs: { driving }, cycleRoutes: overParts(model.cycleRoutes, map.streets) };
}

/**
 * The city once a committed scheme is built, which then stands for today. The observed trips are of the city without it,
 * so its effect is forecast like that of any other.
 */
export function withCommitted(given: Model, scheme: Scheme): Model {
  const model = withRoomFor(given, scheme);
  const { traffic, riding } = simulatorOf(model).exact(scheme);
  const map = applyScheme(model, scheme);
  const changed = <T>(was: T[], is: T[]): Record<number, T> =>
    Object.fromEntries([...was.entries()].filter(([k, one]) => one !== is[k]));
  return {
    ...model,
    ...map,
    observed: {
      streets: changed(model.streets, map.streets),
      junctions: changed(model.junctions, map.junctions),
      linkFlow: model.today.linkFlow,
    },
    costs: { driving: drivingCostsWith(model, scheme) },
    utilities: { ...model.utilities, cycling: model.utilities.cycling.map((utility, j) => utility + riding.gain[j]) },
    today: traffic,
  };
}
