import type { LonLat } from '@modeshare/network';
import { clamp, dot, seededStream, sum } from '@modeshare/numerics';
import type { Fit } from '../fit.js';
import { DRAWS } from '../flows/draws.js';
import { availabilityOf, type Availability } from '../history/totals.js';
import { densityCoefficients, densityOf, massOf, type Density } from '../space/density.js';
import { geographyOf, type Geography } from '../space/geography.js';
import { Nest } from '../space/nest.js';
import { walkOddsOf, termValues, walkingTerms, type WalkingTerm } from '../space/walking.js';
import { StockOutPatterns, type Stocking } from './stock-out-patterns.js';

/** Of δ / λ. With drawn patterns, more precision would be lost in the draws' own error. */
const [TOLERANCE, DRAWN_TOLERANCE] = [1e-6, 2e-3];
const [MAX_ROUNDS, MAX_DRAWN_ROUNDS] = [200, 40];
/** A station that would need more gets as many trips as its catchment can give. */
const MAX_DELTA = 10;
/** The sources of a small system each get more draws, until there are about so many in a window. */
const DRAWS_IN_ALL = 40_000;
const [SKETCHED_SOURCES, SKETCH_GRID_M] = [3000, 150];

/** What does not depend on the parameters. */
export interface FixedMarket extends Availability {
  fit: Fit;
  geography: Geography;
  density: Density;
  terms: WalkingTerm[];
  values: Float64Array[];
  windows: number;
  stocking: Stocking[];
  drawsEach: number;
}

/** What a market is worked out for. */
export type Behaviour = Pick<Fit, 'parameters' | 'nesting'>;

/** The system at one value of the parameters. A counterfactual is a copy with a field changed. */
export interface Market extends FixedMarket, Behaviour {
  nest: Nest;
  alpha: number[];
  /** exp(h(d) / λ), for each walk. */
  walkOdds: Float64Array;
  /** For each window and source. */
  mass: Float64Array[];
  /** exp(δ / λ), for each station and window. */
  expDelta: Float64Array;
}

/** The grid also covers `beyond`. */
export function fixedMarketOf(
  fit: Fit,
  beyond: LonLat[] = [],
  geography = geographyOf(fit.city, fit.settings, beyond),
): FixedMarket {
  const availability = availabilityOf(fit.totals);
  const terms = walkingTerms(fit.settings);
  const windows = fit.hoursADay.length;
  return {
    fit,
    geography,
    density: densityOf(geography, availability, fit.hoursADay, fit.settings.steadiness),
    terms,
    values: termValues(geography, terms),
    windows,
    ...availability,
    stocking: geography.stations.map((_, s) => ({
      present: availability.present.subarray(s * windows, (s + 1) * windows),
      draws: fit.draws?.[s],
    })),
    drawsEach: 2 ** clamp(Math.round(Math.log2(DRAWS_IN_ALL / geography.sources.length)), { lower: 1, upper: 5 }),
  };
}

/** The same market with these availabilities, none of them lower. Each stock-out that was seen is ended by chance. */
export function betterStocked(market: Market, better: Float64Array): Market {
  const { windows, present } = market;
  const random = seededStream(0, 1);
  const stocking = market.stocking.map(({ draws }, s) => ({
    present: better.subarray(s * windows, (s + 1) * windows),
    draws: draws?.map((isIn, k) => {
      const at = s * windows + Math.floor(k / DRAWS);
      return isIn || Number(random() * (1 - present[at]) < better[at] - present[at]);
    }),
  }));
  return { ...market, present: better, stocking };
}

export function marketOf(fit: Fit): Market {
  return marketAt(fixedMarketOf(fit), fit);
}

/**
 * A large market on a coarse grid, which is enough to tell how its figures move. A small one is its own
 * sketch. The grid also covers `beyond`.
 */
export function sketchOf(market: Market, beyond: LonLat[] = []): Market {
  const { fit, geography } = market;
  if (geography.sources.length < SKETCHED_SOURCES || fit.settings.gridM > SKETCH_GRID_M / 2) return market;
  const coarse = fixedMarketOf({ ...fit, settings: { ...fit.settings, gridM: SKETCH_GRID_M } }, beyond);
  return marketAt({ ...coarse, drawsEach: Math.min(coarse.drawsEach, market.drawsEach) }, market, market);
}

