import { arcsOf, editsOf, mayDrive, type Scheme } from '@modeshare/city';
import { joined } from '@modeshare/numerics';
import { linkCosts, withArcs } from '@modeshare/traffic';
import type { Model } from './model.js';

/**
 * The model, with links for the directions that a scheme opens to cars by reversing one-way streets. Today their cost keeps
 * every driver off them, so today's equilibrium and the pivot on it hold as they are.
 */
export function withReversalsOpen(model: Model, scheme: Scheme): Model {
  const opened = editsOf(scheme, 'one-way')
    .flatMap(({ street, direction }) => arcsOf(street, direction))
    .filter((arc) => !mayDrive(model.streets, arc));
  if (opened.length === 0) return model;
  const driving = withArcs(model.driving, model, opened);
  const { today } = model;
  const closedCost = linkCosts(driving, model.costs.driving).fixed.subarray(today.linkCost.length);
  const linkFlow = joined([today.linkFlow, closedCost.map(() => 0)]);
  return { ...model, driving, today: { ...today, linkFlow, linkCost: joined([today.linkCost, closedCost]) } };
}
