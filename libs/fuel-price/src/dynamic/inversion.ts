import { invertShares } from '@modeshare/econometrics';
import type { Markets } from './markets.js';
import { Population, type Tastes } from './population.js';
import { forecastsOf, type PriceForecast } from './price-process.js';
import type { Guess } from './value-function.js';

export interface Month {
  meanUtility: Float64Array;
  /** By type and mode, as the month began. */
  before: Float64Array;
  stays: Float64Array;
  guesses: Guess[];
}

/** By route and month: what the travellers must have thought and done, to give the shares that were seen. */
export interface History {
  routes: Month[][];
  /** Of the types. */
  weights: number[];
}

/** Inverts the shares at any tastes, starting each month from what it was at the last tastes that worked. */
export class ShareInverter {
  private readonly forecasts: PriceForecast[];
  private last?: History;
  private lastTastes = '';

  constructor(readonly markets: Markets) {
    this.forecasts = forecastsOf(markets.process, markets.prices, markets.firstMonth, []);
  }

  /** Every type starts with the first month's shares (appendix C, "Initial condition"). */
  historyAt(tastes: Tastes): History | undefined {
    if (JSON.stringify(tastes) === this.lastTastes) return this.last;
    const history: History = { routes: [], weights: [] };
    for (const [r, { fuel, fares, shares }] of this.markets.routes.entries()) {
      const population = new Population(tastes, shares[0], this.forecasts[0].cycle[0].prices.length);
      const months: Month[] = [];
      for (const [t, price] of this.markets.prices.entries()) {
        const start = this.last?.routes[r][t] ?? months.at(-1);
        const costs = { price, fuel, fixed: 0, fare: fares[t], forecast: this.forecasts[t] };
        const cold = Float64Array.of(-tastes.cost * fuel * price, -tastes.cost * fares[t]);
        const meanUtility = (start?.meanUtility ?? cold).slice();
        const guesses = start?.guesses.length === population.guesses.length ? start.guesses : population.guesses;
        population.guesses = guesses.map(({ worth, linear }) => ({ worth: worth.slice(), linear }));
        const invert = (): boolean => invertShares(shares[t], meanUtility, (tried) => population.predict(tried, costs));
        if (!invert()) {
          meanUtility.set(cold);
          population.guesses = guesses.map(({ worth }) => ({ worth: worth.map(() => 0) }));
          if (!invert()) return undefined;
        }
        months.push({
          meanUtility,
          before: population.before.slice(),
          stays: population.stays.slice(),
          guesses: population.guesses,
        });
        population.advance();
      }
      history.routes.push(months);
      history.weights = population.types.map(({ weight }) => weight);
    }
    this.lastTastes = JSON.stringify(tastes);
    return (this.last = history);
  }
}
