import { percent, warning, type Notice } from '@modeshare/diagnostics';
import { WEAK_INSTRUMENT_F } from '@modeshare/econometrics';
import type { Nesting } from '@modeshare/figures';
import type { Tastes } from '../demand/estimate.js';
import { carShareOf, type Sample } from './sample.js';

/** What λ is taken to lie in, where the trips do not tell it. */
const STATED = { lower: 0.2, estimate: 0.6, upper: 1 };
/** With a larger standard error, an estimate of λ says little more than that range does. */
const LARGEST_ERROR = 0.2;
/** In standard errors. */
const SURELY = 3;
/** An assumed carShare is varied by these factors on its odds. */
const ODDS = [0.5, 2];

const ABOVE_ONE =
  "Total trips respond to fares and waits more than a nested logit allows: the nesting is above 1. The cars' share of travel may be less than was given, or demand that lasts in a zone may be bringing cars to it.";

/** All the services are one nest, and not riding is outside it. */
export interface Nest {
  lambda: number;
  /** Multiplies the odds of riding, in every market. */
  odds: number;
}

/** A nest, given the response of total trips: its estimate, or a draw. */
export type NestOf = (response: number) => Nest;

export interface Nests {
  source: Nesting['source'];
  central: NestOf;
  /** Those that the intervals must take in. */
  ends: NestOf[];
  /** Those that the ranges take in too, and what they vary. */
  varied: NestOf[];
  over: string[];
  notices: Notice[];
}

export const withOdds = (share: number, odds: number): number => (share * odds) / (1 + share * (odds - 1));

/** λ as it was set; or else from total trips, whose response is λ (1 − the cars' share); or else a stated range. */
export function nestsFor(
  { totalTrips }: Tastes,
  sample: Sample,
  given: { nesting: number; isShareAssumed: boolean; isPaper?: boolean },
): Nests {
  const share = meanCarShare(sample);
  const obstacle = whyNotIdentified(totalTrips, share);
  const source = given.isPaper ? 'plain logit' : given.nesting > 0 ? 'set' : obstacle ? 'stated range' : 'estimated';
  const measured = typeof totalTrips === 'object' ? totalTrips.figures.response : undefined;
  const isAboveOne = measured && measured.estimate - SURELY * measured.stdError > 1 - share;
  // Theory holds λ to 1 at most. Where the trips deny that, it is more likely the cars' share that is wrong.
  const most = isAboveOne ? Infinity : 1;
  const nestOf = (lambda: number | undefined, odds = 1): NestOf => {
    const outside = 1 - withOdds(share, odds);
    // The draws are set about the estimate as it is held, so that one above 1 keeps an interval.
    const excess = Math.max(0, (measured?.estimate ?? 0) / outside - most);
    return (response) => ({ lambda: lambda ?? Math.min(most, response / outside - excess), odds });
  };
  const lambda = { 'plain logit': 1, set: given.nesting, 'stated range': STATED.estimate, estimated: undefined }[
    source
  ];
  const isAssumed = source === 'set' || source === 'stated range';
  const lambdas = isAssumed ? [Math.min(STATED.lower, given.nesting || 1), STATED.upper] : [lambda];
  const varied = (given.isShareAssumed ? ODDS : [1]).flatMap((odds) => lambdas.map((one) => nestOf(one, odds)));
  const over = [
    ...(given.isShareAssumed
      ? [`carShare from ${ODDS.map((odds) => percent(withOdds(share, odds))).join(' to ')}`]
      : []),
    ...(isAssumed ? [`nesting from ${lambdas.join(' to ')}`] : []),
  ];
  const unknown = `How many riders would give up their trip, rather than change service, could not be estimated. ${obstacle} The intervals of the log-sum and the scenario therefore span a nesting from ${STATED.lower} to ${STATED.upper}, and their estimates take ${STATED.estimate}. To set it, give --assume nesting=VALUE.`;
  return {
    source,
    central: nestOf(lambda),
    ends: source === 'stated range' ? lambdas.map((one) => nestOf(one)) : [],
    varied: over.length > 0 ? varied : [],
    over,
    notices: [
      ...(source === 'stated range' ? [warning('nesting-assumed', unknown)] : []),
      ...(source === 'estimated' && isAboveOne ? [warning('nesting-above-one', ABOVE_ONE)] : []),
    ],
  };
}

function meanCarShare({ markets }: Sample): number {
  let [total, trips] = [0, 0];
  for (const market of markets) {
    const share = carShareOf(market);
    if (Number.isNaN(share)) continue;
    total += market.weight * market.trips * share;
    trips += market.weight * market.trips;
  }
  return total / trips;
}

function whyNotIdentified(
  totalTrips: Tastes['totalTrips'] = 'Total trips were not modelled.',
  share: number,
): string | undefined {
  if (typeof totalTrips === 'string') return totalTrips;
  const {
    response: { estimate, stdError },
    firstStageF,
  } = totalTrips.figures;
  if (!(firstStageF >= WEAK_INSTRUMENT_F))
    return `Supply moves fares and waits too little between zones at one time (the first-stage F is ${firstStageF.toPrecision(2)}), and what moves them across the city cannot be told from demand.`;
  if (!(stdError <= LARGEST_ERROR * (1 - share)))
    return `Total trips vary too much for their response to fares and waits to be measured (the standard error would be ${(stdError / (1 - share)).toPrecision(2)}). More days may do it.`;
  return estimate > SURELY * stdError ? undefined : 'Total trips are not seen to rise where fares and waits fall.';
}
