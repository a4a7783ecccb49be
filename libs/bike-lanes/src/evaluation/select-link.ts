import { streetsNamed } from '@modeshare/city';
import { membersOf, streetOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import type { Outcome } from '../model/simulator.js';
import type { Comparison } from './comparison.js';
import type { Table } from './tables.js';

type Mode = 'cycling' | 'driving';

/** Each route of a pair's journeys, as arcs, with its trips in the OD file's unit. */
export function* routesOf(model: Model, outcome: Outcome, mode: Mode, pair: number): Iterable<[Int32Array, number]> {
  const { routes, shares } = outcome.riding;
  const { firstRoute, firstLink, links, flow } = outcome.traffic.routes;
  const { first, members } = model.driving.arcsOfLink;

  for (let j = model.journeys.firstOfPair[pair]; j < model.journeys.firstOfPair[pair + 1]; j++) {
    for (let route = routes.firstRoute[j]; mode === 'cycling' && route < routes.firstRoute[j + 1]; route++)
      yield [membersOf(routes.arcs, route), outcome.cyclists[j] * shares[route]];
    for (let route = firstRoute[j]; mode === 'driving' && route < firstRoute[j + 1]; route++) {
      const arcs: number[] = [];
      for (let i = firstLink[route]; i < firstLink[route + 1]; i++)
        for (let k = first[links[i]]; k < first[links[i] + 1]; k++) arcs.push(members[k]);
      yield [new Int32Array(arcs), flow[route] / model.peakShare[j]];
    }
  }
}

/** By street, the pairs of zones with most trips on it: a pair, its trips to the nearest whole, and so on. */
export function selectLinkLeaders(model: Model, outcome: Outcome, mode: Mode, shown = 3): number[][] {
  const best = model.streets.map((): [pair: number, trips: number][] => []);
  const on = new Float64Array(model.streets.length);
  const toBeat = new Float64Array(model.streets.length);
  model.pairs.forEach((_, pair) => {
    const touched: number[] = [];
    for (const [arcs, trips] of routesOf(model, outcome, mode, pair)) {
      for (let i = 0; i < arcs.length; i++) {
        const s = streetOf(arcs[i]);
        if (on[s] === 0) touched.push(s);
        on[s] += trips;
      }
    }
    for (const s of touched) {
      if (on[s] >= 0.5 && on[s] > toBeat[s]) {
        const users = best[s];
        users.splice(users.findLastIndex(([, trips]) => trips >= on[s]) + 1, 0, [pair, on[s]]);
        if (users.length > shown) users.pop();
        if (users.length === shown) toBeat[s] = users[shown - 1][1];
      }
      on[s] = 0;
    }
  });
  return best.map((users) => users.flatMap(([pair, trips]) => [pair, Math.round(trips)]));
}

/**
 * A select link analysis: every pair of zones whose trips use any part of each named street. Drivers' routes are one
 * equilibrium's: only their totals on a street are unique.
 */
export function selectLinkTable({ model, before, after }: Comparison, names: string[]): Table {
  const rows = names.flatMap((name) => {
    const isOn = new Set(streetsNamed(model.streets, name));
    const tripsOf = (outcome: Outcome, mode: Mode, pair: number): number =>
      sum(
        [...routesOf(model, outcome, mode, pair)].map(([on, trips]) =>
          on.some((arc) => isOn.has(streetOf(arc))) ? trips : 0,
        ),
      );
    const bothOf = (mode: Mode, pair: number): number[] => [tripsOf(before, mode, pair), tripsOf(after, mode, pair)];
    return model.pairs
      .map((pair, p) => ({ name, pair, trips: [...bothOf('cycling', p), ...bothOf('driving', p)] }))
      .filter(({ trips }) => trips.some((some) => some > 0))
      .sort((a, b) => b.trips[1] + b.trips[3] - a.trips[1] - a.trips[3]);
  });
  const columns = ['cyclists_before', 'cyclists_after', 'drivers_before', 'drivers_after'];
  return {
    street: rows.map(({ name }) => name),
    origin: rows.map(({ pair }) => pair.origin),
    destination: rows.map(({ pair }) => pair.destination),
    ...Object.fromEntries(columns.map((column, k) => [column, Float64Array.from(rows, ({ trips }) => trips[k])])),
  };
}
