import { InputError, plural, someOf, type Notice } from '@modeshare/diagnostics';
import { Matrix } from 'ml-matrix';
import { sumByLevel } from '../absorb/terms.js';
import { leftInverse, Span } from '../algebra/least-squares.js';
import { columnsOf, invertTriangle, rFactorOf } from '../algebra/qr.js';
import { addScaled, range } from '../algebra/vectors.js';
import { clusteringOf, errorFactors, serialOf, type Clustering, type StandardErrors } from '../inference/clustering.js';
import type { Fit } from '../inference/estimates.js';
import { Scores, type ScoreCovariance } from '../inference/sandwich.js';
import { automaticLags } from '../inference/serial.js';
import { selectSample, type Columns, type Sample } from '../sample/sample.js';
import { CollinearityFilter } from './collinearity.js';
import { Design, INTERCEPT, variablesOf, type DesignColumn, type Effect } from './design.js';

export interface LinearModel {
  outcome: Float64Array;
  /** The exogenous regressors. */
  regressors?: Columns;
  endogenous?: Columns;
  /** The excluded instruments. */
  instruments?: Columns;
  effects?: readonly Effect[];
  /** There is one unless this is false, or there are effects. */
  intercept?: boolean;
  /** Precision weights. */
  weights?: Float64Array;
  errors?: StandardErrors;
  keepSingletons?: boolean;
}

/**
 * A linear model reduced to the R of its columns, in the order: exogenous regressors, excluded instruments, endogenous
 * regressors, outcome. The first `moments` rows of R are then each column's projection on the instruments, in an
 * orthonormal basis, and the rest is what they leave. A residual is given as its multiple of each column.
 */
export class LinearSystem {
  readonly sample: Sample;
  readonly design: Design;
  readonly clustering: Clustering;
  readonly columns: DesignColumn[];
  readonly triangle: Matrix;
  readonly exogenous: number[];
  readonly excluded: number[];
  readonly endogenous: number[];
  /** In the order in which they are reported: the intercept, the endogenous, the exogenous. */
  readonly regressors: number[];
  readonly outcome: number;
  readonly moments: number;
  /** How many parameters the effects count for: their levels and slopes, less one for each effect after the first. */
  readonly absorbed: number;
  private readonly collinearity: CollinearityFilter;

  /** `sample` is for a caller that has chosen the rows itself. */
  constructor(model: LinearModel, defaultErrors: StandardErrors, sample?: Sample) {
    const { outcome, regressors = {}, endogenous = {}, instruments = {}, effects = [], weights } = model;
    checkRoles(regressors, endogenous, instruments);
    this.sample =
      sample ??
      selectSample({
        outcome,
        weights,
        columns: [regressors, endogenous, instruments, ...effects.map(({ trends = {} }) => trends)],
        factors: [...effects, ...errorFactors(model.errors)],
        withoutSingletons: model.keepSingletons ? [] : effects,
      });
    this.clustering = clusteringOf(model.errors ?? defaultErrors, this.sample);
    const hasIntercept = effects.length === 0 && model.intercept !== false;
    const parts = [variablesOf(regressors, hasIntercept), variablesOf(instruments), variablesOf(endogenous)];
    const variables = [...parts.flat(), { name: 'the outcome', values: outcome }];
    this.design = new Design(this.sample, variables, effects, weights);

    this.collinearity = new CollinearityFilter(this.design);
    const exogenous = this.collinearity.keep(range(parts[0].length));
    const instrumented = this.collinearity.keep(range(parts[2].length, parts[0].length + parts[1].length), exogenous);
    const excluded =
      instrumented.length > 0 ? this.collinearity.keep(range(parts[1].length, parts[0].length), exogenous) : [];
    const kept = [...exogenous, ...excluded, ...instrumented, variables.length - 1];
    this.columns = kept.map((j) => this.design.columns[j]);
    this.triangle = rFactorOf(this.design.triangle.subMatrixColumn(kept));

    this.moments = exogenous.length + excluded.length;
    this.exogenous = range(exogenous.length);
    this.excluded = range(excluded.length, exogenous.length);
    this.endogenous = range(instrumented.length, this.moments);
    this.outcome = kept.length - 1;
    this.regressors = this.afterIntercept(this.endogenous);
    this.absorbed = effects.reduce(
      (total, effect) => total + this.sample.groups(effect).levels * (1 + Object.keys(effect.trends ?? {}).length) - 1,
      Math.min(effects.length, 1),
    );
    this.checkIdentified();
    const serial = serialOf(model.errors);
    if (serial?.fromScores) this.clustering = clusteringOf({ ...serial, lags: this.chooseLags() }, this.sample);
  }

  /** The exogenous regressors, with other columns put between the intercept and the rest. */
  afterIntercept(columns: number[]): number[] {
    return this.exogenous.toSpliced(this.columns[0].name === INTERCEPT ? 1 : 0, 0, ...columns);
  }

  names(columns: number[]): string[] {
    return columns.map((j) => this.columns[j].name);
  }

  projected(columns: number[]): Matrix {
    return this.triangle.selection(range(this.moments), columns);
  }

  /** The residual of one column, given its coefficients on others. */
  residual(outcome: number, regressors: number[], coefficients: number[]): Matrix {
    const multiples = Matrix.zeros(this.columns.length, 1).set(outcome, 0, 1);
    regressors.forEach((j, k) => multiples.set(j, 0, -coefficients[k]));
    return multiples;
  }

