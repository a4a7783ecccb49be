import {
  applyScheme,
  editsOf,
  isBuiltEdit,
  isMainRoad,
  ROAD_CLASSES,
  sidesWithout,
  type Edit,
  type Scheme,
  type Street,
} from '@modeshare/city';
import { assertInput, didYouMean } from '@modeshare/diagnostics';
import { groupByKey, mean, sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { separationOn } from './treatments.js';

const POUNDS = ['£', 'GBP'];

/** What a user has said of costs. Without any of it they are the published ones, and the budget is in metres. */
export interface Prices {
  /** Of the budget; empty for one in metres. */
  currency: string;
  /** Of a kilometre of lanes or tracks, by road class, or for `all` others. */
  perKm: Record<string, number>;
  /** By street: its share of its project's own cost. */
  ofProjects: Record<number, number>;
}

export const IN_METRES: Prices = { currency: '', perKm: {}, ofProjects: {} };

export function checkPrices({ currency, perKm }: Prices): void {
  const known = ['all', ...ROAD_CLASSES];
  for (const [name, cost] of Object.entries(perKm)) {
    assertInput(
      known.includes(name),
      `There is no road class "${name}".${didYouMean(name, known) || ` There are ${known.join(', ')}.`}`,
    );
    assertInput(cost > 0 && cost < Infinity, `The cost of a kilometre on ${name} roads must be above 0.`);
    assertInput(currency, 'Costs need a budget in money, such as --budget 20mEUR or --budget £20m.');
  }
}

/** In pounds. `street` is as the scheme opens it to cycling, before its lanes. */
function publishedCost(model: Model, edit: Edit, street: Street): number {
  const { assumed } = model;
  const km = street.lengthM / 1000;
  switch (edit.treatment) {
    case 'new-street':
      return 0;
    case 'lane':
      return (assumed['cost.paintedLane'] * km * sidesWithout(street, 'lane').length) / 2;
    case 'track': {
      const isLight = separationOn(model, edit.street) === 'light';
      const kind = edit.wideningM ? 'movedKerbs' : isLight ? 'lightTrack' : 'kerbedTrack';
      return (assumed[`cost.${kind}`] * km * sidesWithout(street, 'track').length) / 2;
    }
    case 'bus-lane':
      return assumed['cost.paintedLane'] * km;
    case 'path':
      return assumed['cost.path'] * km;
    case 'filter':
    case 'crossing':
      return assumed[`cost.${edit.treatment}`];
    default:
      return assumed['cost.calming'] * km;
  }
}

/**
 * By edit: its cost in `money`, and what it takes of the `budget`. In a budget in metres, lanes and paths count by their length,
 * and other works as the kerbed track that costs as much. Where the user prices lanes, other works cost what that track would.
 * A cost is NaN where the budget is not in pounds, and its class has no price.
 */
export function editCosts(
  model: Model,
  { currency, perKm, ofProjects }: Prices,
  scheme: Scheme,
): Record<'money' | 'budget', number[]> & { isPublished: boolean[] } {
  const opening = scheme.filter(({ treatment }) => ['new-street', 'contraflow', 'one-way'].includes(treatment));
  const { streets } = applyScheme(model, opening);
  // A crossing of two carriageways has an edit for each.
  const crossings = groupByKey(editsOf(scheme, 'crossing'), ({ junctions }) => junctions[0]);
  const published = scheme.map((edit) => {
    const parts = edit.treatment === 'crossing' ? (crossings.get(edit.junctions[0])?.length ?? 1) : 1;
    return publishedCost(model, edit, streets[edit.street]) / parts;
  });
  const metres = scheme.map((edit, k) =>
    isBuiltEdit(edit) ? streets[edit.street].lengthM : (1000 * published[k]) / model.assumed['cost.kerbedTrack'],
  );
  const given = scheme.map((edit, k): number | undefined => {
    const { roadClass } = streets[edit.street];
    const own = isBuiltEdit(edit) ? ofProjects[edit.street] : undefined;
    const rate: number | undefined = perKm[roadClass] ?? perKm['all'];
    if (own !== undefined || rate !== undefined) return own ?? (rate * metres[k]) / 1000;
    if (currency === '' || POUNDS.includes(currency)) return undefined;
    return isMainRoad(roadClass) && isBuiltEdit(edit) ? NaN : (mean(Object.values(perKm)) * metres[k]) / 1000;
  });
  const money = given.map((own, k) => own ?? published[k]);
  return { money, budget: currency ? money : metres, isPublished: given.map((own) => own === undefined) };
}

/** Rounded, so that a project's cost is the same when it has been spread over its streets, and meets a budget that equals it. */
export function totalCost(costs: number[]): number {
  return Number(sum(costs).toPrecision(13));
}

/** What each of some schemes takes of the budget. They share no edit. */
export function costsOfEach(model: Model, prices: Prices, schemes: Scheme[]): number[] {
  const { budget } = editCosts(model, prices, schemes.flat());
  let done = 0;
  return schemes.map(({ length }) => totalCost(budget.slice(done, (done += length))));
}

/** What a kilometre of kerbed track takes of the budget. */
export function budgetAKm({ assumed }: Model, { currency, perKm }: Prices): number {
  return currency ? mean(Object.values(perKm)) || assumed['cost.kerbedTrack'] : 1000;
}
