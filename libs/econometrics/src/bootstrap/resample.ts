import { sum, type Random } from '@modeshare/numerics';
import type { Model } from '../formula/regression.js';
import { clusterFactors } from '../inference/clustering.js';
import { intersect, isNested, type Factor } from '../sample/factor.js';
import { selectSample, type Columns } from '../sample/sample.js';

/**
 * A model's complete rows, drawn with replacement: in whole `blocks`, or else one by one. It is the model's columns that
 * are drawn and not the table's, so that every category keeps its reference level.
 */
export function resample(model: Model, blocks: Factor | undefined, random: Random): Model {
  const { outcome, regressors, endogenous, instruments, effects, weights, offset, errors } = model;
  const sample = selectSample({
    outcome,
    columns: [
      regressors,
      endogenous,
      instruments,
      offset ? { offset } : {},
      ...effects.map(({ trends = {} }) => trends),
    ],
    factors: [...effects, ...clusterFactors(errors)],
    weights,
  });
  const groups = blocks && sample.groups(blocks);
  const times = timesDrawn(groups?.levels ?? sample.n, random);
  const { rows, copies } = repeated(sample.rows, groups ? groups.ids.map((block) => times[block]) : times);

  const take = (column: Float64Array): Float64Array => {
    const taken = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) taken[i] = column[rows[i]];
    return taken;
  };
  const takeAll = (columns: Columns): Columns =>
    Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, take(column)]));
  const takeFactor = (factor: Factor): Factor => {
    const ids = rows.map((row) => factor.ids[row]);
    // A block drawn twice counts as two, and so does every group that lies within it.
    const isWithinBlocks = groups !== undefined && isNested(sample.groups(factor), groups);
    return { name: factor.name, ids: isWithinBlocks ? intersect(ids, copies).ids : ids };
  };
  return {
    ...model,
    outcome: take(outcome),
    weights: weights && take(weights),
    offset: offset && take(offset),
    regressors: takeAll(regressors),
    endogenous: takeAll(endogenous),
    instruments: takeAll(instruments),
    effects: effects.map((effect) => ({ ...takeFactor(effect), trends: takeAll(effect.trends ?? {}) })),
    errors: typeof errors === 'string' ? errors : clusterFactors(errors).map(takeFactor),
  };
}

/** How often each of so many things comes up in as many draws. */
function timesDrawn(things: number, random: Random): Int32Array {
  const times = new Int32Array(things);
  for (let i = 0; i < things; i++) times[Math.floor(random() * things)]++;
  return times;
}

/** Each row so many times over, with which copy of itself each is. */
function repeated(given: Int32Array, times: Int32Array): { rows: Int32Array; copies: Int32Array } {
  const rows = new Int32Array(sum(times));
  const copies = new Int32Array(rows.length);
  for (let i = 0, at = 0; i < given.length; i++) {
    for (let copy = 0; copy < times[i]; copy++, at++) {
      rows[at] = given[i];
      copies[at] = copy;
    }
  }
  return { rows, copies };
}
