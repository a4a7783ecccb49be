import type { Surplus } from '@modeshare/figures';
import type { MarketDefinition } from '../market/market-definition.js';
import { withOdds, type Nest } from './nesting.js';
import { carShareOf, type Sample } from './sample.js';
import { SurplusTotals } from './surplus-totals.js';
import type { Taste } from './tastes.js';

/**
 * What riders would lose if the apps left, with their own tastes for each option counted, and taxis as they are today.
 * In a market of M, where cars have a share S and taxis a share σ of that, it is −M ln(1 − S + S σ^λ) / αλ. It is divided
 * among the app trips, so markets with none need not be visited.
 */
export function logSum(
  { markets, days }: Sample,
  definition: MarketDefinition,
  tastes: Taste[],
  { lambda, odds }: Nest,
): { figures: Surplus<number>; ledger: SurplusTotals } {
  const ledger = new SurplusTotals(definition);
  for (const market of markets) {
    const today = carShareOf(market);
    const cars = withOdds(today, odds);
    const ofTaxis = (market.taxi?.share ?? 0) / today;
    const lost = -Math.log1p(cars * (ofTaxis ** lambda - 1));
    const gain = lost / (cars * (1 - ofTaxis) * lambda * tastes[market.kind].alpha);
    for (const offer of market.apps)
      if (offer.trips > 0 && !Number.isNaN(gain + offer.price)) ledger.add(market, offer, gain);
  }
  return { figures: ledger.figures(days), ledger };
}
