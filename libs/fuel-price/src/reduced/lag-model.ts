import { confidenceInterval, fTail, PersistentErrors, type Interval } from '@modeshare/econometrics';
import { dot, mean, quadraticForm, solveInPlace } from '@modeshare/numerics';
import type { ByMonth } from '../prices.js';
import { calendarTerms } from '../calendar-terms.js';
import type { TripIndex } from './trip-index.js';

/** Months. The lags after one of these, up to the next, share a coefficient. */
const STEPS = [0, 1, 2, 3, 6, 12, 24, 36, 48];

export interface LagData {
  index: TripIndex;
  /** Those of the index that may be used. */
  months: number[];
  monthsEach: number;
  /** Of the period that starts in a month. */
  logPrice: ByMonth;
}

/** The change in the log price, so many months ago. */
export type PastChange = (lag: number) => number;

export interface LagModel {
  months: number[];
  persistence: number;
  trend: Interval;
  /** Of the logarithm of trips. `isLate` is for the second half of a model that has two. */
  responseTo(change: PastChange, isLate?: boolean): Interval;
  /** Of Wald's test that the halves respond alike. NaN without halves. */
  pValue: number;
}

/** A regressor: the mean log price over some lags. */
interface Term {
  name: string;
  lags: number[];
  isLate?: boolean;
}

/** Those that have every price that the lags need. */
export function monthsWithLags({ months, monthsEach, logPrice }: LagData, longest: number): number[] {
  const lags = lagsUpTo(longest, monthsEach);
  return months.filter((month) => lags.every((lag) => Number.isFinite(logPrice(month - lag))));
}

/**
 * Log trips on calendar months, a trend, and the log price now and in the months before. With `hasHalves`, the later half has a level of
 * its own, and its own response at once and afterwards. There is no model if the price does not tell all its terms apart.
 */
export function fitLags(data: LagData, longest: number, hasHalves = false): LagModel | undefined {
  const { index, monthsEach, logPrice } = data;
  const months = monthsWithLags(data, longest);
  const middle = months[months.length >> 1];
  const terms = termsOf(lagsUpTo(longest, monthsEach), hasHalves);
  const column = (valueOf: (month: number) => number): Float64Array => Float64Array.from(months, valueOf);
  const prices = terms.map(({ name, lags, isLate }) => [
    name,
    column((month) => (isLate && month < middle ? 0 : mean(lags.map((lag) => logPrice(month - lag))))),
  ]);
  const errors = PersistentErrors.of({
    outcome: column((month) => index.get(month) ?? NaN),
    regressors: {
      ...calendarTerms(months, { hasTrends: true, hasYears: false }),
      ...(hasHalves && { late: column((month) => Number(month >= middle)) }),
      ...Object.fromEntries(prices),
    },
    periods: months.map((month) => Math.round((month - months[0]) / monthsEach)),
  });
  if (!errors) return undefined;
  const { names, coefficients, covariance, degreesOfFreedom } = errors.estimates();
  if (terms.some(({ name }) => !names.includes(name))) return undefined;
  const valuesOf = (some: Term[]): number[] => some.map(({ name }) => coefficients[name].estimate);
  const covarianceOf = (some: Term[]): number[][] =>
    some.map((row) => some.map(({ name }) => covariance[names.indexOf(row.name)][names.indexOf(name)]));
  const late = terms.filter(({ isLate }) => isLate);
  return {
    months,
    persistence: errors.persistence,
    trend: coefficients['trend'],
    responseTo(change, isLate = false) {
      const weights = terms.map((term) => (term.isLate && !isLate ? 0 : mean(term.lags.map(change))));
      const variance = quadraticForm(covarianceOf(terms), weights);
      return confidenceInterval(dot(weights, valuesOf(terms)), variance, degreesOfFreedom);
    },
    pValue: hasHalves ? waldTest(valuesOf(late), covarianceOf(late), degreesOfFreedom) : NaN,
  };
}

function lagsUpTo(longest: number, monthsEach: number): number[] {
  return Array.from({ length: Math.floor(longest / monthsEach) + 1 }, (_, periods) => periods * monthsEach);
}

function termsOf(lags: number[], hasHalves: boolean): Term[] {
  const steps = [...STEPS, Infinity].map((last, k) => ({
    name: `up to lag ${last}`,
    lags: lags.filter((lag) => lag <= last && lag > (STEPS[k - 1] ?? -1)),
  }));
  const late = [
    { name: 'late, at once', lags: [0], isLate: true },
    { name: 'late, afterwards', lags: lags.slice(1), isLate: true },
  ];
  return [...steps, ...(hasHalves ? late : [])].filter((term) => term.lags.length > 0);
}

function waldTest(values: number[], covariance: number[][], df2: number): number {
  const [solved, df1] = [Float64Array.from(values), values.length];
  solveInPlace(Float64Array.from(covariance.flat()), solved, df1);
  return fTail(dot(values, solved) / df1, df1, df2);
}
