import { assertInput, count, InputError, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { sumByLevel } from '../absorb/terms.js';
import { dot } from '../algebra/vectors.js';
import { errorFactors } from '../inference/clustering.js';
import { chiSquareTail, logGamma } from '../inference/distributions.js';
import type { Fit } from '../inference/estimates.js';
import { predictorsOf } from '../linear/design.js';
import { fitSystem } from '../linear/linear.js';
import { LinearSystem, type LinearModel } from '../linear/system.js';
import { Sample, selectSample } from '../sample/sample.js';
import { poissonMeans, type PoissonMeans } from './irls.js';

/** A variance of this many times the mean makes classical errors a tenth too small. */
const OVERDISPERSED = 1.2;

export interface PoissonModel extends Omit<LinearModel, 'endogenous' | 'instruments' | 'keepSingletons'> {
  /** A part of the log mean whose coefficient is 1, such as the log of an exposure. */
  offset?: Float64Array;
}

export interface PoissonFit extends Fit {
  effects: Record<string, number>;
  iterations: number;
  logLikelihood: number;
  /** Of the model with an intercept and the offset alone. */
  nullLogLikelihood: number;
  mcFaddenR2: number;
  deviance: number;
  /** Pearson's χ² over its degrees of freedom: the variance as a multiple of the mean. */
  dispersion: number;
}

/** Poisson pseudo-maximum likelihood, for any outcome of 0 or more. Errors are robust by default. */
export function fitPoisson(model: PoissonModel): PoissonFit {
  const { sample, means, iterations, converged } = finiteFit(model);
  const outcome = sample.take(model.outcome);
  const weights = weightsOf(model, sample);
  const offset = model.offset && sample.take(model.offset);

  // At the maximum, the working regression has the coefficients and the scores of the likelihood.
  const working = {
    ...model,
    outcome: sample.spread(means.map((mean, i) => Math.log(mean) - (offset?.[i] ?? 0) + outcome[i] / mean - 1)),
    weights: sample.spread(means.map((mean, i) => mean * weights[i])),
  };
  const { ssr, parameters, r2, adjustedR2, withinR2, ...fit } = fitSystem(new LinearSystem(working, 'hetero', sample), {
    isLikelihood: true,
  });

  const exposures = offset?.map(Math.exp) ?? new Float64Array(sample.n).fill(1);
  const rate = dot(outcome, weights) / dot(exposures, weights);
  const ofMeans = (meanOf: (row: number) => number): number =>
    outcome.reduce((total, y, i) => total + weights[i] * ((y > 0 ? y * Math.log(meanOf(i)) : 0) - meanOf(i)), 0);
  const constant = logFactorials(outcome, weights);
  const logLikelihood = ofMeans((i) => means[i]) - constant;
  const nullLogLikelihood = ofMeans((i) => rate * exposures[i]) - constant;
  const left = sample.n - parameters;
  const stopped = `The likelihood had not reached its maximum after ${iterations} iterations.`;
  return {
    ...fit,
    iterations,
    logLikelihood,
    nullLogLikelihood,
    mcFaddenR2: 1 - logLikelihood / nullLogLikelihood,
    deviance: 2 * (ofMeans((i) => outcome[i]) - constant - logLikelihood),
    dispersion: ssr / left,
    notices: [
      ...fit.notices,
      ...(converged ? [] : [warning('not-converged', stopped)]),
      ...(model.errors === 'iid' ? overdispersion(ssr, left) : []),
    ],
  };
}

function weightsOf({ weights }: PoissonModel, sample: Sample): Float64Array {
  return weights ? sample.take(weights) : new Float64Array(sample.n).fill(1);
}

/** The fit to those rows that have one. A row of 0 that the model can predict exactly says nothing of the rest. */
function finiteFit(model: PoissonModel): PoissonMeans & { sample: Sample } {
  const { outcome, regressors = {}, effects = [], offset, weights } = model;
  const negative = outcome.findIndex((value) => value < 0 && value > -Infinity);
  if (negative >= 0) {
    throw new InputError(
      `Observation ${count(negative + 1)} has the outcome ${outcome[negative]}. A Poisson model needs 0 or more.`,
    );
  }
  const excluded = new Uint8Array(outcome.length);
  const emptyLevels: string[] = [];
  let [allZero, separated] = [0, 0];
  for (;;) {
    const sample = selectSample({
      outcome,
      weights,
      excluded,
      columns: [regressors, offset ? { 'the offset': offset } : {}, ...effects.map(({ trends = {} }) => trends)],
      factors: [...effects, ...errorFactors(model.errors)],
      withoutSingletons: effects,
    });
    const counts = sample.take(outcome);
    assertInput(
      counts.some((value) => value > 0),
      'The outcome is 0 in every row that can be used, so there is nothing to estimate.',
    );
    const before = allZero;
    for (const effect of effects) {
      const groups = sample.groups(effect);
      const totals = sumByLevel(groups, counts);
      if (!totals.includes(0)) continue;
      const codes = new Set<number>();
      sample.rows.forEach((row, i) => {
        if (totals[groups.ids[i]] > 0 || excluded[row]) return;
        allZero += excluded[row] = 1;
        codes.add(effect.ids[row]);
      });
      for (const code of codes) emptyLevels.push(`${effect.name} ${effect.labels?.[code] ?? code}`);
    }
    if (allZero > before) continue;

    const fit = poissonMeans({
      ...predictorsOf(model, sample),
      outcome: counts,
      weights: weightsOf(model, sample),
      offset: offset && sample.take(offset),
    });
    for (const i of fit.separated) separated += excluded[sample.rows[i]] = 1;
    if (fit.separated.length > 0) continue;
    const notices = [...sample.notices, ...zeroNotices(allZero, emptyLevels, separated)];
    return { ...fit, sample: sample.withAccount({ allZero, separated }, notices) };
  }
}

function zeroNotices(allZero: number, levels: string[], separated: number): Notice[] {
  const ofLevels = `Left out ${plural(allZero, 'row')} in levels whose outcomes are all 0: ${someOf(levels)}.`;
  const ofRows =
    `Left out ${plural(separated, 'separated row')}: the model predicts their outcome of 0 exactly, as an estimate ` +
    'runs off to infinity. A regressor that does so is not identified by the other rows.';
  return [
    ...(allZero > 0 ? [note('all-zero-levels', ofLevels)] : []),
    ...(separated > 0 ? [warning('separated-rows', ofRows)] : []),
  ];
}

function logFactorials(outcome: Float64Array, weights: Float64Array): number {
  const weightOf = new Map<number, number>();
  outcome.forEach((value, i) => weightOf.set(value, (weightOf.get(value) ?? 0) + weights[i]));
  return [...weightOf].reduce((total, [value, weight]) => total + weight * logGamma(value + 1), 0);
}

function overdispersion(pearson: number, df: number): Notice[] {
  if (pearson < OVERDISPERSED * df || chiSquareTail(pearson, df) > 0.01) return [];
  const message =
    `The counts are overdispersed: their variance is ${count(pearson / df)} times their mean, so classical errors ` +
    'are too small. Use --vcov hetero, or --cluster.';
  return [warning('overdispersion', message)];
}
