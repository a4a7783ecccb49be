import type { MomentData } from '@modeshare/econometrics';
import { groupByKey, sum } from '@modeshare/numerics';
import type { Stayers } from '../inputs.js';
import type { History } from './inversion.js';
import type { Markets } from './markets.js';

/** Past prices show how slowly shares respond. */
const LAGS = [1, 3];

/** The rows of ξ: each route, month after the burn-in, and mode. */
export function rowsOf({ routes, prices }: Markets, burnIn: number): { route: number; t: number; mode: number }[] {
  return routes.flatMap((_, route) =>
    [...prices.keys()].slice(burnIn).flatMap((t) => [0, 1].map((mode) => ({ route, t, mode }))),
  );
}

/** For each mode: the cost of driving, now and before, and its square; and the fare. Effects are by route and by calendar month. */
export function momentDataOf(markets: Markets, burnIn: number): MomentData {
  const { routes, exogenousPrices, firstMonth } = markets;
  const rows = rowsOf(markets, burnIn);
  const driving = (route: number, t: number): number => routes[route].fuel * exogenousPrices[Math.max(0, t)];
  const shifters: ((route: number, t: number) => number)[] = [
    driving,
    (route, t) => driving(route, t) ** 2,
    (route, t) => routes[route].fares[t],
    ...LAGS.map((lag) => (route: number, t: number) => driving(route, t - lag)),
  ];
  const months = exogenousPrices.length - burnIn;
  return {
    instruments: shifters.flatMap((shifter) =>
      [0, 1].map((own) => Float64Array.from(rows, ({ route, t, mode }) => (mode === own ? shifter(route, t) : 0))),
    ),
    effects: [
      { name: 'route and mode', ids: Int32Array.from(rows, ({ route, mode }) => 2 * route + mode) },
      {
        name: 'calendar month and mode',
        ids: Int32Array.from(rows, ({ t, mode }) => 2 * ((firstMonth + t) % 12) + mode),
      },
    ],
    time: { periods: Int32Array.from(rows, ({ t }) => t - burnIn), lags: Math.floor(4 * (months / 100) ** (2 / 9)) },
  };
}

/** For each route and mode that was surveyed: the share who stayed less the model's, over its binomial error. */
export function stayerMoments(markets: Markets, history: History, burnIn: number): number[] {
  const groups = groupByKey(markets.stayers, ({ mode, route }) => `${mode} ${route}`);
  return [...groups.values()].map((rows) => {
    const gap = sum(rows.map((row) => row.respondents * (row.share - stayingShare(markets, history, row, burnIn))));
    return (
      gap /
      Math.sqrt(sum(rows.map(({ respondents, share }) => respondents * Math.max(share * (1 - share), 1 / respondents))))
    );
  });
}

/** Equation C.4, with each type weighted by how many of it were on the mode, as a survey of that mode's users has them. */
function stayingShare(
  { routes, firstMonth, prices }: Markets,
  history: History,
  { route, month, mode, months }: Stayers,
  burnIn: number,
): number {
  const own = mode === 'car' ? 0 : 1;
  const ends = Number.isNaN(month) ? [...prices.keys()].slice(Math.max(burnIn, months)) : [month - firstMonth];
  let [stayed, began] = [0, 0];
  routes.forEach(({ id, marketSize }, r) => {
    for (const end of route && route !== id ? [] : ends) {
      const span = history.routes[r].slice(end - months + 1, end + 1);
      history.weights.forEach((weight, type) => {
        const users = marketSize * weight * span[0].before[3 * type + own];
        began += users;
        stayed += span.reduce((left, { stays }) => left * stays[2 * type + own], users);
      });
    }
  });
  return stayed / began;
}
