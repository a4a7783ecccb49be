import { percent, warning, type Notice } from '@modeshare/diagnostics';
import { confidenceInterval, type Interval } from '@modeshare/econometrics';
import type { BikeShareEffects } from '@modeshare/figures';
import { dot, sum } from '@modeshare/numerics';
import type { Fit } from '../fit.js';
import { massOf, nearbyAvailability } from '../space/density.js';
import { walkOddsOf, termValues } from '../space/walking.js';
import { withIntervals } from './intervals.js';
import { betterStocked, marketOf, sketchOf, tripsADay, type Market } from './market.js';
import { stationResults, type StationResult } from './stations.js';
import { stockValuesOf, type StockValues } from './stock-outs.js';
import { nearestUpliftOf } from './uplift.js';
import { oddsByDistance, walksOf } from './walks.js';

const MORE = 1.1;
const FEW_TRIPS = 5;
const THIN_SHARE = 0.2;
/** In standard errors: 1% of true models would be further out. */
const DISAGREEMENT = 2.576;

export interface Effects {
  figures: BikeShareEffects<Interval>;
  /** The same without their intervals. */
  estimates: BikeShareEffects<number>;
  /** What the history itself shows of `neighbourUplift`. */
  neighbourUpliftSeen?: Interval;
  walkShares: Float64Array;
  odds: ReturnType<typeof oddsByDistance>;
  stations: StationResult[];
  values: StockValues;
  market: Market;
  notices: Notice[];
}

/** What more stations and better availability would bring, and what stock-outs cost, with intervals. */
export function effectsOf(fit: Fit): Effects {
  const market = marketOf(fit);
  const values = stockValuesOf(market);
  const { neighbourCheck: seen, degreesOfFreedom } = fit;
  const estimates = figuresOf(market);
  const sketch = fit.draws ? sketchOf(market) : market;
  const figures = withIntervals(estimates, sketch, figuresOf, sketch === market ? estimates : figuresOf(sketch));
  const counted = ({ estimate, stdError }: Interval, shares: Float64Array): Interval => {
    const counting = fit.demand.variance.map((variance, at) => (fit.draws ? shares[at] ** 2 : 1) * variance);
    return confidenceInterval(estimate, stdError ** 2 + sum(counting), degreesOfFreedom);
  };
  // To first order, better availability saves its share of each station's lost trips.
  const saved = endedShares(market).ended.map(
    (share, at) => (share * values.lost[at]) / (fit.market * fit.marketShare),
  );
  const check = seen && confidenceInterval(seen.estimate, seen.stdError ** 2, degreesOfFreedom);
  const effects = {
    figures: {
      ...figures,
      ...(fit.draws && {
        availabilityShortTerm: counted(figures.availabilityShortTerm, saved),
        availabilityTotal: counted(figures.availabilityTotal, saved),
        availabilityNet: counted(figures.availabilityNet, saved),
      }),
      turnedAwayADay: counted(figures.turnedAwayADay, values.wanted),
      lostADay: counted(figures.lostADay, values.lost),
    },
    neighbourUpliftSeen: check && {
      estimate: Math.expm1(check.estimate),
      stdError: Math.exp(check.estimate) * check.stdError,
      lower: Math.expm1(check.lower),
      upper: Math.expm1(check.upper),
    },
    walkShares: walksOf(market).shares,
    odds: oddsByDistance(market),
    stations: stationResults(market, values),
    estimates,
    values,
    market,
  };
  return { ...effects, notices: doubtsAbout(effects) };
}

