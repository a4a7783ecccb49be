import { percent } from '@modeshare/diagnostics';
import type { Interval } from '@modeshare/econometrics';
import type { BikeShareEffects, HeadlineFigures } from '@modeshare/figures';
import { mapNumbers, sum } from '@modeshare/numerics';
import { withFittedNesting } from '../estimation/nesting.js';
import { RAISE, ROOMY_DELTA } from '../estimation/start.js';
import type { Fit } from '../fit.js';
import { DEFAULTS, NESTING_RANGE, type Settings, type System } from '../settings.js';
import { surveyOf } from '../survey.js';
import { marketVariants } from '../variants.js';
import { figuresOf } from './effects.js';
import { fixedMarketOf, marketAt, sketchOf, type Behaviour, type Market } from './market.js';

/** What is borrowed from Paris may be this many times as large in another city, or as small. */
const TRANSFER = 1.5;
const WITHHELD = { stdError: NaN, lower: NaN, upper: NaN };

/** The effects under another value of something that is assumed or borrowed. */
export interface Case {
  /** Such as "nesting", and "0.3". */
  assumption: string;
  value: string;
  effects: BikeShareEffects<number>;
}

/** A case that has a row of its own in the report. The slopes and shares are held, and the nesting parameter is fitted again. */
export interface Row extends Case, Pick<Fit, 'market' | 'isRaised'> {
  label: string;
}

/** The same system with another threshold of a stock-out, on a grid no finer than the default. */
export function marketAtThreshold(system: System, fit: Fit, asked: Settings): Market {
  const settings = { ...asked, gridM: Math.max(asked.gridM, DEFAULTS.gridM) };
  const { usage, city, geography, demand, draws, uplift } = surveyOf(system, settings);
  const { totals, trips } = usage;
  const other = {
    ...fit,
    city,
    settings,
    totals,
    demand,
    draws,
    uplift: fit.uplift && uplift,
    market: trips.aDay / fit.marketShare,
  };
  const fixed = fixedMarketOf(other, [], geography);
  // Availability has a share only where some station is ever out of stock.
  const [at, added] = [
    fixed.terms.length + 1,
    fixed.terms.length + fixed.density.origins.length - fit.parameters.length,
  ];
  const parameters = [...fit.parameters];
  if (added > 0) parameters.splice(at, 0, 0);
  if (added < 0) parameters[at - 1] += parameters.splice(at, 1)[0];
  const borrowed = fit.borrowed.filter((k) => added === 0 || k < fixed.terms.length);
  return refitted(
    marketAt({ ...fixed, fit: { ...other, borrowed } }, { ...fit, parameters: Float64Array.from(parameters) }),
  );
}

/** Other sizes of the market, unless `withMarkets` is off; and other values of what is borrowed or assumed. `own` are the market's effects as it is. */
export function casesOf(
  market: Market,
  own: Case['effects'],
  { withMarkets = true } = {},
): { markets: Row[]; borrowed: Case[] } {
  const sketch = sketchOf(market);
  const today = sketch === market ? market : refitted(sketch);
  const sketched = today === market ? own : figuresOf(today);
  const scaled = <Some extends Case>(one: Some): Some => ({
    ...one,
    effects: mapNumbers(own, [sketched, one.effects], (value, [before, after]) => value + after - before),
  });
  return { markets: withMarkets ? marketCases(today).map(scaled) : [], borrowed: borrowedCases(today).map(scaled) };
}

function marketCases(today: Market): Row[] {
  const { fit } = today;
  const trips = fit.market * fit.marketShare;
  const isCramped = ({ expDelta, nesting }: Market): boolean =>
    expDelta.some((odds) => nesting * Math.log(odds) >= ROOMY_DELTA);
  return marketVariants(fit).map(({ label, settings }) => {
    const sized = (size: number): Market =>
      marketAt({ ...today, fit: { ...fit, market: size, marketShare: trips / size } }, today, today);
    const asked = trips / settings.marketShare;
    let market = sized(asked);
    while (market.fit.market * RAISE < fit.market && isCramped(market)) market = sized(market.fit.market * RAISE);
    const { market: size } = market.fit;
    return {
      assumption: 'marketShare',
      value: percent(trips / size),
      effects: figuresOf(refitted(market)),
      label,
      market: size,
      isRaised: size > asked,
    };
  });
}

