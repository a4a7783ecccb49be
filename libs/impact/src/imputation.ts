// The imputation estimator (Borusyak, Jaravel and Spiess 2024), and its Poisson form for counts.
import { assertInput } from '@modeshare/diagnostics';
import { groupsOf, poissonMeans, Projection, type Predictors } from '@modeshare/econometrics';
import { ownTerms, type Model } from './model.js';
import { isOpened, type ImpactPanel } from './panel.js';

/** A model that was fitted to the unopened cells, and predicts all. */
export interface Imputation {
  /** What each cell would have had without a scheme, on the model's scale. */
  predicted: Float64Array;
  /** The outcome less that. For counts, it is a share of the prediction. */
  gaps: Float64Array;
  /** Of each cell in the fit: 0 if it is opened. */
  weights: Float64Array;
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
  return {
    predicted,
    gaps: outcome.map((value, cell) => (counts ? value / predicted[cell] - 1 : value - predicted[cell])),
    weights,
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
