import type { ScenarioEffects, ScenarioPart } from '@modeshare/figures';
import { logSumExp, sum } from '@modeshare/numerics';
import type { MarketDefinition } from '../market/market-definition.js';
import { withOdds, type Nest } from './nesting.js';
import { carShareOf, offersIn, type Charge, type Sample, type SampledMarket } from './sample.js';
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

/** Sums over the sample, by some grouping. */
class Totals {
  readonly before: Float64Array;
  readonly after: Float64Array;
  readonly fees: Float64Array;
  readonly surplus: Float64Array;

  constructor(groups: number) {
    [this.before, this.after, this.fees, this.surplus] = [0, 1, 2, 3].map(() => new Float64Array(groups));
  }

  add(group: number, before: number, after: number, fees: number, surplus: number): void {
    this.before[group] += before;
    this.after[group] += after;
    this.fees[group] += fees;
    this.surplus[group] += surplus;
  }

  partOf(group: number, days: number): ScenarioPart<number> {
    return {
      tripsADay: this.before[group] / days,
      tripsChange: this.after[group] / this.before[group] - 1,
      feesADay: this.fees[group] / days,
      surplusADay: this.surplus[group] / days,
    };
  }

  /** Of the groups that have trips. */
  named<T>(names: string[], valueOf: (group: number) => T): Record<string, T> {
    return Object.fromEntries(names.flatMap((name, group) => (this.before[group] > 0 ? [[name, valueOf(group)]] : [])));
  }
}

/**
 * Where the services have shares σ of the cars' S, and their utilities change by Δ, the inclusive value changes by ln D, for
 * D = Σ σ e^Δ. A market of M then gains M ln(1 − S + S D^λ) / αλ, which is divided among its trips by their e^Δ − 1.
 * Drivers' response is not modelled: waits and surge stay as they are, unless the scenario changes them.
 */
export function scenarioEffects(
  { markets, days }: Sample,
  { services, zones, blocks }: MarketDefinition,
  tastes: Taste[],
  { lambda, odds }: Nest,
  scenario: Scenario,
): { figures: ScenarioEffects<number>; zones: ScenarioPart<number>[] } {
  const [byService, byZone, byBlock] = [services, zones, blocks.names].map(({ length }) => new Totals(length));
  const [fees, rises, changes] = [0, 1, 2].map(() => new Float64Array(services.length));
  let [spent, dearer, cheaper] = [0, 0, 0];
  const add = (market: SampledMarket, charge: Charge): void => {
    const { kind, taxi, zone, hour } = market;
    const today = carShareOf(market);
    if (Number.isNaN(today)) return;
    const { alpha, beta } = tastes[kind];
    const cars = withOdds(today, odds);
    const offers = offersIn(market);
    let top = -Infinity;
    for (let k = 0; k < offers.length; k++) {
      const { service, price, surge, share } = offers[k];
      const isApp = offers[k] !== taxi;
      const saved =
        isApp && scenario.surgeCap > 0 && surge > scenario.surgeCap ? price * (1 - scenario.surgeCap / surge) || 0 : 0;
      fees[k] = (isApp ? scenario.fee : scenario.taxiFee) + charge.fees[service];
      rises[k] = fees[k] - saved;
      changes[k] = -alpha * rises[k] - (isApp ? beta * scenario.extraWait : 0);
      if (share > 0) top = Math.max(top, changes[k]);
    }
    // Every e^Δ is taken over the largest, and beside it 1 too, so that nothing overflows.
    let mean = 0;
    for (let k = 0; k < offers.length; k++) {
      changes[k] = offers[k].share > 0 ? Math.exp(changes[k] - top) : 0;
      mean += (offers[k].share / today) * changes[k];
    }
    const ofNest = lambda * (top + Math.log(mean));
    const gained = logSumExp(Math.log1p(-cars), Math.log(cars) + ofNest);
    const scale = top < 0 ? Math.exp(top) : 1;
    const one = top > 0 ? Math.exp(-top) : 1;
    const gap = scale * mean - one;
    const worth = (Math.abs(gap) > 1e-9 ? gained / (gap * cars * lambda) : 1 / one) / alpha;
    const kept = Math.exp(ofNest - gained) / mean;
    for (let k = 0; k < offers.length; k++) {
      const { service, trips, price } = offers[k];
      if (trips === 0) continue;
      const before = market.weight * charge.share * trips;
      const after = before * changes[k] * kept;
      const surplus = before * (scale * changes[k] - one) * worth;
      byService.add(service, before, after, after * fees[k], surplus);
      byZone.add(zone, before, after, after * fees[k], surplus);
      byBlock.add(blocks.ofHour[hour % 168], before, after, after * fees[k], surplus);
      if (!(price > 0)) continue;
      spent += before * price;
      if (rises[k] > 1e-9) dearer += before * rises[k];
      if (rises[k] < -1e-9) cheaper -= before * rises[k];
    }
  };
  const uncharged = [{ share: 1, fees: services.map(() => 0) }];
  for (const market of markets) for (const charge of market.charges ?? uncharged) add(market, charge);

  const totalTripsChange = sum(byService.after) / sum(byService.before) - 1;
  const isOneWay = dearer > 0 !== cheaper > 0 && scenario.extraWait === 0;
  return {
    figures: {
      surplusADay: sum(byService.surplus) / days,
      feesADay: sum(byService.fees) / days,
      tripsChange: byService.named(services, (s) => byService.partOf(s, days).tripsChange),
      totalTripsChange,
      elasticity: isOneWay ? totalTripsChange / ((dearer - cheaper) / spent) : undefined,
      byBlock: byBlock.named(blocks.names, (block) => {
        const { tripsADay, ...changed } = byBlock.partOf(block, days);
        return changed;
      }),
    },
    zones: zones.map((_, zone) => byZone.partOf(zone, days)),
  };
}
