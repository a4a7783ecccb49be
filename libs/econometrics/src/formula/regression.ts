import { noEffects, note, type Notice } from '@modeshare/diagnostics';
import { fitBinary, type BinaryFit } from '../choice/binary.js';
import { fitConditionalLogit, type ConditionalLogitFit } from '../choice/conditional-logit.js';
import { fitPoisson, type PoissonFit } from '../counts/poisson.js';
import { errorFactors, type StandardErrors } from '../inference/clustering.js';
import { fitG2sls, type RandomEffectsFit } from '../linear/g2sls.js';
import { fitGmm, type GmmFit } from '../linear/gmm.js';
import { fitLinear, type LinearFit } from '../linear/linear.js';
import { Panel } from '../panel/panel.js';
import { staggeredSwitches } from '../panel/staggered.js';
import { combinedFactor, factorIn, numbersIn, type Frame } from './frame.js';
import { modelColumns, type ModelColumns } from './model-columns.js';
import { hasLags, isSerial, type Regression } from './specification.js';

export type RegressionFit =
  | ({ estimator: 'linear' } & LinearFit)
  | ({ estimator: 'poisson' } & PoissonFit)
  | ({ estimator: 'gmm' } & GmmFit)
  | ({ estimator: 'random-effects' } & RandomEffectsFit)
  | ({ estimator: 'probit' | 'logit' } & BinaryFit)
  | ({ estimator: 'conditional-logit' } & ConditionalLogitFit);

/** A regression's columns, with a value for each row of the table. */
export interface Model extends ModelColumns {
  weights?: Float64Array;
  errors: StandardErrors;
}

export function fitRegression(frame: Frame, regression: Regression): RegressionFit {
  const { estimator, formula, vcov, panel } = regression;
  const model = modelOf(frame, regression);
  const fit = fitModel(estimator, model);
  const usesPanel = isSerial(vcov) || hasLags(formula);
  const identified = Object.entries({ ...model.endogenous, ...model.regressors }).filter(([name]) =>
    Object.hasOwn(fit.coefficients, name),
  );
  const notices = [
    ...fit.notices.map((notice) => withRemedy(notice, regression)),
    ...model.notices,
    ...(panel && usesPanel ? [note('panel', `One period of ${panel.time} is ${frame.periods?.step}.`)] : []),
    ...staggeredSwitches(Object.fromEntries(identified), [...model.effects, ...model.categories]),
    ...noEffects(
      [model.weights?.every((weight) => weight === 1), ['weights'], 'every weight is 1'],
      [panel && !usesPanel, ['panel'], 'the formula has no lags, and the errors are not Newey–West or Driscoll–Kraay'],
    ),
  ];
  return { ...fit, notices };
}

export function canBootstrapWildly({ estimator, formula, clusters }: Regression): boolean {
  return estimator === 'linear' && formula.endogenous.length === 0 && clusters.length === 1;
}

function withRemedy(notice: Notice, regression: Regression): Notice {
  if (notice.kind !== 'few-clusters' || !canBootstrapWildly(regression)) return notice;
  return { ...notice, message: `${notice.message} Rely on the p-values and intervals of --wild-bootstrap 9999.` };
}

export function modelOf(frame: Frame, regression: Regression): Model {
  const { formula, estimator } = regression;
  const panel = panelOf(frame, regression);
  const errors = errorsOf(frame, regression, panel);
  const weights = regression.weights === undefined ? undefined : numbersIn(frame, regression.weights);
  const model = { ...modelColumns(frame, formula, { factors: errorFactors(errors), weights, panel }), weights, errors };
  const { outcome, offset } = model;
  if (!offset || estimator === 'poisson' || estimator === 'conditional-logit') return model;
  return { ...model, outcome: outcome.map((value, row) => value - offset[row]), offset: undefined };
}

function panelOf(frame: Frame, { panel, formula, vcov }: Regression): Panel | undefined {
  if (!panel || !frame.periods) return undefined;
  const unit = panel.unit.length > 0 ? combinedFactor(frame, panel.unit) : undefined;
  const rows = new Panel(factorIn(frame, panel.time), frame.periods, unit);
  // Driscoll and Kraay add up each period's rows, whatever their units.
  if (vcov !== 'driscoll-kraay' || hasLags(formula)) rows.checkKeys();
  return rows;
}

function errorsOf(frame: Frame, { vcov, clusters, lags }: Regression, panel?: Panel): StandardErrors {
  if (vcov === 'iid' || vcov === 'hetero') return vcov;
  if (vcov === 'cluster' || !panel) return clusters.map((columns) => combinedFactor(frame, columns));
  const { time, unit } = panel;
  return vcov === 'driscoll-kraay' ? { time, lags } : { time, unit, lags, fromScores: !unit && lags === undefined };
}

export function fitModel(estimator: Regression['estimator'], model: Model): RegressionFit {
  const { outcome, weights, effects } = model;
  switch (estimator) {
    case 'linear':
      return { estimator, ...fitLinear(model) };
    case 'poisson':
      return { estimator, ...fitPoisson(model) };
    case 'gmm':
      return { estimator, ...fitGmm(model) };
    case 'random-effects':
      return { estimator, ...fitG2sls({ ...model, unit: effects[0] }) };
    case 'probit':
    case 'logit':
      return { estimator, ...fitBinary({ ...model, link: estimator }) };
    case 'conditional-logit': {
      const chosen = weights ? outcome.map((choosers, i) => choosers * weights[i]) : outcome;
      return { estimator, ...fitConditionalLogit({ ...model, chosen, sets: effects[0] }) };
    }
  }
}
