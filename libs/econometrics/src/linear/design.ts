import { InputError, warning, type Notice } from '@modeshare/diagnostics';
import type { Matrix } from 'ml-matrix';
import { Absorber } from '../absorb/absorber.js';
import type { Predictors } from '../absorb/projection.js';
import { removeTerm, subtractTerm, sumByLevel, termsOf, type Term } from '../absorb/terms.js';
import { COLLINEAR } from '../algebra/least-squares.js';
import { newBlock, IncrementalQr } from '../algebra/qr.js';
import { dot, gather, multiply, total } from '../algebra/vectors.js';
import type { Factor } from '../sample/factor.js';
import type { Columns, Sample } from '../sample/sample.js';

export const INTERCEPT = '(Intercept)';
/** What rounding can leave of a column that is far from 0, as a share of its length. */
const ROUNDING = 1e-12;
/**
 * How exactly the effects are removed, as a share of a column's spread. The error lies in the effects' span, so it
 * enters the estimates squared. Only a column of which little is left needs the tight tolerance.
 */
const TOLERANCE = { loose: 1e-7, tight: 1e-12, littleLeft: 1e-2 };

/** A block is long, so that a column's look-ups find its effects still in the processor's cache. */
const BLOCK = { rows: 2 ** 16, cells: 2 ** 22 };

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
  /** Taking this off first keeps the digits of a column that lies far from 0. */
  centre: number;
  /** The weighted sum of squares about the mean. */
  variation: number;
  /** A remainder shorter than this is no evidence that the column differs from others. */
  noise: number;
  /** For each of the absorber's terms. */
  parameters: Float64Array[];
}

type BlockVisitor = (block: Float64Array[], start: number, length: number) => void;

export function variablesOf(columns: Columns = {}, withIntercept = false): Variable[] {
  const variables = Object.entries(columns).map(([name, values]) => ({ name, values }));
  return withIntercept ? [{ name: INTERCEPT }, ...variables] : variables;
}

/** A model's regressors and effects in the rows of its sample. */
export function predictorsOf(
  {
    regressors = {},
    effects = [],
    intercept,
  }: { regressors?: Columns; effects?: readonly Effect[]; intercept?: boolean },
  sample: Sample,
): Predictors {
  const columns = variablesOf(regressors, effects.length === 0 && intercept !== false).map(({ name, values }) => [
    name,
    values ? sample.take(values) : new Float64Array(sample.n).fill(1),
  ]);
  return {
    columns: Object.fromEntries(columns),
    effects: effects.map((effect) => ({
      groups: sample.groups(effect),
      trends: Object.values(effect.trends ?? {}).map((trend) => sample.take(trend)),
    })),
  };
}

/**
 * A model's columns with the effects taken out and the roots of the weights multiplied in. They are never stored:
 * each block is made when it is asked for, so a fit needs little memory beyond its data.
 */
export class Design {
  readonly columns: DesignColumn[];
  /** The R of all the columns. */
  readonly triangle: Matrix;
  readonly notices: Notice[] = [];
  /** Of the sample's rows. */
  readonly weights?: Float64Array;
  readonly blockRows: number;
  private readonly termsByEffect: Term[][];
  private readonly absorber?: Absorber;

  constructor(
    readonly sample: Sample,
    variables: Variable[],
    readonly effects: readonly Effect[] = [],
    weights?: Float64Array,
  ) {
    this.weights = weights && sample.take(weights);
    this.blockRows = Math.min(sample.n, BLOCK.rows, Math.ceil(BLOCK.cells / variables.length));
    this.termsByEffect = effects.map((effect) => {
      const trends = Object.values(effect.trends ?? {}).map((trend) => sample.take(trend));
      return termsOf(sample.groups(effect), trends, this.weights);
    });
    if (effects.length > 0) this.absorber = new Absorber(this.termsByEffect, this.weights);

    let converged;
    [this.columns, converged] = this.absorb(variables, TOLERANCE.loose);
    this.triangle = this.reduce();
    if (effects.length > 1 && this.hasLittleLeft()) {
      [this.columns, converged] = this.absorb(variables, TOLERANCE.tight);
      this.triangle = this.reduce();
    }
    if (!converged) {
      const message = 'Removing the fixed effects did not converge, so the estimates are approximate.';
      this.notices.push(warning('not-converged', message));
    }
  }