function doubtsAbout({
  market,
  figures: { neighbourUplift },
  neighbourUpliftSeen: seen,
  values,
}: Omit<Effects, 'notices'>): Notice[] {
  const lost = market.fit.demand.missed.map((trips, at) => trips * values.lost[at]);
  const thin = sum(lost.filter((_, at) => market.fit.totals.inStock.trips[at] < FEW_TRIPS)) / sum(lost);
  const modelled = neighbourUplift.estimate;
  return [
    thin > THIN_SHARE &&
      warning(
        'thin-losses',
        `${percent(thin)} of the lost trips are at a station and window in which fewer than ${FEW_TRIPS} trips were seen in stock. They rest on its use at other hours.`,
      ),
    seen !== undefined &&
      !market.fit.uplift &&
      Math.abs(seen.estimate - modelled) > DISAGREEMENT * Math.hypot(seen.stdError, neighbourUplift.stdError) &&
      warning(
        'neighbour-check',
        `While its nearest is out of stock, a station's use changes by ${percent(seen.estimate)} in the history, and by ${percent(modelled)} in the model. ` +
          `${seen.estimate > modelled ? 'More' : 'Fewer'} riders may turn to another station than the model has, as they would with a ${seen.estimate > modelled ? 'lower' : 'higher'} nesting parameter.`,
      ),
  ].filter((notice) => notice !== false);
}

/** Without intervals. */
export function pointEffectsOf(fit: Fit): BikeShareEffects<number> {
  return figuresOf(marketOf(fit));
}

export function figuresOf(market: Market): BikeShareEffects<number> {
  const { geography, terms, parameters, nesting, fit } = market;
  const { whileOut, missed } = fit.demand;
  const [today] = tripsADay(market);
  // With 10% more stations over the same city, every walk is shorter by the square root of that.
  const [denser] = tripsADay({
    ...market,
    walkOdds: walkOddsOf(geography, termValues(geography, terms, 1 / Math.sqrt(MORE)), parameters, nesting),
  });
  const values = stockValuesOf(market);
  const { meanM, medianM, over300M } = walksOf(market);
  return {
    moreStations: denser / today - 1,
    ...availabilityEffects(market, values, today),
    substitution: 1 - dot(whileOut, values.lost) / dot(whileOut, values.wanted),
    turnedAwayADay: dot(missed, values.wanted),
    lostADay: dot(missed, values.lost),
    meanWalkM: meanM,
    medianWalkM: medianM,
    walksOver300M: over300M,
    neighbourUplift: nearestUpliftOf(market),
  };
}

/** With 10% more availability: the shares of the time in stock, and of today's stock-outs that are ended. */
function endedShares({ present: today, renting }: Market): Record<'present' | 'ended', Float64Array> {
  const present = today.map((share, at) => Math.min(MORE * share, renting[at]));
  return { present, ended: present.map((share, at) => (share - today[at]) / (renting[at] - today[at]) || 0) };
}

function availabilityEffects(
  market: Market,
  values: StockValues,
  today: number,
): Pick<BikeShareEffects<number>, 'availabilityShortTerm' | 'availabilityTotal' | 'availabilityNet'> {
  const { geography, density, alpha, renting, windows, fit } = market;
  const { whileOut, missed } = fit.demand;
  const { present, ended } = endedShares(market);
  const better = betterStocked(market, present);
  const nearby = nearbyAvailability(geography, { present, renting }, windows, fit.settings.steadiness);
  const [soon, later] = tripsADay(better, [market.mass, massOf(geography, { ...density, nearby }, alpha)]);
  const made = fit.market * fit.marketShare;
  if (!fit.draws) {
    const net =
      dot(
        missed,
        values.net.map((share, at) => share * ended[at]),
      ) /
        made +
      (later - soon) / today;
    // The paper's effects spread a window's use evenly over it, though stations are out when they are busiest.
    return {
      availabilityShortTerm: soon / today - 1,
      availabilityTotal: later / today - 1,
      availabilityNet: Math.min(net, later / today - 1),
    };
  }
  // The gain is the fall in the trips lost. Both figures weigh each station alike, so the part cannot exceed the whole.
  const stillLost = stockValuesOf(better);
  const saved = ended.map((share, at) => {
    const left = ((1 - share) * values.wanted[at] * stillLost.lost[at]) / stillLost.wanted[at];
    return (values.lost[at] - left) / made;
  });
  const [gross, net] = [whileOut, missed].map((trips) => dot(trips, saved));
  const drawn = (1 + gross) * (later / soon - 1);
  return { availabilityShortTerm: gross, availabilityTotal: gross + drawn, availabilityNet: net + drawn };
}
