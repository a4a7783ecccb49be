import { chosen, InputError, noEffects } from '@modeshare/diagnostics';
import { fitBinary, type BinaryFit } from '../choice/binary.js';
import { fitConditionalLogit, type ConditionalLogitFit } from '../choice/conditional-logit.js';
import type { StandardErrors } from '../inference/clustering.js';
import { fitG2sls, type RandomEffectsFit } from '../linear/g2sls.js';
import { fitGmm, type GmmFit } from '../linear/gmm.js';
import { fitLinear, type LinearFit } from '../linear/linear.js';
import { leavesOf } from './expression.js';
import { parseFormula, type Formula } from './formula.js';
import { combinedFactor, numbersIn, type Frame } from './frame.js';
import { modelColumns, type ModelColumns } from './model-columns.js';

export const ESTIMATORS = ['linear', 'gmm', 'random-effects', 'probit', 'logit', 'conditional-logit'] as const;
export const VCOVS = ['iid', 'hetero', 'cluster'] as const;

/** A regression as a user asks for it. What is empty is not set. */
export interface Specification {
  formula: string;
  /** One of `ESTIMATORS`; `linear` if not set. */
  estimator?: string;
  /** One of `VCOVS`. If not set: `cluster` given clusters, else `hetero` for GMM, else `iid`. */
  vcov?: string;
  /** Each a column, or several joined by ^. */
  cluster?: readonly string[];
  weights?: string;
}

export type RegressionFit =
  | ({ estimator: 'linear' } & LinearFit)
  | ({ estimator: 'gmm' } & GmmFit)
  | ({ estimator: 'random-effects' } & RandomEffectsFit)
  | ({ estimator: 'probit' | 'logit' } & BinaryFit)
  | ({ estimator: 'conditional-logit' } & ConditionalLogitFit);

/** A specification that has been checked as far as it can be without data. */
export interface Regression {
  formula: Formula;
  estimator: (typeof ESTIMATORS)[number];
  vcov: (typeof VCOVS)[number];
  clusters: string[][];
  weights?: string;
}

export function parseRegression({ cluster = [], weights, ...given }: Specification): Regression {
  const estimator = chosen('estimator', ESTIMATORS, given.estimator);
  const vcov = chosen(
    'vcov',
    VCOVS,
    given.vcov || (cluster.length > 0 ? 'cluster' : estimator === 'gmm' ? 'hetero' : 'iid'),
  );
  const formula = parseFormula(given.formula);
  const clusters = [...new Set(cluster)].map((names) => names.split('^').map((name) => name.trim()));
  const { effects, endogenous } = formula;
  const hasOneGroup = effects.length === 1 && effects[0].trends.length === 0;
  const isBinary = estimator === 'probit' || estimator === 'logit';
  const rules: [broken: boolean, message: string][] = [
    [vcov === 'cluster' && cluster.length === 0, 'Name the column to cluster by, with --cluster.'],
    [
      vcov !== 'cluster' && cluster.length > 0,
      `Errors are either ${vcov} or clustered. Leave out --vcov or --cluster.`,
    ],
    [clusters.length > 2, `Errors can be clustered by one or two columns, not by ${clusters.length}.`],
    [clusters.flat().includes(''), 'A name in --cluster is empty.'],
    [
      isBinary && effects.length > 0,
      `A ${estimator} cannot absorb effects. Enter them as categories: y ~ x + i(group).`,
    ],
    [(isBinary || estimator === 'conditional-logit') && endogenous.length > 0, `A ${estimator} takes no instruments.`],
    [
      estimator === 'conditional-logit' && !hasOneGroup,
      'Name the choice set, alone, after a bar: chosen ~ cost | person.',
    ],
    [
      estimator === 'random-effects' && !hasOneGroup,
      'Name the unit with the random effect, alone, after a bar: y ~ x | firm.',
    ],
    [estimator === 'random-effects' && Boolean(weights), 'Random effects take no weights.'],
  ];
  const faults = rules.filter(([broken]) => broken).map(([, message]) => message);
  if (faults.length > 0) throw new InputError(faults.join('\n'));
  return { formula, estimator, vcov, clusters, weights: weights || undefined };
}

/** The columns that a regression reads. One of the `numbers` that holds only text serves as a category. */
export function columnsNeeded({ formula, clusters, weights }: Regression): { numbers: string[]; factors: string[] } {
  const { outcome, regressors, endogenous, instruments, effects } = formula;
  const parts = [
    outcome,
    ...[...regressors, ...endogenous, ...instruments].flat(),
    ...effects.flatMap(({ trends }) => trends),
  ];
  const leaves = parts.flatMap((part): { kind: string; name: string }[] =>
    part.kind === 'category' ? [part] : leavesOf(part.expression),
  );
  const numbers = leaves.filter(({ kind }) => kind === 'column').map(({ name }) => name);
  const factors = leaves.filter(({ kind }) => kind !== 'column').map(({ name }) => name);
  return {
    numbers: [...new Set([...numbers, ...(weights ? [weights] : [])])],
    factors: [...new Set([...factors, ...effects.flatMap(({ columns }) => columns), ...clusters.flat()])],
  };
}

/** A regression's columns, with a value for each row of the table. */
export interface Model extends ModelColumns {
  weights?: Float64Array;
  errors: StandardErrors;
}

export function fitRegression(frame: Frame, regression: Regression): RegressionFit {
  const model = modelOf(frame, regression);
  const fit = fitModel(regression.estimator, model);
  const unused = noEffects([model.weights?.every((weight) => weight === 1), ['weights'], 'every weight is 1']);
  return { ...fit, notices: [...fit.notices, ...model.notices, ...unused] };
}

export function modelOf(frame: Frame, regression: Regression): Model {
  const { formula, vcov } = regression;
  const clusters = regression.clusters.map((columns) => combinedFactor(frame, columns));
  const weights = regression.weights === undefined ? undefined : numbersIn(frame, regression.weights);
  return { ...modelColumns(frame, formula, clusters, weights), weights, errors: vcov === 'cluster' ? clusters : vcov };
}

export function fitModel(estimator: Regression['estimator'], model: Model): RegressionFit {
  const { outcome, weights, effects } = model;
  switch (estimator) {
    case 'linear':
      return { estimator, ...fitLinear(model) };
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