  /** For each residual, the spread of its moments in the instruments' orthonormal basis. One pass serves all. */
  spreads(residuals: Matrix[], centred = false): ScoreCovariance[] {
    const instruments = this.projected(range(this.moments));
    const scores = residuals.map((residual) => {
      const total = instruments.transpose().mmul(this.projected(range(this.columns.length)).mmul(residual));
      const [mean] = columnsOf(total.div(this.sample.n));
      return new Scores(this.moments, this.clustering.poolings, centred ? mean : undefined);
    });
    this.forEachResidual(residuals, (r, values, block, start, length) => scores[r].add(block, values, start, length));
    const toBasis = invertTriangle(instruments);
    return scores.map((some) => some.finish().map(({ root, sign }) => ({ root: root.mmul(toBasis), sign })));
  }

  /** Each residual's value, unweighted, in every row given; NaN where the row was dropped. */
  residualValues(residuals: Matrix[]): Float64Array[] {
    const all = residuals.map(() => new Float64Array(this.sample.n));
    const { weights } = this.design;
    this.forEachResidual(residuals, (r, values, _, start, length) => {
      for (let i = 0; i < length; i++) all[r][start + i] = values[i] / Math.sqrt(weights?.[start + i] ?? 1);
    });
    return all.map((values) => this.sample.spread(values));
  }

  account(more: Notice[]): Pick<Fit, 'n' | 'dropped' | 'collinear' | 'clusters' | 'lags' | 'notices'> {
    const { sample, design, collinearity, clustering } = this;
    const timeline = clustering.poolings.at(0)?.timeline;
    return {
      n: sample.n,
      dropped: sample.dropped,
      collinear: collinearity.collinear,
      clusters: clustering.counts,
      ...(timeline && { lags: timeline.lags }),
      notices: [...sample.notices, ...design.notices, ...collinearity.notices, ...clustering.notices, ...more],
    };
  }

  /** From the scores of the slopes, or of the intercept if it is alone, with regressors as the instruments predict them. */
  private chooseLags(): number {
    const { regressors, sample, design, columns } = this;
    const [{ groups, timeline }] = this.clustering.poolings;
    const instruments = range(this.moments);
    const toInstruments = invertTriangle(this.projected(instruments));
    const predicted = regressors
      .filter((j) => regressors.length === 1 || columns[j].name !== INTERCEPT)
      .map((j) => Matrix.zeros(columns.length, 1).setSubMatrix(toInstruments.mmul(this.projected([j])), 0, 0));
    const estimates = leftInverse(this.projected(regressors)).mmul(this.projected([this.outcome]));
    const [residuals, ...values] = this.residualValues([
      this.residual(this.outcome, regressors, estimates.to1DArray()),
      ...predicted,
    ]).map((column) => sample.take(column));
    if (!groups || !timeline) return 0;
    return automaticLags(
      values.map((column) => sumByLevel(groups, column, residuals, design.weights)),
      timeline,
    );
  }

  private forEachResidual(
    residuals: Matrix[],
    visit: (r: number, values: Float64Array, block: Float64Array[], start: number, length: number) => void,
  ): void {
    const values = new Float64Array(this.design.blockRows);
    const multiples = residuals.map((residual) => residual.to1DArray());
    this.design.forEachBlock(this.columns, (block, start, length) => {
      for (const [r, ofColumn] of multiples.entries()) {
        values.fill(0);
        ofColumn.forEach((multiple, j) => multiple !== 0 && addScaled(values, multiple, block[j], length));
        visit(r, values, block, start, length);
      }
    });
  }

  private checkIdentified(): void {
    const { sample, collinearity, endogenous, excluded } = this;
    const parameters = this.absorbed + Math.max(this.moments, this.regressors.length);
    if (sample.n <= parameters) {
      const counts = `${plural(sample.n, 'usable row')} and ${plural(parameters, 'parameter')}`;
      throw new InputError(
        `The model has ${counts}, counting effects and instruments. It needs more rows than parameters.`,
      );
    }
    if (this.regressors.length === 0) throw collinearity.refuse('No regressor is left to estimate.');
    const names = someOf(this.names(endogenous));
    if (excluded.length < endogenous.length) {
      const counts = `${plural(endogenous.length, 'endogenous regressor')} (${names}) and ${plural(excluded.length, 'usable instrument')}`;
      throw collinearity.refuse(
        `The model is not identified: it has ${counts}. Give at least one instrument for each.`,
      );
    }
    const span = new Span();
    for (const j of endogenous) {
      const [moved] = columnsOf(this.triangle.selection(excluded, [j]));
      if (!span.add(moved, this.columns[j].noise)) {
        throw collinearity.refuse(
          `The model is not identified: the instruments do not move ${this.columns[j].name} apart from the other regressors.`,
        );
      }
    }
  }
}

function checkRoles(regressors: Columns, endogenous: Columns, instruments: Columns): void {
  const twice = Object.keys(endogenous).find(
    (name) => Object.hasOwn(regressors, name) || Object.hasOwn(instruments, name),
  );
  if (twice !== undefined) {
    throw new InputError(`${twice} is endogenous, so it cannot also be an exogenous regressor or an instrument.`);
  }
}
