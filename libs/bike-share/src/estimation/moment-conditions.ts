import { InputError, plural } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import type { Usage } from '../history/usage.js';
import { instrumentBasis } from './instruments.js';
import { Moments } from './moments.js';
import type { Observation } from './observations.js';

const MIN_STATIONS = 10;
/** With more moments than this for each station, their covariance cannot be estimated from the stations. */
const MOMENTS_PER_STATION = 1 / 4;

/** Each has a value for every observation. */
export interface Instruments {
  always: Float64Array[];
  /** Cut down to their principal components if they are too many. */
  rings: Float64Array[];
}

/** Gives a function that takes the linear parameters out of a column of the observations that count. */
export type PartialOut = (counted: Observation[]) => (column: Float64Array) => Float64Array;

export function checkSampleSize(observations: Observation[]): void {
  const stations = stationsIn(observations);
  if (stations >= MIN_STATIONS) return;
  throw new InputError(
    `Only ${plural(stations, 'station')} had enough use while in stock, and the model needs ${MIN_STATIONS}. ` +
      'Give a longer history, or lower the threshold of a stock-out, as with --assume stockOutBikes=0.',
  );
}

export function momentsOf(
  observations: Observation[],
  { always, rings }: Instruments,
  partialOut: PartialOut,
): Moments {
  const counted = [...observations.keys()].filter((o) => observations[o].counts);
  const clear = partialOut(counted.map((o) => observations[o]));
  const residualOf = (column: Float64Array): Float64Array => {
    const residual = new Float64Array(observations.length);
    clear(Float64Array.from(counted, (o) => column[o])).forEach((value, k) => (residual[counted[k]] = value));
    return residual;
  };
  const most = MOMENTS_PER_STATION * stationsIn(observations);
  const basis = instrumentBasis(always, rings, most, (column) =>
    residualOf(column).map((value, o) => value * observations[o].weight),
  );
  return new Moments(
    basis,
    observations.map(({ station }) => station),
    observations.map(({ counts }) => counts),
    residualOf,
  );
}

/** For each station and window, the bikes an hour that came in the window before, less the station's mean (§B.3). */
export function laggedInflow({ totals: { inStock, outOfStock }, windows }: Usage): Float64Array {
  const hours = inStock.hours.map((some, at) => some + outOfStock.hours[at]);
  const rates = hours.map((seen, at) => seen && (inStock.arrivals[at] + outOfStock.arrivals[at]) / seen);
  return rates.map((_, at) => {
    const first = at - (at % windows);
    const before = first + ((at + windows - 1) % windows);
    const seen = hours.subarray(first, first + windows).filter((some) => some > 0).length;
    return hours[before] && rates[before] - sum(rates.subarray(first, first + windows)) / seen;
  });
}

function stationsIn(observations: Observation[]): number {
  return new Set(observations.filter(({ counts }) => counts).map(({ station }) => station)).size;
}
