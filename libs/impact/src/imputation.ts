// The imputation estimator (Borusyak, Jaravel and Spiess 2024), and its Poisson form for counts.
import { assertInput } from '@modeshare/diagnostics';
import { groupsOf, poissonMeans, Projection, sumByLevel, type Groups, type Predictors } from '@modeshare/econometrics';
import { ownTerms, type Model } from './model.js';
import { isOpened, type ImpactPanel } from './panel.js';

/** Residuals below this share of the outcome are what the fit's own tolerance leaves. */
const ROUNDING = 1e-7;

/** A model that was fitted to the unopened cells, and predicts all. */
export interface Imputation {
  /** What each cell would have had without a scheme, on the model's scale. */
  predicted: Float64Array;
  /** The outcome less that. For counts, it is a share of the prediction. */
  gaps: Float64Array;
  /** Of each cell in the fit: 0 if it is opened. */
  weights: Float64Array;
  /** The log of the mean unopened outcome of each cell's unit, or 0 throughout if the outcome can be negative. */
  sizes: Float64Array;
  /** The unopened cells have no noise. */
  isExact: boolean;
  /** The controls that add nothing. */
  collinear: string[];
  /** For a weighted sum of the gaps: the weight of each cell's error in it, through the predictions too. */
  influence(weights: Float64Array): Float64Array;
}

export function impute(panel: ImpactPanel, model: Model): Imputation {
  const predictors = predictorsOf(panel, model);
  const outcome = model.scale === 'log' ? panel.outcome.map(Math.log) : panel.outcome;
  const unopened = outcome.map((_, cell) => Number(!isOpened(panel, cell)));
  const counts = model.scale === 'count' ? poissonMeans({ ...predictors, outcome, weights: unopened }) : undefined;
  assertInput(
    !counts || counts.converged,
    'The counts have too many zeros for this model. Group them into longer periods with --period, or use --scale level.',
  );
  const weights = counts ? counts.means.map((mean, cell) => mean * unopened[cell]) : unopened;
  const projection = new Projection(predictors, weights);
  const predicted = counts?.means ?? projection.fitted(outcome);
  const gaps = outcome.map((value, cell) => (counts ? value / predicted[cell] - 1 : value - predicted[cell]));
  const rounding = ROUNDING * (counts ? 1 : outcome.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
  return {
    predicted,
    gaps,
    weights,
    sizes: sizesOf(panel, predictors.effects[0].groups, unopened),
    isExact: gaps.every((gap, cell) => !unopened[cell] || Math.abs(gap) <= rounding),
    collinear: projection.collinear,
    influence(own) {
      const influence = projection.solve(own);
      assertInput(
        projection.converged,
        'The unopened rows overlap too little to predict the opened ones. Use fewer terms, or longer periods.',
      );
      for (let cell = 0; cell < own.length; cell++) influence[cell] = own[cell] - weights[cell] * influence[cell];
      return influence;
    },
  };
}

function sizesOf({ outcome }: ImpactPanel, units: Groups, unopened: Float64Array): Float64Array {
  const least = outcome.reduce((found, value) => (value !== 0 && value < found ? value : found), Infinity);
  if (least < 0 || least === Infinity) return new Float64Array(outcome.length);
  const cells = sumByLevel(units, unopened);
  // A unit that counted nothing is given half the least that it could have.
  const logs = sumByLevel(units, outcome, unopened).map((total, unit) => Math.log((total || least / 2) / cells[unit]));
  return Float64Array.from(units.ids, (unit) => logs[unit]);
}

function predictorsOf(panel: ImpactPanel, model: Model): Predictors {
  const cells = panel.unit.map((_, cell) => cell);
  const trends = ownTerms(panel, model).map((term) => Float64Array.from(panel.period, (period) => term[period]));
  return {
    columns: panel.controls,
    effects: [
      { groups: groupsOf(panel.unit, cells), trends },
      { groups: groupsOf(panel.period, cells), trends: [] },
    ],
  };
}
