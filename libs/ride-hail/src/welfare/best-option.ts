import type { BestOption } from '@modeshare/figures';
import { mapNumbers, sum } from '@modeshare/numerics';
import type { MarketDefinition } from '../market/market-definition.js';
import { SurplusTotals } from './surplus-totals.js';
import type { Offer, Sample, SampledMarket } from './sample.js';
import type { Taste } from './tastes.js';
import type { WaitRelation } from './taxi-wait.js';

const LEAST_MARKETS = 500;

/** A market with all that the counterfactual needs. `threshold` is the comfort at which its riders would take a taxi. */
interface Known {
  market: SampledMarket;
  taxi: Offer;
  wait: number;
  taste: Taste;
  threshold: number;
}

/**
 * Lam and Liu (2017), §7: each app trip against the better of a taxi and transit, by mean utility. `waitKey` is the
 * wait for a taxi once the apps have gone.
 */
export function bestOption(
  sample: Sample,
  definition: MarketDefinition,
  tastes: Taste[],
  waitKey: 'taxiWait' | 'hailedWait',
  relation?: WaitRelation,
): { figures: BestOption<number>; ledger: SurplusTotals } {
  const known: Known[] = [];
  for (const market of sample.markets) {
    const { taxi, minutes, transitMinutes } = market;
    const [taste, wait] = [tastes[market.kind], market[waitKey]];
    const threshold = (taste.alpha * (taxi?.price ?? NaN) - taste.beta * (transitMinutes - wait - minutes)) / minutes;
    if (taxi && Number.isFinite(threshold)) known.push({ market, taxi, wait, taste, threshold });
  }
  const [rush, other] = [true, false].map((isRush) =>
    leastComfort(known.filter(({ market }) => market.isRush === isRush)),
  );
  const comfortIn = ({ isRush }: SampledMarket): number => (isRush ? rush : other);
  const takesTaxi = ({ market, threshold }: Known): boolean => comfortIn(market) >= threshold;

  const ledger = new SurplusTotals(definition);
  const channels = { time: 0, price: 0, luxury: 0, capacity: 0, comfort: 0 };
  let [noGain, toTaxi] = [0, 0];
  for (const one of known) {
    const { market, taxi, wait, taste } = one;
    const { alpha, beta } = taste;
    const byTaxi = takesTaxi(one);
    for (const offer of market.apps) {
      if (offer.trips === 0 || Number.isNaN(offer.price + offer.wait)) continue;
      const time = (beta / alpha) * ((byTaxi ? wait : market.transitMinutes - market.minutes) - offer.wait);
      const price = (byTaxi ? taxi.price : 0) - offer.price;
      const luxury = definition.isLuxury[offer.service] ? (taste.luxury * market.minutes) / alpha : 0;
      const capacity = definition.isLarge[offer.service] ? (taste.capacity * market.minutes) / alpha : 0;
      const comfort = byTaxi ? 0 : (comfortIn(market) * market.minutes) / alpha;
      const gain = time + price + luxury + capacity + comfort;
      const trips = market.weight * offer.trips;
      ledger.add(market, offer, Math.max(0, gain));
      if (byTaxi) toTaxi += trips;
      if (gain <= 0) {
        noGain += trips;
        continue;
      }
      channels.time += trips * time;
      channels.price += trips * price;
      channels.luxury += trips * luxury;
      channels.capacity += trips * capacity;
      channels.comfort += trips * comfort;
    }
  }
  const { trips } = ledger;
  const figures = {
    ...ledger.figures(sample.days),
    channels: mapNumbers(channels, [], (total) => total / trips),
    comfort: { rush, other },
    noGainShare: noGain / trips,
    toTaxiShare: toTaxi / trips,
    ...(relation && { taxiRidersPerFare: taxiRidersGain(known, takesTaxi, sample, definition, relation) }),
  };
  return { figures, ledger };
}

/** The least φ, from 0 up, at which taxis would carry as many without the apps as they do today. */
function leastComfort(known: Known[]): number {
  let short = sum(known.map(({ market, taxi }) => market.weight * taxi.trips));
  const reached = known
    .sort((a, b) => a.threshold - b.threshold)
    .find(({ market }) => (short -= market.weight * market.trips) <= 0);
  return Math.max(0, reached?.threshold ?? 0);
}

/** Equation 16: the wait that today's taxi riders are spared, for those who would still take a taxi, over their fares. */
function taxiRidersGain(
  known: Known[],
  takesTaxi: (one: Known) => boolean,
  { hours, markets }: Sample,
  { zones }: MarketDefinition,
  relation: WaitRelation,
): number {
  const core = known.filter(({ market }) => zones[market.zone].isCore);
  // A few sampled markets in an hour would be multiplied by their own noise. Hours of the week, or of the day, then share a rise.
  const period =
    [hours.length, 168].find(
      (groups) => markets.every(({ weight }) => weight === 1) || core.length >= LEAST_MARKETS * groups,
    ) ?? 24;
  const [today, without] = [new Float64Array(period), new Float64Array(period)];
  for (const one of core) {
    today[one.market.hour % period] += one.market.weight * one.taxi.trips;
    if (takesTaxi(one)) without[one.market.hour % period] += one.market.weight * one.market.trips;
  }
  const longer = hours.map(({ trips, isRush }, hour) => {
    const above = (count: number): number => Math.max(relation.capacity, count);
    const rise = today[hour % period] > 0 ? without[hour % period] / today[hour % period] : 1;
    return ((isRush ? relation.rush : relation.other) * (above(trips * rise) - above(trips))) / 1000;
  });
  const gain = sum(
    core
      .filter(takesTaxi)
      .map(({ market, taxi, taste }) => (market.weight * taxi.trips * longer[market.hour] * taste.beta) / taste.alpha),
  );
  return gain / sum(known.map(({ market, taxi }) => market.weight * taxi.trips * taxi.price));
}
