import { assertInput, count } from '@modeshare/diagnostics';
import { fitSpatial, type SpatialModel } from '@modeshare/econometrics';
import type { BacktestComparison, BacktestPlace, ComparedPlace, ForecastErrors } from '@modeshare/figures';
import { distanceM } from '@modeshare/network';
import { joined, mean, quantile, sum } from '@modeshare/numerics';
import { verdictOf } from './verdict.js';

/** With fewer, four coefficients leave nothing to judge them by. With more, the standard errors take many minutes. */
const [LEAST_PLACES, MOST_PLACES] = [10, 3000];
/** By default, this share of all pairs of places lie within the cut-off. */
const PAIRS_WITHIN_CUTOFF = 0.25;
const CUTOFF_MULTIPLES = [0, 0.5, 1, 2];
/** A forecast of less than this share of the cyclists, over all places, is the solver's noise. */
const NEGLIGIBLE = 1e-5;

type Column = (value: (place: ComparedPlace) => number) => Float64Array;

/** `why` says what was left out. */
export function checkPlaces(places: Pick<BacktestPlace, 'before'>[], noun: string, why = ''): void {
  assertInput(
    places.length >= LEAST_PLACES && places.length <= MOST_PLACES,
    `A back-test needs from ${LEAST_PLACES} to ${count(MOST_PLACES)} ${noun}s, and ${count(places.length)} can be compared. ${why}`.trim(),
  );
  assertInput(
    places.some(({ before }) => before > 0),
    `No ${noun} has a cyclist in the earlier year, so there is nothing to forecast from.`,
  );
}

/** A zone's later cyclists are taken at its earlier number of commuters, so that new homes do not pass for a change of mode. */
function withChanges(places: BacktestPlace[]): ComparedPlace[] {
  const changes = places.map(
    ({ before, after, commutersBefore = 1, commutersAfter = 1 }) => (after * commutersBefore) / commutersAfter - before,
  );
  const growth = sum(changes) / sum(places.map(({ before }) => before));
  return places.map((place, k) => ({ ...place, change: changes[k], proportional: growth * place.before }));
}

/** Tests a forecast against what was observed, against growth in proportion to the start, and against the placebo. */
export function compare(
  given: BacktestPlace[],
  noun: string,
  cutoffM?: number,
): { comparison: BacktestComparison; places: ComparedPlace[] } {
  const places = withChanges(given);
  const column: Column = (value) => Float64Array.from(places, value);
  const total = (key: 'before' | 'after' | 'change' | 'forecast' | 'placebo'): number => sum(column((one) => one[key]));
  const moves = (key: 'forecast' | 'placebo'): boolean =>
    sum(column((one) => Math.abs(one[key]))) > NEGLIGIBLE * total('before');
  const growthOf = (change: number): { change: number; growth: number } => ({
    change,
    growth: change / total('before'),
  });

  const apart = places.map(({ place }) => column((other) => distanceM(place, other.place)));
  const cutoff = cutoffM ?? defaultCutoff(apart);
  const space = { distance: (i: number, j: number): number => apart[i][j], cutoff };
  const regression = { ...space, ...regressionOf(column, moves('placebo')) };
  const { constant, start, forecast, placebo } = fitSpatial(regression);
  assertInput(
    forecast && moves('forecast'),
    `The lanes are forecast to change no ${noun}, or all in the same proportion, so the forecast cannot be tested.`,
  );

  const errorsWith = (change: (place: ComparedPlace) => number): Float64Array => {
    const scale = (total('before') + total('change')) / (total('before') + sum(column(change)));
    return column((one) => scale * (one.before + change(one)) - (one.before + one.change));
  };
  const [ofProportional, ofForecast] = [errorsWith(() => 0), errorsWith((one) => one.forecast)];
  const commuters = (key: 'commutersBefore' | 'commutersAfter'): number => sum(column((one) => one[key] ?? 0));
  const figures = {
    compared: places.length,
    observed: {
      before: total('before'),
      after: total('after'),
      ...growthOf(total('change')),
      ...(commuters('commutersBefore') > 0 && {
        shareBefore: total('before') / commuters('commutersBefore'),
        shareAfter: total('after') / commuters('commutersAfter'),
      }),
    },
    forecast: growthOf(total('forecast')),
    placebo: placebo && growthOf(total('placebo')),
    coefficients: { constant, ...(start && { start }), forecast, ...(placebo && { placebo }) },
    cutoffKm: cutoff / 1000,
    byCutoff: CUTOFF_MULTIPLES.map((times) => ({
      cutoffKm: (times * cutoff) / 1000,
      ...(times === 1 ? forecast : fitSpatial({ ...regression, cutoff: times * cutoff }, ['forecast'])['forecast']),
    })),
    errors: {
      proportional: sizeOf(ofProportional),
      forecast: sizeOf(ofForecast),
      placebo: placebo && sizeOf(errorsWith((one) => one.placebo)),
      pValue: equalAccuracy(ofProportional, ofForecast, space),
    },
  };
  return { comparison: { ...figures, ...verdictOf(figures, noun) }, places };
}

/** In shares of commuters, where those are known. A place with more cyclists changes more by chance, and weighs less. */
function regressionOf(column: Column, hasPlacebo: boolean): Pick<SpatialModel, 'outcome' | 'regressors' | 'weights'> {
  const shares = (key: 'before' | 'change' | 'forecast' | 'placebo'): Float64Array =>
    column((place) => place[key] / (place.commutersBefore ?? 1));
  const start = shares('before');
  const usual = mean(start);
  return {
    outcome: shares('change'),
    regressors: {
      constant: column(() => 1),
      start,
      forecast: shares('forecast'),
      ...(hasPlacebo && { placebo: shares('placebo') }),
    },
    weights: start.map((own) => 1 / (own + usual) ** 2),
  };
}

/** To the nearest 100 m. */
function defaultCutoff(apart: Float64Array[]): number {
  return 100 * Math.round(quantile(joined(apart.map((row, i) => row.subarray(0, i))), PAIRS_WITHIN_CUTOFF) / 100);
}

function sizeOf(errors: Float64Array): ForecastErrors {
  return {
    rootMeanSquare: Math.sqrt(mean(errors.map((error) => error ** 2))),
    meanAbsolute: mean(errors.map(Math.abs)),
  };
}

/** The p-value of Diebold and Mariano's (1995) test, over space in place of time. */
function equalAccuracy(
  one: Float64Array,
  other: Float64Array,
  space: Pick<SpatialModel, 'distance' | 'cutoff'>,
): number {
  const outcome = one.map((error, k) => error ** 2 - other[k] ** 2);
  return fitSpatial({ ...space, outcome, regressors: { mean: one.map(() => 1) } })['mean'].pValue;
}
