import { count, noEffects, note, percent, plural, warning, type Notice } from '@modeshare/diagnostics';
import type { Fit } from '../fit.js';
import { ASSUMPTIONS, NESTING_RANGE, type Settings, type System } from '../settings.js';
import type { Density } from '../space/density.js';
import { MAX_DETOUR, OFF_STREET_M } from '../space/footways.js';
import type { WalkingTerm } from '../space/walking.js';
import { REJECTED_BELOW, type IdentifiedFit } from './identification.js';
import { NESTING_BOUNDS } from './nesting.js';
import type { Relevance } from './relevance.js';

/** Below this F, an instrumented estimate leans towards the uninstrumented one. */
const STRONG_F = 10;
const BORROWED = "Paris's is borrowed (Kabra, Belavina and Girotra 2020).";

/** What was assumed for want of data. `asked` is the market that the settings give. */
export function assumptionNotices(
  { residents, places, districts, weather }: System,
  knowsOrigins: boolean,
  { city, market, marketShare, uplift }: Fit,
  asked: number,
): Notice[] {
  return [
    !knowsOrigins &&
      warning(
        'even-density',
        'Nothing says where people are, so would-be trips are taken to be spread evenly around the stations. Give --population or --places, with some within a walk of the stations.',
      ),
    knowsOrigins &&
      !residents &&
      note('no-population', 'No population was given, so residents are taken to be spread evenly.'),
    knowsOrigins &&
      !places &&
      note('no-places', 'No points of interest were given, so trips are taken to start at homes, or anywhere alike.'),
    !districts &&
      note('no-districts', 'No districts were given, so the whole city is one: each window has one effect.'),
    !weather && note('no-weather', 'No weather was given, so use is not adjusted for it.'),
    city.footways !== undefined &&
      city.footways.stationsOff > 0 &&
      warning(
        'stations-off-network',
        `${plural(city.footways.stationsOff, 'station')} lay over ${OFF_STREET_M} m from every street of the network. Walks to those are straight lines.`,
      ),
    city.footways?.detour === MAX_DETOUR &&
      warning(
        'detour-capped',
        `The usual walk along the network is at least ${MAX_DETOUR} times the straight line, and is taken as ${MAX_DETOUR} times. Check that the network has the minor streets, and that they join.`,
      ),
    market > asked &&
      warning(
        'market-raised',
        `The busiest stations have more trips than a market of ${count(asked)} a day would put near them, so it was raised to ${count(market)}, ` +
          `of which today's trips are ${percent(marketShare)}.` +
          (uplift ? '' : ' In a larger market, fewer riders turn to another station.'),
      ),
  ].filter((notice) => notice !== false);
}

export function nestingNotices({ settings, nesting, uplift, covariance }: Fit, hasStockOuts: boolean): Notice[] {
  if (settings.method === 'paper' || settings.given.nesting) return [];
  if (!uplift) {
    const why = hasStockOuts
      ? 'there were too few stock-outs near other stations'
      : 'no station was ever seen out of stock';
    return [
      warning(
        'assumed-nesting',
        `The history cannot tell how readily riders turn to another station: ${why}. ` +
          `The nesting parameter is taken to be ${nesting}, and the ranges run from ${NESTING_RANGE.join(' to ')}.` +
          (hasStockOuts ? ' The share who go to another station therefore has a range, but no interval.' : ''),
      ),
    ];
  }
  const stdError = Math.sqrt(covariance.at(-1)?.at(-1) ?? 0);
  return [
    nesting === NESTING_BOUNDS.lower &&
      warning(
        'nesting-bound',
        'Use rises by more while neighbours are out of stock than their riders could explain, so the nesting parameter is at its bound. Local peaks of demand may be passing for substitution, and too few trips counted as lost.',
      ),
    nesting - 2 * stdError > 1 &&
      warning(
        'nesting-above-one',
        `Fewer riders turn to another station than even a plain logit has: the nesting parameter is ${nesting.toFixed(2)}. The market is probably larger than marketShare says.`,
      ),
  ].filter((notice) => notice !== false);
}

export function noEffectNotices(
  { history, places = [] }: System,
  { form, choiceSet }: Settings,
  { origins }: Density,
  districts: number,
): Notice[] {
  const isAlwaysStocked = history.bikes.every((bikes) => bikes < 0 || bikes > ASSUMPTIONS.stockOutBikes.range[1]);
  // A robustness check reads the distance to rail, however few its stations are.
  const usesPlaces =
    origins.some(({ from }) => typeof from === 'number') || places.some(({ category }) => category === 'rail');
  return noEffects(
    [isAlwaysStocked, ['assume.stockOutBikes'], 'the history shows no station low on bikes'],
    [form !== 'piecewise', ['assume.kinkM'], `a ${form} cost of walking has no kink`],
    [choiceSet === 1, ['assume.topStates'], "with a choice set of 1, no station's use depends on another's stock"],
    [!usesPlaces, ['places'], 'too few of them are within a walk of a station'],
    [!origins.some(({ from }) => from === 'people'), ['population'], 'none of it lives within a walk of a station'],
    [districts === 1, ['districts'], 'all the stations are in one district'],
  );
}

export function identificationNotices(
  terms: WalkingTerm[],
  { fit, doubts }: IdentifiedFit,
  { steadiness }: Settings,
  relevance?: Relevance,
): Notice[] {
  const j = fit.overidentification;
  const ofWalking = [...doubts].filter(([k]) => k < terms.length);
  const ofAvailability = [...doubts].find(([k]) => k >= terms.length)?.[1];
  const f = relevance?.f.statistic ?? Infinity;
  return [
    ...[...new Set(ofWalking.map(([, why]) => why))].map((why) => {
      const names = ofWalking.filter((doubt) => doubt[1] === why).map(([k]) => terms[k].name);
      return warning(
        'borrowed-slope',
        `The cost of walking (${names.join(', ')}) is not identified: ${why}. ${BORROWED}`,
      );
    }),
    ofAvailability !== undefined &&
      warning(
        'borrowed-availability',
        `The long-term effect of availability is not identified: ${ofAvailability}. ${steadiness ? 'It is taken to be 0.' : BORROWED}`,
      ),
    !fit.converged &&
      warning(
        'not-converged',
        'The estimator did not converge, so the shares of the market are not those of the best fit.',
      ),
    j !== undefined &&
      j.pValue < REJECTED_BELOW &&
      warning(
        'overidentification',
        `The over-identification test rejects the model (J = ${count(j.statistic)} on ${plural(j.df, 'degree')} of freedom). ` +
          'It leaves out something about where trips start, and the intervals do not allow for that.',
      ),
    ofAvailability === undefined &&
      f < STRONG_F &&
      warning(
        'weak-instruments',
        `The instruments predict availability only weakly (F = ${count(f)}), so its long-term effect may be biased down.`,
      ),
  ].filter((notice) => notice !== false);
}
