import { PersistentErrors, type MomentData } from '@modeshare/econometrics';
import { groupByKey, mean, sum } from '@modeshare/numerics';
import { calendarTerms } from '../calendar-terms.js';
import type { Stayers } from '../inputs.js';
import type { History } from './inversion.js';
import type { Markets } from './markets.js';

/** Past prices show how slowly shares respond. */
const LAGS = [1, 3];

/** How ξ is taken to move, apart from its effects by route and by calendar month. */
export interface Shocks {
  /** For each route and mode. */
  hasTrends: boolean;
  /** By mode: the share of last month's that is left. The moments are of what is new. */
  persistence: number[];
}

type Row = Record<'route' | 't' | 'mode', number>;

/** Each route, month after the burn-in, and mode. */
function rowsOf({ routes, prices }: Markets, burnIn: number): Row[] {
  return routes.flatMap((_, route) =>
    [...prices.keys()].slice(burnIn).flatMap((t) => [0, 1].map((mode) => ({ route, t, mode }))),
  );
}

/** For each mode, ξ is unrelated to the cost of driving, now and before, to its square, and to the fare. */
export function momentsOf(
  markets: Markets,
  burnIn: number,
  { hasTrends, persistence }: Shocks,
): MomentData & { rowsIn(history: History): Float64Array } {
  const { routes, exogenousPrices, firstMonth } = markets;
  const rows = rowsOf(markets, burnIn);
  // The effects and the trends keep their form when they are quasi-differenced.
  const innovations = (valueOf: (row: Row) => number): Float64Array =>
    Float64Array.from(rows, (row) => valueOf(row) - persistence[row.mode] * valueOf({ ...row, t: row.t - 1 }));
  const driving = ({ route, t }: Row): number => routes[route].fuel * exogenousPrices[Math.max(0, t)];
  const shifters: ((row: Row) => number)[] = [
    driving,
    (row) => driving(row) ** 2,
    ({ route, t }) => routes[route].fares[t],
    ...LAGS.map((lag) => (row: Row) => driving({ ...row, t: row.t - lag })),
  ];
  const months = exogenousPrices.length - burnIn;
  return {
    rowsIn: (history) => innovations(({ route, t, mode }) => history.routes[route][t].meanUtility[mode]),
    instruments: shifters.flatMap((shifter) =>
      [0, 1].map((own) => innovations((row) => (row.mode === own ? shifter(row) : 0))),
    ),
    effects: [
      {
        name: 'route and mode',
        ids: Int32Array.from(rows, ({ route, mode }) => 2 * route + mode),
        trend: hasTrends ? Float64Array.from(rows, ({ t }) => t / months) : undefined,
      },
      {
        name: 'calendar month and mode',
        ids: Int32Array.from(rows, ({ t, mode }) => 2 * ((firstMonth + t) % 12) + mode),
      },
    ],
    time: { periods: Int32Array.from(rows, ({ t }) => t - burnIn), lags: Math.floor(4 * (months / 100) ** (2 / 9)) },
  };
}

/** By mode: that of the routes' mean ξ. The price is the same for all of them, so only what they share can pass for its effect. */
export function persistenceIn(history: History, { prices, firstMonth }: Markets, burnIn: number): number[] {
  const periods = [...prices.keys()].slice(burnIn);
  const months = periods.map((t) => firstMonth + t);
  const regressors = {
    ...calendarTerms(months, { hasTrends: true, hasYears: false }),
    price: Float64Array.from(periods, (t) => prices[t]),
  };
  return [0, 1].map((mode) => {
    const outcome = Float64Array.from(periods, (t) => mean(history.routes.map((own) => own[t].meanUtility[mode])));
    return Math.max(0, PersistentErrors.of({ outcome, regressors, periods })?.persistence ?? 0);
  });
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
