import type { ScenarioEffects, Surplus } from '@modeshare/figures';
import type { MarketDefinition } from '../market/market-definition.js';
import { SurplusTotals } from './surplus-totals.js';
import type { Sample } from './sample.js';
import type { Taste } from './tastes.js';

/** A change to today's offers. A 0 changes nothing. */
export interface Scenario {
  /** Money on each app trip, and on each taxi trip. */
  fee: number;
  taxiFee: number;
  surgeCap: number;
  /** Minutes on each app trip. */
  extraWait: number;
}

/**
 * A market of M whose log-sum changes by ln(1 + u) gains M ln(1 + u) / α, where u = Σ share × (e^Δδ − 1). That is
 * Σ trips × (e^Δδ − 1) / α, times this. So markets with no trips need not be visited.
 */
const bend = (u: number): number => (u === 0 ? 1 : Math.log1p(u) / u);

/** In utility. Its exponential leaves room to multiply by trips and fees. */
const LARGEST_CHANGE = 300;

/** What riders would lose if the apps left, with their own tastes for each option counted, and taxis as they are today. */
export function logSum(
  { markets, days }: Sample,
  definition: MarketDefinition,
  tastes: Taste[],
): { figures: Surplus<number>; ledger: SurplusTotals } {
  const ledger = new SurplusTotals(definition);
  for (const market of markets) {
    let share = 0;
    for (const offer of market.apps) share += offer.share;
    const gain = bend(-share) / tastes[market.kind].alpha;
    for (const offer of market.apps)
      if (offer.trips > 0 && !Number.isNaN(gain + offer.price)) ledger.add(market, offer, gain);
  }
  return { figures: ledger.figures(days), ledger };
}

/** Drivers' response is not modelled: waits and surge stay as they are, unless the scenario changes them. */
export function scenarioEffects(
  { markets, days }: Sample,
  { services }: MarketDefinition,
  tastes: Taste[],
  scenario: Scenario,
): ScenarioEffects<number> {
  const [before, after] = [new Float64Array(services.length), new Float64Array(services.length)];
  let [surplus, fees] = [0, 0];
  for (const { kind, weight, taxi, apps } of markets) {
    const { alpha, beta } = tastes[kind];
    const offers = taxi ? [taxi, ...apps] : apps;
    const changes = offers.map((offer) => {
      if (offer === taxi) return -alpha * scenario.taxiFee;
      const saved =
        scenario.surgeCap > 0 && offer.surge > scenario.surgeCap
          ? offer.price * (1 - scenario.surgeCap / offer.surge) || 0
          : 0;
      return -alpha * (scenario.fee - saved) - beta * scenario.extraWait;
    });
    // What would overflow is taken off every utility, and added to the log-sum as it is. By then nobody stays outside.
    const excess = Math.max(0, ...changes.map((change, k) => (offers[k].share > 0 ? change - LARGEST_CHANGE : 0)));
    const factors = changes.map((change) => Math.exp(Math.min(change - excess, LARGEST_CHANGE)));
    const u = offers.reduce((total, { share }, k) => total + share * (factors[k] - 1), 0);
    if (Number.isNaN(u)) continue;
    offers.forEach((offer, k) => {
      const trips = weight * offer.trips;
      before[offer.service] += trips;
      after[offer.service] += (trips * factors[k]) / (1 + u);
      fees += ((offer === taxi ? scenario.taxiFee : scenario.fee) * trips * factors[k]) / (1 + u);
      surplus += (trips * (factors[k] - 1) * (excess > 0 ? bend(u) + excess / u : bend(u))) / alpha;
    });
  }
  const changes = services.flatMap((name, s) => (before[s] > 0 ? [[name, after[s] / before[s] - 1]] : []));
  return { surplusADay: surplus / days, feesADay: fees / days, tripsChange: Object.fromEntries(changes) };
}
