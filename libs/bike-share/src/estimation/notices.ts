import { count, noEffects, note, percent, plural, warning, type Notice } from '@modeshare/diagnostics';
import type { Fit } from '../fit.js';
import { ASSUMPTIONS, type Settings, type System } from '../settings.js';
import type { Density } from '../space/density.js';
import type { WalkingTerm } from '../space/walking.js';
import { REJECTED_BELOW, type IdentifiedFit } from './identification.js';
import type { Relevance } from './relevance.js';

/** Below this F, an instrumented estimate leans towards the uninstrumented one. */
const STRONG_F = 10;
const BORROWED = "Paris's is borrowed (Kabra, Belavina and Girotra 2020).";

/** What was assumed for want of data. `asked` is the market that the settings give. */
export function assumptionNotices(
  { residents, places, districts, weather }: System,
  knowsOrigins: boolean,
  { market, marketShare }: Fit,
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
    market > asked &&
      warning(
        'market-raised',
        `The busiest stations have more trips than a market of ${count(asked)} a day would put near them, so it was raised to ${count(market)}, ` +
          `of which today's trips are ${percent(marketShare)}. In a larger market, fewer riders turn to another station.`,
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
