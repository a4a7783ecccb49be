import type { LonLat } from '@modeshare/network';
import { dot, sum } from '@modeshare/numerics';
import type { Fit } from '../fit.js';
import { availabilityOf, type Availability } from '../history/totals.js';
import { densityCoefficients, densityOf, massOf, type Density } from '../space/density.js';
import { geographyOf, type Geography } from '../space/geography.js';
import { walkOddsOf, termValues, walkingTerms, type WalkingTerm } from '../space/walking.js';
import { StockOutPatterns } from './stock-out-patterns.js';

const TOLERANCE = 1e-6;
const MAX_ROUNDS = 200;
/** A station that would need more gets as many trips as its catchment can give. */
const MAX_EXP_DELTA = Math.exp(10);

/** What does not depend on the parameters. */
export interface FixedMarket extends Availability {
  fit: Fit;
  geography: Geography;
  density: Density;
  terms: WalkingTerm[];
  values: Float64Array[];
  windows: number;
}

/** The system at one value of the parameters. A counterfactual is a copy with a field changed. */
export interface Market extends FixedMarket {
  parameters: Float64Array;
  alpha: number[];
  /** exp(h(d)), for each walk. */
  walkOdds: Float64Array;
  /** For each window and source. */
  mass: Float64Array[];
  /** exp(δ), for each station and window. */
  expDelta: Float64Array;
}

/** The grid also covers `beyond`. */
export function fixedMarketOf(fit: Fit, beyond: LonLat[] = []): FixedMarket {
  const geography = geographyOf(fit.city, fit.settings, beyond);
  const availability = availabilityOf(fit.totals);
  const terms = walkingTerms(fit.settings);
  const density = densityOf(geography, availability, fit.hoursADay, fit.settings.steadiness);
  return {
    fit,
    geography,
    density,
    terms,
    values: termValues(geography, terms),
    windows: fit.hoursADay.length,
    ...availability,
  };
}

/** Gives each station and window the δ at which it has its usual use while in stock. `near` is a market to start from. */
export function marketAt(setting: FixedMarket, parameters: Float64Array, near?: Market): Market {
  const { fit, geography, density, terms, values } = setting;
  const alpha = densityCoefficients(density, parameters.subarray(terms.length), fit.market);
  const expDelta = near?.expDelta.slice() ?? fit.usualRates.map(() => 0.05);
  const market = {
    ...setting,
    parameters,
    alpha,
    walkOdds: walkOddsOf(values, parameters),
    mass: massOf(geography, density, alpha),
    expDelta,
  };
  for (const w of openWindows(setting)) {
    let unsettled = new Uint8Array(geography.stations.length).fill(1);
    for (let round = 0; round < MAX_ROUNDS && unsettled.includes(1); round++)
      unsettled = newtonStep(market, w, unsettled);
  }
  return market;
}

/** Moves the δ of the unsettled stations, and says which are then unsettled: those that moved, and their neighbours. */
function newtonStep(market: Market, w: number, unsettled: Uint8Array): Uint8Array<ArrayBuffer> {
  const { fit, geography, windows, expDelta, mass } = market;
  const [use, slope] = [0, 1].map(() => new Float64Array(unsettled.length));
  const wanted = geography.sets.filter(({ stations }) => stations.some((s) => unsettled[s]));
  eachSource(market, w, wanted, (patterns, stations, i) => {
    for (let j = 0; j < stations.length; j++) {
      const share = patterns.shareOf(j);
      use[stations[j]] += mass[w][i] * share;
      slope[stations[j]] += mass[w][i] * share * (1 - share);
    }
  });
  const next = new Uint8Array(unsettled.length);
  use.forEach((trips, s) => {
    if (!unsettled[s] || !(trips > 0)) return;
    const at = s * windows + w;
    const step = Math.max(-2, Math.min((Math.log(fit.usualRates[at] / trips) * trips) / slope[s], 2));
    const before = expDelta[at];
    expDelta[at] = Math.min(before * Math.exp(step), MAX_EXP_DELTA);
    if (Math.abs(expDelta[at] / before - 1) > TOLERANCE)
      for (const one of [s, ...geography.neighbours[s]]) next[one] = 1;
  });
  return next;
}

export type Visit = (
  patterns: StockOutPatterns,
  stations: number[],
  source: number,
  firstWalk: number,
  rides: number,
) => void;

/** Visits each source of some sets, with its choice worked out for every pattern of stock-outs. */
export function eachSource(
  { windows, present, expDelta, walkOdds }: Market,
  w: number,
  sets: Geography['sets'],
  visit: Visit,
): void {
  const patterns = new StockOutPatterns();
  for (const { stations, first, end, firstWalk } of sets) {
    const size = stations.length;
    patterns.weigh(
      stations.map((s) => present[s * windows + w]),
      size,
    );
    for (let i = first, at = firstWalk; i < end; i++, at += size) {
      for (let j = 0; j < size; j++) patterns.odds[j] = expDelta[stations[j] * windows + w] * walkOdds[at + j];
      visit(patterns, stations, i, at, patterns.choose());
    }
  }
}

export function openWindows({ fit: { hoursADay } }: FixedMarket): number[] {
  return [...hoursADay.keys()].filter((w) => hoursADay[w] > 0);
}

/** The whole system's trips a day, for each of several densities. */
export function tripsADay(market: Market, masses: Float64Array[][] = [market.mass]): number[] {
  const rides = new Float64Array(market.geography.sources.length);
  const byWindow = openWindows(market).map((w) => {
    eachSource(market, w, market.geography.sets, (_patterns, _stations, i, _at, chance) => (rides[i] = chance));
    return masses.map((mass) => market.fit.hoursADay[w] * dot(mass[w], rides));
  });
  return masses.map((_, k) => sum(byWindow.map((trips) => trips[k])));
}
