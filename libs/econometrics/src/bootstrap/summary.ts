import { count, note, percent, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { quantile, standardDeviation } from '@modeshare/numerics';
import type { Regression } from '../formula/specification.js';
import type { Coefficient } from '../inference/estimates.js';
import { MIN_DRAWS, resampledUnits, type Draw } from './draw.js';

type Spread = Pick<Coefficient, 'stdError' | 'lower' | 'upper'>;

export interface Bootstrap {
  draws: number;
  failed: number;
  resampled: string;
  /** The standard deviation of the draws that did not fail, and their 2.5th and 97.5th percentiles. */
  coefficients: Record<string, Spread>;
  notices: Notice[];
}

/** The share in one tail of the interval. Failed draws tend to be extreme ones, so more could be a whole tail. */
const TAIL = 0.025;

/** With fewer, each end of the interval rests on under five draws. */
const FEW_DRAWS = 200;

/** `names` are the coefficients of the fit to all the rows. */
export function summariseDraws(regression: Regression, names: string[], draws: Draw[]): Bootstrap {
  const good: number[][] = [];
  const problems = new Map<string, number>();
  for (const draw of draws) {
    const problem = problemOf(draw, names.length);
    if (problem) problems.set(problem, (problems.get(problem) ?? 0) + 1);
    else good.push(draw.estimates);
  }
  const spreads = names.map((name, j) => [name, spreadOf(Float64Array.from(good, (estimates) => estimates[j]))]);
  return {
    draws: draws.length,
    failed: draws.length - good.length,
    resampled: resampledUnits(regression),
    coefficients: Object.fromEntries(spreads),
    notices: [...drawNotices(problems, good.length, draws.length), ...weightNotices(regression)],
  };
}

/**
 * A draw cannot identify what all the rows do not, so one with as many coefficients has the same ones. One that lacks a
 * category's reference level loses a coefficient too, as the other levels' dummies then add up to a constant.
 */
function problemOf({ estimates, problem }: Draw, coefficients: number): string {
  if (problem) return problem;
  if (estimates.length !== coefficients) return 'lost a coefficient or a reference level';
  return estimates.every(Number.isFinite) ? '' : 'had no finite estimate';
}

function spreadOf(values: Float64Array): Spread {
  if (values.length < MIN_DRAWS) return { stdError: NaN, lower: NaN, upper: NaN };
  return { stdError: standardDeviation(values), lower: quantile(values, TAIL), upper: quantile(values, 1 - TAIL) };
}

function drawNotices(problems: Map<string, number>, good: number, draws: number): Notice[] {
  const failed = draws - good;
  const reasons = [...problems].sort((a, b) => b[1] - a[1]).map(([problem, times]) => `${count(times)} ${problem}`);
  const leftOut = `Left out ${count(failed)} of ${count(draws)} bootstrap draws (${percent(failed / draws)}): ${someOf(reasons, 3)}.`;
  const remedy = 'Merge rare categories, or absorb them as effects.';
  if (good < MIN_DRAWS) return [warning('failed-draws', `${leftOut} Too few are left for any figure. ${remedy}`)];

  const notices: Notice[] = [];
  if (failed > TAIL * draws) {
    notices.push(warning('failed-draws', `${leftOut} The rest may understate the uncertainty. ${remedy}`));
  } else if (failed > 0) notices.push(note('failed-draws', leftOut));
  if (good < FEW_DRAWS) {
    notices.push(note('few-draws', `A percentile interval from ${good} draws is rough. Use 1,000 or more.`));
  }
  return notices;
}

function weightNotices({ estimator, weights, clusters }: Regression): Notice[] {
  const areFrequencies = estimator === 'probit' || estimator === 'logit' || estimator === 'conditional-logit';
  if (weights === undefined || !areFrequencies || clusters.length > 0) return [];
  const message =
    `The bootstrap keeps together the observations that ${weights} counts in one row. If they are independent, its ` +
    'errors are too large: give each a row of its own.';
  return [warning('frequency-weights', message)];
}
