import { assertInput, count, InputError, note, plural } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { sumByLevel } from '../absorb/terms.js';
import { BLOCK_ROWS, newBlock, IncrementalQr } from '../algebra/qr.js';
import { addScaled, dot, multiply, range } from '../algebra/vectors.js';
import { clusterFactors, clusteringOf, type StandardErrors, type Pooling } from '../inference/clustering.js';
import { Scores } from '../inference/sandwich.js';
import { CollinearityFilter } from '../linear/collinearity.js';
import { Design, variablesOf } from '../linear/design.js';
import { isNested, type Factor, type Groups } from '../sample/factor.js';
import { Sample, selectSample, type Columns } from '../sample/sample.js';
import { likelihoodFit, maximiseByNewton, type Likelihood, type LikelihoodFit, type NewtonOptions } from './newton.js';

/** One row for each alternative of each choice set. */
export interface ConditionalLogitModel {
  /** How many chose the alternative: 0 or 1 for one chooser, and for a group any count, whole or not. */
  chosen: Float64Array;
  regressors: Columns;
  sets: Factor;
  /** A part of utility whose coefficient is 1. */
  offset?: Float64Array;
  /** `iid`, the default, takes every chooser as independent; `hetero` takes only the sets so. Clusters hold whole sets. */
  errors?: StandardErrors;
}

export interface ConditionalLogitFit extends LikelihoodFit {
  sets: number;
  choosers: number;
  /** One for each row given, NaN where it was dropped. */
  probabilities: Float64Array;
}

/** McFadden's logit. The null model has every coefficient at 0. */
export function fitConditionalLogit(model: ConditionalLogitModel, options: NewtonOptions = {}): ConditionalLogitFit {
  const { errors = 'iid' } = model;
  const sample = informativeSample(model);
  const sets = sample.groups(model.sets);
  const clustering = clusteringOf(errors, sample);
  const splitting = clusterFactors(errors).find((factor) => !isNested(sets, sample.groups(factor)));
  if (splitting) {
    throw new InputError(
      `${splitting.name} varies within a choice set (${model.sets.name}). Clusters must hold whole sets.`,
    );
  }

  const design = new Design(sample, variablesOf(model.regressors), [model.sets]);
  assertInput(design.columns.length > 0, 'The model has no regressors.');
  const collinearity = new CollinearityFilter(design);
  const names = collinearity.keep(range(design.columns.length)).map((j) => design.columns[j].name);
  if (names.length === 0)
    throw collinearity.refuse('No regressor is left that varies between the alternatives of a set.');

  const chosen = sample.take(model.chosen);
  const columns = names.map((name) => sample.take(model.regressors[name]));
  const choices = new Choices(sets, chosen, columns, model.offset && sample.take(model.offset));
  const choosers = sum(chosen);
  const top = maximiseByNewton(names, (estimate) => choices.likelihood(estimate), choosers, options);

  const poolings: Pooling[] = errors === 'hetero' ? [{ groups: sets, sign: 1 }] : clustering.poolings;
  const scores = new Scores(names.length, poolings);
  const { root } = choices.likelihood(top.estimate, scores);
  const final = { root, spread: scores.finish(), nullLogLikelihood: top.valueAtZero };
  return {
    ...likelihoodFit(top, final, { sample, collinearity, clustering }),
    sets: sets.levels,
    choosers,
    probabilities: sample.spread(choices.probabilities),
  };
}

/** Complete rows, in sets that have a chooser and more than one alternative. */
function informativeSample({ chosen, regressors, sets, offset, errors }: ConditionalLogitModel): Sample {
  const negative = chosen.findIndex((choosers) => choosers < 0);
  if (negative >= 0) {
    throw new InputError(
      `Observation ${count(negative + 1)} has ${chosen[negative]} choosers. The outcome must be 0, 1 or a count.`,
    );
  }
  const complete = selectSample({
    outcome: chosen,
    columns: [regressors, offset ? { 'the offset': offset } : {}],
    factors: [sets, ...clusterFactors(errors)],
  });
  const groups = complete.groups(sets);
  const [sizes, choosers] = [sumByLevel(groups), sumByLevel(groups, complete.take(chosen))];
  const rows = complete.rows.filter((_, i) => sizes[groups.ids[i]] > 1 && choosers[groups.ids[i]] > 0);
  assertInput(
    rows.length > 0,
    `No choice set (${sets.name}) has both a chooser and two alternatives. Give one row for each alternative of each set.`,
  );
  const singletons = complete.n - rows.length;
  const message = `Left out ${plural(singletons, 'row')} in choice sets with no chooser, or with one alternative.`;
  const notices = singletons > 0 ? [...complete.notices, note('empty-choice-sets', message)] : complete.notices;
  return new Sample(rows, chosen.length, { ...complete.dropped, singletons }, notices);
}

class Choices {
  /** At the latest estimate. */
  readonly probabilities: Float64Array;
  private readonly choosers: Float64Array;

  constructor(
    private readonly sets: Groups,
    private readonly chosen: Float64Array,
    private readonly columns: Float64Array[],
    private readonly offset: Float64Array | undefined,
  ) {
    this.probabilities = new Float64Array(chosen.length);
    this.choosers = sumByLevel(sets, chosen);
  }

  likelihood(estimate: number[], scores?: Scores): Likelihood {
    const { sets, chosen, columns, probabilities, choosers } = this;
    const value = this.predict(estimate);
    const means = columns.map((column) => sumByLevel(sets, column, probabilities));
    const gradient = new Float64Array(columns.length);
    const triangle = new IncrementalQr(columns.length);
    const block = newBlock(columns.length);
    const [surprises, roots] = newBlock(2);
    for (let start = 0; start < chosen.length; start += BLOCK_ROWS) {
      const length = Math.min(BLOCK_ROWS, chosen.length - start);
      for (let i = 0, row = start; i < length; i++, row++) {
        const set = sets.ids[row];
        const expected = choosers[set] * probabilities[row];
        surprises[i] = chosen[row] - expected;
        roots[i] = Math.sqrt(expected);
        for (let j = 0; j < columns.length; j++) block[j][i] = columns[j][row] - means[j][set];
      }
      scores?.add(block, surprises, start, length);
      for (const [j, column] of block.entries()) {
        gradient[j] += dot(column, surprises, length);
        multiply(column, column, roots, length);
      }
      triangle.add(block, length);
    }
    return { value, gradient, root: triangle.matrix };
  }

  /** Sets the probabilities, and returns the log-likelihood. Utilities count from their set's best, against overflow. */
  private predict(estimate: number[]): number {
    const { sets, chosen, probabilities } = this;
    const { ids } = sets;
    const utilities = this.offset?.slice() ?? new Float64Array(chosen.length);
    this.columns.forEach((column, j) => addScaled(utilities, estimate[j], column));
    const best = new Float64Array(sets.levels).fill(-Infinity);
    for (let i = 0; i < ids.length; i++) best[ids[i]] = Math.max(best[ids[i]], utilities[i]);
    for (let i = 0; i < ids.length; i++) probabilities[i] = Math.exp((utilities[i] -= best[ids[i]]));
    const totals = sumByLevel(sets, probabilities);
    for (let i = 0; i < ids.length; i++) probabilities[i] /= totals[ids[i]];
    return dot(chosen, utilities) - dot(this.choosers, totals.map(Math.log));
  }
}