/** Paris's slopes, Paris's share for availability, and a nesting parameter that the history could not tell: each in turn, where it is used. */
function borrowedCases(today: Market): Case[] {
  const { fit, terms, parameters, nesting } = today;
  const at = (assumption: string, value: string, change: Partial<Behaviour>, finish = refitted): Case => ({
    assumption,
    value,
    effects: figuresOf(finish(marketAt(today, { parameters, nesting, ...change }, today))),
  });
  const slopes = fit.borrowed.filter((k) => k < terms.length);
  const share = fit.borrowed.find((k) => k >= terms.length && parameters[k] > 0);
  const times = (factor: number): string => `${percent(Number(factor.toFixed(2)))} of Paris's`;
  const withShare = (k: number, factor: number): Float64Array => {
    const others = (1 - factor * parameters[k]) / (sum(parameters.subarray(terms.length)) - parameters[k]);
    return parameters.map((value, j) => (j < terms.length ? 1 : j === k ? factor : others) * value);
  };
  const isAssumed = !fit.uplift && !fit.settings.given.nesting && fit.settings.method !== 'paper';
  const factors = [1 / TRANSFER, TRANSFER];
  return [
    ...(slopes.length > 0 ? factors : []).map((factor) =>
      at('the borrowed cost of walking', times(factor), {
        parameters: parameters.map((value, k) => (slopes.includes(k) ? factor : 1) * value),
      }),
    ),
    // This share hardly moves the uplift, so the nesting parameter stays.
    ...(share === undefined
      ? []
      : factors.map((factor) =>
          at(
            'the borrowed pull of availability',
            times(factor),
            { parameters: withShare(share, factor) },
            (market) => market,
          ),
        )),
    ...(isAssumed ? NESTING_RANGE : []).map((value) => at('nesting', String(value), { nesting: value })),
  ];
}

function refitted(market: Market): Market {
  return market.fit.uplift ? withFittedNesting(market, market.fit.uplift) : market;
}

export function hasFigures({ effects }: Case): boolean {
  return [effects.moreStations, effects.lostADay].every(Number.isFinite);
}

/** From the lowest interval to the highest. A case's interval is taken to be as wide, for its size, as the study's own. */
export function withRanges(own: BikeShareEffects<Interval>, tried: Case[]): BikeShareEffects<HeadlineFigures> {
  const cases = tried.filter(hasFigures);
  if (cases.length === 0) return own;
  const over = [...new Set(cases.map(({ assumption }) => assumption))].map((assumption) => {
    const values = new Set(cases.filter((one) => one.assumption === assumption).map(({ value }) => value));
    return `${assumption}: ${[...values].join(' or ')}`;
  });
  const estimates = mapNumbers(
    cases[0].effects,
    cases.map(({ effects }) => effects),
    (_, all) => all.filter(Number.isFinite),
  );
  const ranged = (name: keyof typeof own): HeadlineFigures => {
    const { estimate, lower, upper } = own[name];
    const bounds = estimates[name].flatMap((other) =>
      [lower, upper].map(
        (bound) => other + (bound - estimate) * (name !== 'substitution' && estimate > 0 ? other / estimate : 1),
      ),
    );
    return Number.isFinite(estimate)
      ? { ...own[name], range: { lower: Math.min(lower, ...bounds), upper: Math.max(upper, ...bounds), over } }
      : own[name];
  };
  // The nesting parameter all but sets the share who go to another station, so an interval that holds it fixed would not cover.
  const isNestingAssumed = cases.some(({ assumption }) => assumption === 'nesting');
  return {
    ...own,
    moreStations: ranged('moreStations'),
    availabilityShortTerm: ranged('availabilityShortTerm'),
    availabilityTotal: ranged('availabilityTotal'),
    availabilityNet: ranged('availabilityNet'),
    substitution: { ...asShare(ranged('substitution')), ...(isNestingAssumed && WITHHELD) },
    turnedAwayADay: ranged('turnedAwayADay'),
    lostADay: ranged('lostADay'),
    meanWalkM: ranged('meanWalkM'),
    medianWalkM: ranged('medianWalkM'),
    walksOver300M: asShare(ranged('walksOver300M')),
  };
}

function asShare({ range, ...figures }: HeadlineFigures): HeadlineFigures {
  const held = ({ lower, upper }: Pick<Interval, 'lower' | 'upper'>): Pick<Interval, 'lower' | 'upper'> => ({
    lower: Math.max(lower, 0),
    upper: Math.min(upper, 1),
  });
  return { ...figures, ...held(figures), ...(range && { range: { ...range, ...held(range) } }) };
}
