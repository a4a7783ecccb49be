import { totalsByPair } from '@modeshare/city';
import { costAlong } from '@modeshare/cycling';
import type { BeforeAndAfter, DesireLineRoutes } from '@modeshare/figures';
import { streetOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import type { Outcome } from '../model/simulator.js';
import type { Comparison } from './comparison.js';
import { routesOf } from './select-link.js';

const SHOWN = 25;
const LEAST_SHARE = 0.02;

/** The routes, before and after, between the pairs of zones that gain most cyclists; or with no gain, that have most. */
export function desireLineRoutes({ model, before, after }: Comparison): DesireLineRoutes[] {
  const { pairs, journeys } = model;
  const [was, is] = [before, after].map(({ cyclists }) => totalsByPair(journeys, cyclists));
  return [...pairs.keys()]
    .filter((p) => pairs[p].from !== pairs[p].to && was[p] > 0)
    .sort((a, b) => is[b] - was[b] - (is[a] - was[a]) || is[b] - is[a])
    .slice(0, SHOWN)
    .map((pair) => {
      const [one, other] = [ridesOf(model, before, pair, was[pair]), ridesOf(model, after, pair, is[pair])];
      const both = <Key extends keyof Rides>(key: Key): BeforeAndAfter<Rides[Key]> => ({
        before: one[key],
        after: other[key],
      });
      return {
        pair,
        cyclists: { before: was[pair], after: is[pair] },
        km: both('km'),
        minutes: both('minutes'),
        streets: both('streets'),
      };
    });
}

interface Rides {
  km: number;
  minutes: number;
  streets: number[];
}

function ridesOf(model: Model, outcome: Outcome, pair: number, cyclists: number): Rides {
  const shares = new Map<number, number>();
  let minutes = 0;
  for (const [arcs, trips] of routesOf(model, outcome, 'cycling', pair)) {
    if (trips === 0) continue;
    minutes += (costAlong({ ofArc: outcome.riding.costs.minutes }, arcs) * trips) / cyclists;
    for (const s of arcs.map(streetOf)) shares.set(s, (shares.get(s) ?? 0) + trips / cyclists);
  }
  return {
    km: sum([...shares].map(([s, share]) => (share * model.streets[s].lengthM) / 1000)),
    minutes,
    streets: [...shares].flatMap(([s, share]) => (share >= LEAST_SHARE ? [s, Number(share.toFixed(2))] : [])),
  };
}
