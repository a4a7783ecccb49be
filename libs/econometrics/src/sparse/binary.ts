import { assertInput, InputError } from '@modeshare/diagnostics';
import { bisect, lineSearch } from '@modeshare/numerics';
import { addScaled, dot } from '../algebra/vectors.js';
import { LINKS, type BinaryModel } from '../choice/binary.js';
import { CrossProducts, Cholesky } from './cross-products.js';
import { type SparseModel, type Unit } from './model.js';

/** A faint normal prior on each dummy, which keeps finite the effect of a level that has no successes. */
const PRIOR_PRECISION = 0.01;
const MAX_STEPS = 60;

export interface SparseBinaryFit {
  /** A row's index is this, plus its values times the `multiples`. */
  offset: number;
  multiples: Float64Array;
}

interface Point {
  multiples: Float64Array;
  /** The log-likelihood, with the prior. */
  value: number;
  gradient: Float64Array;
  curvature: CrossProducts;
}

/** A probit or logit of grouped trials, by Newton's method. */
export function fitSparseBinary(
  model: Pick<SparseModel, 'levels' | 'regressors' | 'scan'>,
  name: BinaryModel['link'],
): SparseBinaryFit {
  // The last column is the outcome, whose multiple stays 0.
  const size = model.levels + model.regressors.length + 1;
  const link = LINKS[name];
  const offset = indexOfShare(model, link.logProbability);
  const row = { value: 0, slope: 0, curvature: 0 };
  const evaluateRow = (unit: Unit, r: number, multiples: Float64Array): void => {
    const index = offset + unit.times(r, multiples);
    const share = unit.values[(r + 1) * unit.width - 1];
    row.value = row.slope = row.curvature = 0;
    for (let sign = -1; sign <= 1; sign += 2) {
      const count = unit.trials[r] * (sign > 0 ? share : 1 - share);
      if (count === 0) continue;
      const logProbability = link.logProbability(sign * index);
      const slope = link.slope(sign * index, logProbability);
      row.value += count * logProbability;
      row.slope += count * sign * slope;
      row.curvature += count * link.curvature(sign * index, slope);
    }
  };
  const evaluate = (multiples: Float64Array): Point => {
    const [gradient, curvature] = [new Float64Array(size), new CrossProducts(size)];
    let value = -0.5 * PRIOR_PRECISION * dot(multiples, multiples, model.levels);
    addScaled(gradient, -PRIOR_PRECISION, multiples, model.levels);
    for (let i = 0; i < model.levels; i++) curvature.values[i * size + i] = PRIOR_PRECISION;
    model.scan((unit) => {
      const { columns, values, width } = unit;
      for (let r = 0; r < unit.rows; r++) {
        evaluateRow(unit, r, multiples);
        value += row.value;
        for (let a = 0; a < width - 1; a++) gradient[columns[a]] += row.slope * values[r * width + a];
        curvature.add(columns, values, r * width, width - 1, row.curvature);
      }
    });
    return { multiples, value, gradient, curvature };
  };

  return { offset, multiples: maximise(evaluate, size, name) };
}

function maximise(evaluate: (multiples: Float64Array) => Point, size: number, name: string): Float64Array {
  let here = evaluate(new Float64Array(size));
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const { multiples, value, gradient, curvature } = here;
    const step = new Cholesky(curvature).solve(gradient);
    // The step's length in standard errors, squared.
    if (dot(step, gradient) < 1e-4) return multiples;
    const next = lineSearch(
      (length) => evaluate(multiples.map((own, i) => own + length * step[i])),
      (there) => there.value >= value - 1e-12 * Math.abs(value),
      { tries: MAX_STEPS - steps },
    );
    if (!next) break;
    here = next.point;
  }
  throw new InputError(`The ${name} did not converge.`);
}

/** The index at which the chance of success is that of all the trials together. */
function indexOfShare(model: Pick<SparseModel, 'scan'>, logProbability: (index: number) => number): number {
  let [successes, trials] = [0, 0];
  model.scan((unit) => {
    for (let r = 0; r < unit.rows; r++) {
      successes += unit.trials[r] * unit.values[(r + 1) * unit.width - 1];
      trials += unit.trials[r];
    }
  });
  assertInput(successes > 0 && successes < trials, 'Every trial has the same outcome.');
  return bisect((index) => logProbability(index) >= Math.log(successes / trials), -40, 40);
}
