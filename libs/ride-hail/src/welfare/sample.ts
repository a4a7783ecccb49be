import { percent, plural, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { wholeDays } from '../panel/days.js';
import { MarketCursor, type Markets } from '../panel/markets.js';
import { WeightedMeans } from '../panel/weighted-means.js';
import { systematicSampler } from '../panel/systematic-sample.js';
import { TAXI, type ZoneTable } from '../records.js';
import type { MarketDefinition } from '../market/market-definition.js';
import { lookupOf } from './lookup.js';

/** The markets that welfare is added up over, at most. */
const MARKETS = 300_000;
/** A market's division among services leans on its route and block's, as if that had this many of its riders. */
const PRIOR_RIDERS = 10;
const LARGEST_SHARE = 0.95;
const LEAST_BOROUGH = 0.03;

export interface WelfareTables {
  /** Minutes. */
  transit?: ZoneTable;
  /** Minutes, in a city without apps. */
  taxiWaits?: ZoneTable;
  /** Travellers an hour, by all modes. */
  marketSize?: ZoneTable;
}

export interface Offer {
  service: number;
  trips: number;
  price: number;
  wait: number;
  surge: number;
  /** Of all travellers, as one of this market's riders would find it. */
  share: number;
}

/** What a share of a market's trips would pay, by service. */
export interface Charge {
  share: number;
  fees: number[];
}

/** A market, which stands for `weight` like it. What is not known is NaN. */
export interface SampledMarket {
  weight: number;
  zone: number;
  district: number;
  /** Since the first panel began. */
  hour: number;
  isRush: boolean;
  /** As `MarketCursor` numbers them. */
  kind: number;
  minutes: number;
  transitMinutes: number;
  taxiWait: number;
  hailedWait: number;
  taxi?: Offer;
  apps: Offer[];
  /** Under a table of fees, where any is due. Their shares add up to 1. */
  charges?: Charge[];
  trips: number;
}

export interface Sample {
  markets: SampledMarket[];
  days: number;
  /** By hour since the first panel began, in the core: taxi trips, and the mean wait for a taxi hailed by app. */
  hours: { trips: number; hailedWait: number; isRush: boolean }[];
}

export function sampleOf(all: Markets, tables: WelfareTables, assumedShare: number, notices: Notice[]): Sample {
  const { definition, panels, competitors } = all;
  const { zones, districts, blocks, services } = definition;
  const taxi = services.indexOf(TAXI);
  // Taxis with no waits are in no row of the equation, unless they are its reference, but they are in the market.
  const markets = {
    ...all,
    competitors: { ...competitors, others: [...competitors.others, ...competitors.withoutWaits] },
  };
  const cursor = new MarketCursor(markets);
  const { isWhole, partial } = wholeDays(markets);
  if (partial > 0)
    notices.push(
      warning('partial-days', `Welfare leaves out ${plural(partial, 'day')} on which some company has no records.`),
    );
  const routeOf = (): number => (cursor.zone * districts + cursor.district) * blocks.names.length + cursor.block;
  const hourOf = (): number => 24 * cursor.day + (cursor.hour % 24);

  const usual = new Float64Array(zones.length * districts * blocks.names.length * services.length);
  const hours = Array.from({ length: 168 * panels.length }, (_, hour) => ({
    trips: 0,
    isRush: blocks.isRush[blocks.ofHour[hour % 168]],
  }));
  const [hailed, isSeen] = [new WeightedMeans(hours.length), new Uint8Array(hours.length)];
  let [total, count] = [0, 0];
  cursor.forEach(() => {
    if (!isWhole[cursor.day]) return;
    const [route, hour] = [routeOf(), hourOf()];
    for (let s = 0; s < services.length; s++) usual[route * services.length + s] += cursor.trips[s];
    total += cursor.total;
    count++;
    isSeen[hour] = 1;
    if (!zones[cursor.zone].isCore || !(cursor.trips[taxi] > 0)) return;
    hours[hour].trips += cursor.trips[taxi];
    hailed.add(hour, cursor.panel.hailedWait[cursor.spot], cursor.trips[taxi]);
  });
  const seen = [...isSeen.keys()].filter((hour) => isSeen[hour]);
  const hoursIn = blocks.names.map((_, block) =>
    seen.filter((hour) => blocks.ofHour[hour % 168] === block).map((hour) => hour % 24),
  );

  const transit = tables.transit && lookupOf(tables.transit, definition, '--transit', 'mean', notices);
  const taxiWait = tables.taxiWaits && lookupOf(tables.taxiWaits, definition, '--taxi-waits', 'mean', notices);
  const size = tables.marketSize && lookupOf(tables.marketSize, definition, '--market-sizes', 'sum', notices);
  const blockSizes = new Map<number, number>();
  const weightOf = systematicSampler(total, count, MARKETS);
  const picked: SampledMarket[] = [];
  let overfull = 0;
  cursor.forEach(() => {
    const weight = isWhole[cursor.day] ? weightOf(cursor.total) : 0;
    if (weight === 0) return;
    const { zone, district, block, offered, trips } = cursor;
    const [route, hour] = [routeOf(), cursor.hour % 24];
    const ofRoute = offered.map((s) => usual[route * services.length + s]);
    const ofBlock =
      blockSizes.get(route) ??
      (size ? sum(hoursIn[block].map((one) => size(zone, district, one))) : sum(ofRoute) / (assumedShare || NaN));
    blockSizes.set(route, ofBlock);
    // A table gives usual sizes, and a day's crowds differ. So the cars' share is the route's usual one, and only its
    // division is this market's: by the other riders' choices, since a lone rider's own would be the whole.
    const [cars, others] = [sum(ofRoute), Math.max(0, cursor.total - 1)];
    const mix = offered.map(
      (s, k) => ((others * trips[s]) / cursor.total + (PRIOR_RIDERS * ofRoute[k]) / cars) / (others + PRIOR_RIDERS),
    );
    const carShare = Math.min(LARGEST_SHARE, cars / ofBlock);
    if (cars / ofBlock > LARGEST_SHARE) overfull += (weight * cursor.total) / total;
    const offers = offered.map((service, k) => ({
      service,
      trips: trips[service],
      price: cursor.price(service),
      wait: cursor.wait(service),
      surge: cursor.surge(service),
      share: carShare * mix[k],
    }));
    picked.push({
      weight,
      zone,
      district,
      hour: hourOf(),
      isRush: blocks.isRush[block],
      kind: cursor.kind,
      minutes: cursor.minutes,
      transitMinutes: transit?.(zone, district, hour) ?? NaN,
      taxiWait: taxiWait?.(zone, district, hour) ?? NaN,
      hailedWait: cursor.panel.hailedWait[cursor.spot],
      taxi: offers.find(({ service }) => service === taxi),
      apps: offers.filter(({ service }) => service !== taxi),
      trips: cursor.total,
    });
  });
  const days = new Set(seen.map((hour) => Math.floor(hour / 24))).size;
  if (overfull > 0.05) {
    const remedy = 'Its size is travellers an hour by every mode: check it.';
    notices.push(
      warning(
        'market-too-small',
        `For ${percent(overfull)} of trips, taxis and apps carry nearly all of the market, or more. ${remedy}`,
      ),
    );
  }
  return { markets: picked, days, hours: hours.map((one, hour) => ({ ...one, hailedWait: hailed.at(hour) })) };
}

/** About `target` of the markets, reweighted to stand for all. A quiet borough gets more than its share, to have intervals too, and so does a small charged area. */
export function subsample(sample: Sample, definition: MarketDefinition, target: number): Sample {
  const { boroughs, zones, services, blocks } = definition;
  const tripsIn = (some: SampledMarket[]): number => sum(some.map(({ weight, trips }) => weight * trips));
  const all = tripsIn(sample.markets);
  const strata = boroughs.flatMap((_, borough) =>
    [false, true].map((isCharged) =>
      sample.markets.filter(({ zone, charges }) => zones[zone].borough === borough && Boolean(charges) === isCharged),
    ),
  );
  const markets = strata.flatMap((own) => {
    const weightOf = systematicSampler(tripsIn(own), own.length, target * Math.max(LEAST_BOROUGH, tripsIn(own) / all));
    return own.flatMap((market) => {
      const times = weightOf(market.weight * market.trips);
      return times > 0 ? [{ ...market, weight: times * market.weight }] : [];
    });
  });
  // A rare service or a quiet block needs a market for its own ratios, though one too light to move a total.
  const holds = [
    ...services.map((_, s) => (market: SampledMarket) => riddenIn(market).some(({ service }) => service === s)),
    ...blocks.names.map((_, block) => (market: SampledMarket) => blocks.ofHour[market.hour % 168] === block),
  ];
  for (const has of holds) {
    const isUsable = (market: SampledMarket): boolean => has(market) && carShareOf(market) > 0;
    const found = markets.some(isUsable) ? undefined : sample.markets.find(isUsable);
    if (found) markets.push({ ...found, weight: 1e-9 * found.weight });
  }
  return { ...sample, markets };
}

export const offersIn = ({ taxi, apps }: SampledMarket): Offer[] => (taxi ? [taxi, ...apps] : apps);

export const riddenIn = (market: SampledMarket): Offer[] => offersIn(market).filter(({ trips }) => trips > 0);

/** All the services' share of the market's travellers. */
export function carShareOf({ taxi, apps }: SampledMarket): number {
  let share = taxi?.share ?? 0;
  for (const offer of apps) share += offer.share;
  return share;
}
