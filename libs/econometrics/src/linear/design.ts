import { InputError, someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { Matrix } from 'ml-matrix';
import { Absorber, type EffectsFit } from '../absorb/absorber.js';
import { removeTerm, subtractTerm, termsOf, type Term } from '../absorb/terms.js';
import { COLLINEAR } from '../algebra/least-squares.js';
import { BLOCK_ROWS, newBlock, Triangle } from '../algebra/triangle.js';
import { multiply } from '../algebra/vectors.js';
import type { Factor } from '../sample/factor.js';
import type { Columns, Sample } from '../sample/sample.js';

export const INTERCEPT = '(Intercept)';
/** What rounding can leave of a column that is far from 0, as a share of its length. */
const ROUNDING = 1e-12;

/** An intercept for each level, and a slope for each level on each trend. */
export interface Effect extends Factor {
  trends?: Columns;
}

export interface Variable {
  name: string;
  /** One for each row given. The intercept has none. */
  values?: Float64Array;
}

export interface DesignColumn extends Variable {
  mean: number;
  /** The weighted sum of squares about the mean. */
  variation: number;
  /** A remainder shorter than this is no evidence that the column differs from others. */
  noise: number;
  effects?: EffectsFit;
}

export function variablesOf(columns: Columns = {}, withIntercept = false): Variable[] {
  const variables = Object.entries(columns).map(([name, values]) => ({ name, values }));
  return withIntercept ? [{ name: INTERCEPT }, ...variables] : variables;
}

/**
 * A model's columns with the effects taken out and the roots of the weights multiplied in. They are never stored:
 * each block is made when it is asked for, so a fit needs little memory beyond its data.
 */
export class Design {
  readonly columns: DesignColumn[];
  readonly notices: Notice[] = [];
  /** Of the sample's rows. */
  readonly weights?: Float64Array;
  private readonly termsByEffect: Term[][];
  private readonly absorber?: Absorber;

  constructor(
    readonly sample: Sample,
    variables: Variable[],
    readonly effects: readonly Effect[] = [],
    weights?: Float64Array,
  ) {
    this.weights = weights && sample.take(weights);
    this.termsByEffect = effects.map((effect) => {
      const trends = Object.values(effect.trends ?? {}).map((trend) => sample.take(trend));
      return termsOf(sample.groups(effect), trends, this.weights);
    });
    if (effects.length > 0) this.absorber = new Absorber(this.termsByEffect, this.weights);

    const centred = new Float64Array(sample.n);
    this.columns = variables.map((variable) => {
      if (!variable.values) return { ...variable, mean: 1, variation: 0, noise: 0 };
      const { mean, variation, totalWeight } = centre(variable.values, sample.rows, this.weights, centred);
      const noise = COLLINEAR * Math.sqrt(variation) + ROUNDING * Math.abs(mean) * Math.sqrt(totalWeight);
      if (!Number.isFinite(noise * noise)) {
        throw new InputError(`The values of ${variable.name} are too large to square. Give them in a larger unit.`);
      }
      return { ...variable, mean, variation, noise, effects: this.absorber?.fit(centred, variation) };
    });

    const unsettled = this.columns.filter(({ effects }) => effects?.converged === false).map(({ name }) => name);
    if (unsettled.length > 0) {
      const message = `Removing the fixed effects from ${someOf(unsettled)} did not converge, so the estimates are approximate.`;
      this.notices.push(warning('not-converged', message));
    }
  }

  /** The visitor may overwrite the block. `start` counts the sample's rows. */
  forEachBlock(columns: DesignColumn[], visit: (block: Float64Array[], start: number, length: number) => void): void {
    const { sample, weights, absorber } = this;
    const block = newBlock(columns.length);
    const roots = new Float64Array(BLOCK_ROWS);
    for (let start = 0; start < sample.n; start += BLOCK_ROWS) {
      const length = Math.min(BLOCK_ROWS, sample.n - start);
      if (weights) for (let i = 0; i < length; i++) roots[i] = Math.sqrt(weights[start + i]);
      for (const [j, { values, mean, effects }] of columns.entries()) {
        if (values) gather(values, effects ? mean : 0, sample.rows, start, length, block[j]);
        else block[j].fill(1);
        if (effects)
          absorber?.terms.forEach((term, t) => subtractTerm(term, effects.parameters[t], block[j], start, length));
        if (weights) multiply(block[j], block[j], roots, length);
      }
      visit(block, start, length);
    }
  }

  triangle(): Matrix {
    const triangle = new Triangle(this.columns.length);
    this.forEachBlock(this.columns, (block, _, length) => triangle.add(block, length));
    return triangle.matrix;
  }

  /** The effect that alone absorbs a column; or all of them, if none does alone. */
  absorbing({ values, noise }: DesignColumn): string[] {
    const rest = new Float64Array(this.sample.n);
    const culprit = this.effects.find((_, e) => {
      if (!values) return true;
      centre(values, this.sample.rows, this.weights, rest);
      for (const term of this.termsByEffect[e]) removeTerm(term, rest, this.weights);
      return rest.reduce((total, value, i) => total + value * value * (this.weights?.[i] ?? 1), 0) <= noise * noise;
    });
    return (culprit ? [culprit] : this.effects).map(({ name }) => name);
  }
}

function gather(
  from: Float64Array,
  less: number,
  rows: Int32Array,
  start: number,
  length: number,
  to: Float64Array,
): void {
  for (let i = 0; i < length; i++) to[i] = from[rows[start + i]] - less;
}

/** Sums are taken about the first value, so that a constant column centres to exact zeros. */
function centre(
  values: Float64Array,
  rows: Int32Array,
  weights: Float64Array | undefined,
  centred: Float64Array,
): { mean: number; variation: number; totalWeight: number } {
  const first = values[rows[0]];
  let total = 0;
  let totalWeight = 0;
  for (let i = 0; i < rows.length; i++) {
    const weight = weights ? weights[i] : 1;
    total += weight * (values[rows[i]] - first);
    totalWeight += weight;
  }
  const mean = first + total / totalWeight;
  let variation = 0;
  for (let i = 0; i < rows.length; i++) {
    const value = (centred[i] = values[rows[i]] - mean);
    variation += (weights ? weights[i] : 1) * value * value;
  }
  return { mean, variation, totalWeight };
}
