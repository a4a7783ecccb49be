import { sum } from '@modeshare/numerics';
import type { Change } from '../inputs.js';
import type { History } from './inversion.js';
import type { Markets } from './markets.js';
import { Population, type Tastes } from './population.js';
import { forecastsOf } from './price-process.js';
import { toSteadyState } from './steady-state.js';

export const NO_CHANGE: Change = { fuelTax: 0, fuelChange: 0, fareChange: 0, spike: 0, spikeMonths: 0 };

/** The last year's mean utilities, price and fares, held for ever. */
export interface Baseline {
  markets: Markets;
  tastes: Tastes;
  price: number;
  routes: { meanUtility: Float64Array; fare: number }[];
}

/** A day of one month, over all routes. */
export interface Totals {
  trips: number[];
  fareRevenue: number;
  fuelUsed: number;
  /** By route: trips by car and transit, and what each costs. */
  routes: { trips: number[]; costs: number[] }[];
}

export function baselineOf(markets: Markets, history: History, tastes: Tastes): Baseline {
  const mean = (values: number[]): number => sum(values.slice(-12)) / 12;
  return {
    markets,
    tastes,
    price: mean(markets.prices),
    routes: markets.routes.map(({ fares }, r) => ({
      fare: mean(fares),
      meanUtility: Float64Array.from([0, 1], (mode) =>
        mean(history.routes[r].map(({ meanUtility }) => meanUtility[mode])),
      ),
    })),
  };
}

/**
 * For each change, the months that follow it.
 * All start from the baseline's steady state, and nobody sees them coming. With `isLongRun`, each starts from its own.
 */
export function simulate(
  { markets, tastes, price, routes }: Baseline,
  changes: Change[],
  months: number,
  { isLongRun = false } = {},
): Totals[][] {
  const { process, prices } = markets;
  const next = markets.firstMonth + prices.length;
  const cover = [...prices, ...changes.map(({ spike }) => price * (1 + spike))];
  const pathOf = ({ spike, spikeMonths }: Change, length: number): number[] =>
    Array.from({ length }, (_, t) => price * (1 + (t < spikeMonths ? spike : 0)));
  const settling = forecastsOf(process, pathOf(NO_CHANGE, 12), next, cover);
  const runs = changes.map((change) => {
    const path = pathOf(change, Math.max(months, change.spikeMonths + 1));
    return {
      change,
      path,
      forecasts: forecastsOf(process, path, next, cover),
      totals: Array.from({ length: months }, (): Totals => ({
        trips: [0, 0],
        fareRevenue: 0,
        fuelUsed: 0,
        routes: [],
      })),
    };
  });

  markets.routes.forEach(({ fuel, marketSize, shares }, r) => {
    const { meanUtility, fare } = routes[r];
    const population = new Population(tastes, shares[shares.length - 1], settling[0].cycle[0].prices.length);
    const settleAt = (costs: { fuel: number; fixed: number; fare: number }): void =>
      toSteadyState(population, () => {
        for (const forecast of settling) {
          population.predict(meanUtility, { ...costs, price, forecast });
          population.advance();
        }
      });
    settleAt({ fuel, fixed: 0, fare });
    const settled = population.before.slice();
    for (const { change, path, forecasts, totals } of runs) {
      population.before.set(settled);
      const costs = {
        fuel: fuel * (1 + change.fuelChange),
        fixed: fuel * change.fuelTax,
        fare: fare * (1 + change.fareChange),
      };
      if (isLongRun) settleAt(costs);
      totals.forEach((month, t) => {
        const trips = Array.from(
          population.predict(meanUtility, { ...costs, price: path[t], forecast: forecasts[t] }).shares,
          (share) => share * marketSize,
        );
        population.advance();
        trips.forEach((some, mode) => (month.trips[mode] += some));
        month.fuelUsed += trips[0] * fuel;
        month.fareRevenue += trips[1] * costs.fare;
        month.routes.push({ trips, costs: [costs.fixed + costs.fuel * path[t], costs.fare] });
      });
    }
  });
  return runs.map(({ totals }) => totals);
}
