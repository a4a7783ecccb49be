import { percent, warning, type Notice } from '@modeshare/diagnostics';
import { confidenceInterval, type Interval } from '@modeshare/econometrics';
import type { BikeShareEffects } from '@modeshare/figures';
import { dot, sum } from '@modeshare/numerics';
import type { Fit } from '../fit.js';
import { massOf, nearbyAvailability } from '../space/density.js';
import { walkOddsOf, termValues } from '../space/walking.js';
import { withIntervals } from './intervals.js';
import { marketAt, fixedMarketOf, tripsADay, type Market } from './market.js';
import { stationResults, type StationResult } from './stations.js';
import { countingVariance, gainedBy, lossesOf, stockValuesOf, substitutionOf } from './stock-outs.js';
import { oddsByDistance, walksOf } from './walks.js';

const MORE = 1.1;
const FEW_TRIPS = 5;
const THIN_SHARE = 0.2;
/** In standard errors: 1% of true models would be further out. */
const DISAGREEMENT = 2.576;

export interface Effects {
  figures: BikeShareEffects<Interval>;
  /** What the history itself shows of `neighbourUplift`. */
  neighbourUpliftSeen?: Interval;
  walkShares: Float64Array;
  odds: ReturnType<typeof oddsByDistance>;
  stations: StationResult[];
  notices: Notice[];
}

/** What more stations and better availability would bring, and what stock-outs cost, with intervals. */
export function effectsOf(fit: Fit): Effects {
  const market = marketAt(fixedMarketOf(fit), fit.parameters);
  const { neighbourCheck: seen, degreesOfFreedom } = fit;
  const figures = withIntervals(market, figuresOf, figuresOf(market));
  const counting = countingVariance(market);
  const counted = ({ estimate, stdError }: Interval): Interval =>
    confidenceInterval(estimate, stdError ** 2 + counting, degreesOfFreedom);
  const check = seen && confidenceInterval(seen.estimate, seen.stdError ** 2, degreesOfFreedom);
  const effects = {
    figures: { ...figures, turnedAwayADay: counted(figures.turnedAwayADay), lostADay: counted(figures.lostADay) },
    neighbourUpliftSeen: check && {
      estimate: Math.expm1(check.estimate),
      stdError: Math.exp(check.estimate) * check.stdError,
      lower: Math.expm1(check.lower),
      upper: Math.expm1(check.upper),
    },
    walkShares: walksOf(market).shares,
    odds: oddsByDistance(market),
    stations: stationResults(market),
  };
  return { ...effects, notices: doubtsAbout(market, effects) };
}

function doubtsAbout(
  market: Market,
  { figures: { neighbourUplift }, neighbourUpliftSeen: seen }: Omit<Effects, 'notices'>,
): Notice[] {
  const { lost } = lossesOf(market, stockValuesOf(market));
  const thin = sum(lost.filter((_, at) => market.fit.totals.inStock.trips[at] < FEW_TRIPS)) / sum(lost);
  const modelled = neighbourUplift.estimate;
  return [
    thin > THIN_SHARE &&
      warning(
        'thin-losses',
        `${percent(thin)} of the lost trips are at a station and window in which fewer than ${FEW_TRIPS} trips were seen in stock. They rest on its use at other hours.`,
      ),
    seen !== undefined &&
      Math.abs(seen.estimate - modelled) > DISAGREEMENT * Math.hypot(seen.stdError, neighbourUplift.stdError) &&
      warning(
        'neighbour-check',
        `While its nearest is out of stock, a station's use changes by ${percent(seen.estimate)} in the history, and by ${percent(modelled)} in the model. ` +
          `${seen.estimate > modelled ? 'More' : 'Fewer'} riders may turn to another station than the model has, as they would with a ${seen.estimate > modelled ? 'higher' : 'lower'} marketShare.`,
      ),
  ].filter((notice) => notice !== false);
}

/** Without intervals. */
export function pointEffectsOf(fit: Fit): BikeShareEffects<number> {
  return figuresOf(marketAt(fixedMarketOf(fit), fit.parameters));
}

function figuresOf(market: Market): BikeShareEffects<number> {
  const { geography, density, terms, parameters, alpha, renting, windows, fit } = market;
  const [today] = tripsADay(market);
  // With 10% more stations over the same city, every walk is shorter by the square root of that.
  const [denser] = tripsADay({
    ...market,
    walkOdds: walkOddsOf(termValues(geography, terms, 1 / Math.sqrt(MORE)), parameters),
  });
  const present = market.present.map((share, at) => Math.min(MORE * share, renting[at]));
  const drawn = massOf(
    geography,
    { ...density, nearby: nearbyAvailability(geography, { present, renting }, windows, fit.settings.steadiness) },
    alpha,
  );
  const [soon, later] = tripsADay({ ...market, present }, [market.mass, drawn]);

  const values = stockValuesOf(market);
  const { turnedAway, lost } = lossesOf(market, values);
  const { meanM, medianM, over300M } = walksOf(market);
  const weights = fit.neighbourCheck?.weights;
  return {
    moreStations: denser / today - 1,
    availabilityShortTerm: soon / today - 1,
    availabilityTotal: later / today - 1,
    availabilityNet: gainedBy(market, values, present) / (fit.market * fit.marketShare) + (later - soon) / today,
    substitution: substitutionOf(market, values),
    turnedAwayADay: sum(turnedAway),
    lostADay: sum(lost),
    meanWalkM: meanM,
    medianWalkM: medianM,
    walksOver300M: over300M,
    neighbourUplift: weights ? Math.expm1(dot(weights, values.uplift) / sum(weights)) : NaN,
  };
}