  /** The visitor may overwrite the block. `start` counts the sample's rows. */
  forEachBlock(columns: DesignColumn[], visit: BlockVisitor): void {
    const { sample, weights, absorber, blockRows } = this;
    const block = newBlock(columns.length, blockRows);
    for (let start = 0; start < sample.n; start += blockRows) {
      const rows = sample.rows.subarray(start, start + blockRows);
      const roots = weights?.subarray(start, start + blockRows).map(Math.sqrt);
      for (const [j, { values, centre, parameters }] of columns.entries()) {
        if (values) gather(block[j], values, rows, absorber ? centre : 0);
        else block[j].fill(1);
        absorber?.terms.forEach((term, t) => subtractTerm(term, parameters[t], block[j], start, rows.length));
        if (roots) multiply(block[j], block[j], roots, rows.length);
      }
      visit(block, start, rows.length);
    }
  }

  /** The effect that alone absorbs a column; or all of them, if none does alone. */
  absorbing({ values, centre, noise }: DesignColumn): string[] {
    const rest = new Float64Array(this.sample.n);
    const culprit = this.effects.find((_, e) => {
      if (!values) return true;
      gather(rest, values, this.sample.rows, centre);
      for (const term of this.termsByEffect[e]) removeTerm(term, rest, this.weights);
      return rest.reduce((squares, value, i) => squares + value * value * (this.weights?.[i] ?? 1), 0) <= noise * noise;
    });
    return (culprit ? [culprit] : this.effects).map(({ name }) => name);
  }

  private absorb(variables: Variable[], tolerance: number): [columns: DesignColumn[], converged: boolean] {
    const { sample, weights, absorber } = this;
    const totalWeight = weights ? total(weights) : sample.n;
    const centred = new Float64Array(sample.n);
    const weighted = weights ? new Float64Array(sample.n) : centred;
    const columns = variables.map(({ name, values }): DesignColumn => {
      if (!values) return { name, centre: 1, variation: 0, noise: 0, parameters: [] };
      const centre = centreOf(values, sample.rows);
      gather(centred, values, sample.rows, centre);
      if (weights) multiply(weighted, centred, weights);
      const variation = Math.max(0, dot(weighted, centred) - total(weighted) ** 2 / totalWeight);
      if (!Number.isFinite(variation + totalWeight * centre * centre)) {
        throw new InputError(`The values of ${name} are too large to square. Give them in a larger unit.`);
      }
      const noise = COLLINEAR * Math.sqrt(variation) + ROUNDING * Math.abs(centre) * Math.sqrt(totalWeight);
      const parameters = (absorber?.terms ?? []).map((term) => sumByLevel(term, weighted, term.values));
      return { name, values, centre, variation, noise, parameters };
    });
    const absorbed = columns.map(({ parameters, variation }) => ({
      sums: parameters,
      goal: tolerance ** 2 * variation,
    }));
    return [columns, absorber?.fit(absorbed) ?? true];
  }

  private reduce(): Matrix {
    const triangle = new IncrementalQr(this.columns.length);
    this.forEachBlock(this.columns, (block, _, length) => triangle.add(block, length));
    return triangle.matrix;
  }

  /** Whether the effects and the earlier columns leave little of some column. */
  private hasLittleLeft(): boolean {
    return this.columns.some(
      ({ variation }, j) => Math.abs(this.triangle.get(j, j)) < TOLERANCE.littleLeft * Math.sqrt(variation),
    );
  }
}

/**
 * The mean of a few rows, evenly spaced; or 0, which spares the subtraction, where that is within their spread. Summed
 * about the first value, it is exact for a constant column.
 */
function centreOf(values: Float64Array, rows: Int32Array): number {
  const length = Math.min(rows.length, 1000);
  const first = values[rows[0]];
  const some = Float64Array.from({ length }, (_, k) => values[rows[Math.floor((k * rows.length) / length)]] - first);
  const shift = total(some) / length;
  return (first + shift) ** 2 < dot(some, some) / length - shift ** 2 ? 0 : first + shift;
}