/** Gives each station and window the δ at which it has its usual use while in stock. `near` is a market to start from. */
export function marketAt(setting: FixedMarket, { parameters, nesting }: Behaviour, near?: Market): Market {
  const { fit, geography, density, terms, values } = setting;
  const alpha = densityCoefficients(density, parameters.subarray(terms.length), fit.market);
  const market = {
    ...setting,
    parameters,
    nesting,
    nest: near?.nesting === nesting ? near.nest : new Nest(nesting),
    alpha,
    walkOdds: walkOddsOf(geography, values, parameters, nesting),
    mass: massOf(geography, density, alpha),
    expDelta:
      near?.expDelta.map((odds) => odds ** (near.nesting / nesting)) ??
      fit.demand.usualRates.map(() => 0.05 ** (1 / nesting)),
  };
  for (const w of openWindows(setting)) {
    let unsettled = new Uint8Array(geography.stations.length).fill(1);
    for (let round = 0; round < (fit.draws ? MAX_DRAWN_ROUNDS : MAX_ROUNDS) && unsettled.includes(1); round++)
      unsettled = newtonStep(market, w, unsettled);
  }
  return market;
}

/**
 * A station's use while in stock, from the chances that people ride from it and that it is in stock. Both are taken against its use
 * with every station in stock, so that little of the draws' error is left.
 */
export class UseWhileIn {
  readonly ifAllIn: Float64Array;
  private readonly made: Float64Array;
  private readonly offered: Float64Array;

  constructor(length: number) {
    [this.ifAllIn, this.made, this.offered] = [0, 1, 2].map(() => new Float64Array(length));
  }

  add(at: number, ifAllIn: number, made: number, presence: number): void {
    this.ifAllIn[at] += ifAllIn;
    this.made[at] += made;
    this.offered[at] += ifAllIn * presence;
  }

  of(at: number): number {
    return this.offered[at] > 0 ? (this.ifAllIn[at] * this.made[at]) / this.offered[at] : this.ifAllIn[at];
  }
}

/** Moves the δ of the unsettled stations, and says which are then unsettled: those that moved, and their neighbours. */
function newtonStep(market: Market, w: number, unsettled: Uint8Array): Uint8Array<ArrayBuffer> {
  const { fit, geography, windows, expDelta, nest, nesting } = market;
  const mass = market.mass[w];
  const use = new UseWhileIn(unsettled.length);
  const [own, together] = [0, 1].map(() => new Float64Array(unsettled.length));
  const wanted = geography.sets.filter(({ stations }) => stations.some((s) => unsettled[s]));
  eachSource(market, w, wanted, (patterns, stations, i) => {
    const all = patterns.allOdds();
    const rides = nest.rides(all);
    const [perOdds, elasticity] = [(mass[i] * rides) / all, nesting * (1 - rides)];
    const crowding = (1 - elasticity) / all;
    for (let j = 0; j < stations.length; j++) {
      const odds = patterns.odds[j];
      if (odds === 0) continue;
      const s = stations[j];
      const trips = perOdds * odds;
      const share = patterns.shareOf(j);
      use.add(s, trips, mass[i] * share, patterns.presence);
      // A few draws give no steady share of the choice, so that with all in stock stands in for it.
      own[s] += trips * (1 - (fit.draws ? odds * crowding : (share / patterns.presence / rides) * (1 - elasticity)));
      together[s] += trips * elasticity;
    }
  });
  const gaps = own.map((_, s) =>
    unsettled[s] && use.of(s) > 0 ? Math.log(fit.demand.usualRates[s * windows + w] / use.of(s)) : 0,
  );
  // A gap that all stations share needs a longer step, as what each gains from the others is then given back.
  const [sharedGap, sharedStep] = [use.ifAllIn, together].map((slopes) => dot(gaps, use.ifAllIn) / sum(slopes) || 0);
  const next = new Uint8Array(unsettled.length);
  gaps.forEach((gap, s) => {
    if (gap === 0) return;
    const at = s * windows + w;
    const step = ((gap - sharedGap) * use.ifAllIn[s]) / own[s] + sharedStep;
    const before = expDelta[at];
    expDelta[at] = Math.min(
      before * Math.exp(clamp(step, { lower: -2 / nesting, upper: 2 / nesting })),
      Math.exp(MAX_DELTA / nesting),
    );
    if (Math.abs(expDelta[at] / before - 1) > (fit.draws ? DRAWN_TOLERANCE : TOLERANCE))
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

/** Visits each source of some sets that has any station, with its choice worked out for each pattern of stock-outs. */
export function eachSource(
  { windows, stocking, expDelta, walkOdds, nest, drawsEach }: Market,
  w: number,
  sets: Geography['sets'],
  visit: Visit,
): void {
  const patterns = new StockOutPatterns(nest, drawsEach);
  for (const { stations, first, end, firstWalk } of sets) {
    const size = stations.length;
    if (size === 0) continue;
    patterns.weigh(
      stations.map((s) => stocking[s]),
      w,
    );
    const { odds } = patterns;
    for (let i = first, at = firstWalk; i < end; i++, at += size) {
      for (let j = 0; j < size; j++) odds[j] = expDelta[stations[j] * windows + w] * walkOdds[at + j];
      visit(patterns, stations, i, at, patterns.choose(i));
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
