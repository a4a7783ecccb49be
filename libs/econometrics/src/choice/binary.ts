import { assertInput, count, InputError } from '@modeshare/diagnostics';
import { logistic, logSumExp, sum } from '@modeshare/numerics';
import { newBlock, IncrementalQr } from '../algebra/qr.js';
import { addScaled, dot, multiply, range } from '../algebra/vectors.js';
import { clusterFactors, clusteringOf, type StandardErrors } from '../inference/clustering.js';
import { logNormalDensity, logNormalTail } from '../inference/distributions.js';
import { Scores } from '../inference/sandwich.js';
import { CollinearityFilter } from '../linear/collinearity.js';
import { Design, INTERCEPT, variablesOf, type DesignColumn } from '../linear/design.js';
import { selectSample, type Columns } from '../sample/sample.js';
import { likelihoodFit, maximiseByNewton, type Likelihood, type LikelihoodFit, type NewtonOptions } from './newton.js';

export interface BinaryModel {
  link: 'probit' | 'logit';
  /** 0 or 1. */
  outcome: Float64Array;
  regressors?: Columns;
  intercept?: boolean;
  /** Each row's log-likelihood counts this many times. */
  weights?: Float64Array;
  errors?: StandardErrors;
}

export interface BinaryOptions extends NewtonOptions {
  /** For the standard errors. The default is `expected`, as in R's glm. They differ only for the probit. */
  information?: Information;
}

export interface BinaryFit extends LikelihoodFit {
  /** The mean slope of the probability in each column, taken as continuous and apart from the others. */
  marginalEffects: Record<string, number>;
  /** One for each row given, NaN where it was dropped. */
  probabilities: Float64Array;
}

type Information = 'expected' | 'observed';

/** Of the utility u of the choice that was made. */
interface Link {
  logProbability(u: number): number;
  slope(u: number, logProbability: number): number;
  curvature(u: number, slope: number): number;
}

export const LINKS: Record<BinaryModel['link'], Link> = {
  probit: {
    logProbability: (u) => logNormalTail(-u),
    slope: (u, logProbability) => Math.exp(logNormalDensity(u) - logProbability),
    curvature: (u, slope) => Math.max(0, slope * (slope + u)),
  },
  logit: {
    logProbability: (u) => -logSumExp(0, -u),
    slope: (u) => logistic(-u),
    curvature: (u, slope) => slope * logistic(u),
  },
};

/** Probit or logit. The null model has only an intercept. */
export function fitBinary(model: BinaryModel, options: BinaryOptions = {}): BinaryFit {
  const { outcome, regressors = {}, errors = 'iid' } = model;
  const odd = outcome.findIndex((value) => Number.isFinite(value) && value !== 0 && value !== 1);
  if (odd >= 0) {
    throw new InputError(
      `A ${model.link} needs an outcome of 0 or 1, but observation ${count(odd + 1)} has ${outcome[odd]}.`,
    );
  }
  const sample = selectSample({
    outcome,
    columns: [regressors],
    factors: clusterFactors(errors),
    weights: model.weights,
  });
  const clustering = clusteringOf(errors, sample);
  const chosen = sample.take(outcome);
  if (chosen.every((value) => value === chosen[0])) {
    throw new InputError(`The outcome is ${chosen[0]} in every row used, so there is nothing to explain.`);
  }
  const design = new Design(sample, variablesOf(regressors, model.intercept !== false));
  assertInput(design.columns.length > 0, 'The model has no regressors.');
  const collinearity = new CollinearityFilter(design);
  const columns = collinearity.keep(range(design.columns.length)).map((j) => design.columns[j]);
  if (columns.length === 0) throw collinearity.refuse('No regressor is left to estimate.');

  const names = columns.map(({ name }) => name);
  const weights = model.weights ? sample.take(model.weights) : new Float64Array(sample.n).fill(1);
  const total = sum(weights);
  const data = { link: LINKS[model.link], design, columns, chosen, weights };
  const top = maximiseByNewton(names, (estimate) => evaluate(data, estimate, 'observed'), total, options);

  const scores = new Scores(names.length, clustering.poolings);
  const probabilities = new Float64Array(sample.n);
  const { root, density } = evaluate(data, top.estimate, options.information ?? 'expected', {
    scores,
    probabilities,
  });
  const share = dot(chosen, weights) / total;
  const nullLogLikelihood = total * (share * Math.log(share) + (1 - share) * Math.log1p(-share));
  const slopes = names.map((name, j): [string, number] => [name, (top.estimate[j] * density) / total]);
  return {
    ...likelihoodFit(top, { root, spread: scores.finish(), nullLogLikelihood }, { sample, collinearity, clustering }),
    marginalEffects: Object.fromEntries(slopes.filter(([name]) => name !== INTERCEPT)),
    probabilities: sample.spread(probabilities),
  };
}

interface Data {
  link: Link;
  design: Design;
  columns: DesignColumn[];
  chosen: Float64Array;
  weights: Float64Array;
}

/** `density` is the weighted sum of the link's density over the rows. */
function evaluate(
  { link, design, columns, chosen, weights }: Data,
  estimate: number[],
  information: Information,
  keep?: { scores: Scores; probabilities: Float64Array },
): Likelihood & { density: number } {
  const gradient = new Float64Array(columns.length);
  const triangle = new IncrementalQr(columns.length);
  const [utilities, surprises, roots] = newBlock(3, design.blockRows);
  let [value, density] = [0, 0];
  design.forEachBlock(columns, (block, start, length) => {
    utilities.fill(0);
    block.forEach((column, j) => addScaled(utilities, estimate[j], column, length));
    for (let i = 0, row = start; i < length; i++, row++) {
      const sign = 2 * chosen[row] - 1;
      const u = sign * utilities[i];
      const logProbability = link.logProbability(u);
      const slope = link.slope(u, logProbability);
      const curvature =
        information === 'observed' ? link.curvature(u, slope) : slope * link.slope(-u, link.logProbability(-u));
      value += weights[row] * logProbability;
      surprises[i] = weights[row] * sign * slope;
      roots[i] = Math.sqrt(weights[row] * curvature);
      if (!keep) continue;
      density += weights[row] * slope * Math.exp(logProbability);
      keep.probabilities[row] = sign > 0 ? Math.exp(logProbability) : -Math.expm1(logProbability);
    }
    keep?.scores.add(block, surprises, start, length);
    for (const [j, column] of block.entries()) {
      gradient[j] += dot(column, surprises, length);
      multiply(column, column, roots, length);
    }
    triangle.add(block, length);
  });
  return { value, gradient, root: triangle.matrix, density };
}
