import {
  checkBootstrap,
  checkWildBootstrap,
  ESTIMATORS,
  MAX_DRAWS,
  MIN_DRAWS,
  parseRegression,
  VCOVS,
  WILD_DRAWS,
} from '@modeshare/econometrics';
import { declareStudy, input, setting } from '../declaration.js';
import { commaList, listOf, oneOf, text, wholeNumber } from '../value-types.js';
import { READ_SETTINGS, seed } from './shared.js';

export const regress = declareStudy({
  description: 'fit a regression to a table: fixed effects, instruments, clustered errors, counts, lags, choice models',
  examples: [
    'regress rides.csv --formula "log(rides) ~ log(fare) + rain | route + month" --cluster route',
    'regress rides.csv --formula "log(rides) ~ rain | route[t] | log(fuel) ~ log(crude)"',
    'regress counts.csv --formula "bikes ~ rain + offset(log(hours)) | counter + month" --estimator poisson',
    'regress rides.csv --formula "log(rides) ~ l(log(fare), 0:3) | route" --panel route,month --vcov driscoll-kraay',
    'regress survey.csv --formula "chosen ~ cost + i(mode) | person" --estimator conditional-logit',
  ],
  notes:
    'Terms:\n  log(x)  x^2  I(a / b)  a:b  a*b  i(category)  i(year, ref = 2019)  `a name with spaces`\n  l(x, 0:3)  f(x)  d(x)  offset(log(days))',
  inputs: { file: input('Table', 'a table: CSV, xlsx, Parquet or Stata', { isRequired: true, isArgument: true }) },
  settings: {
    formula: setting(text('formula'), 'such as y ~ x1 + x2 | effect1 + effect2[trend] | endogenous ~ z1 + z2', {
      isRequired: true,
      field: 'regress.settings.formula',
    }),
    estimator: setting(oneOf(ESTIMATORS), 'the estimator, of which linear is OLS or 2SLS', {
      default: 'linear',
      field: 'regress.settings.estimator',
      isAlwaysSent: true,
    }),
    vcov: setting(oneOf(VCOVS), 'standard errors (default: iid; hetero for gmm and poisson)', {
      field: 'regress.settings.vcov',
    }),
    cluster: setting(commaList(text()), 'cluster the errors by one or two columns', {
      field: 'regress.settings.cluster',
    }),
    weights: setting(text('column'), 'weight the rows by this column', { field: 'regress.settings.weights' }),
    offset: setting(text('term'), 'a term whose coefficient is 1, such as log(days)', {}),
    panel: setting(
      { ...commaList(text()), placeholder: 'unit,time' },
      'the columns that order the rows, for lags and serial errors; for one series, the time alone',
      {},
    ),
    lags: setting(wholeNumber(0, 100_000), 'lags in the errors (default: by the number of periods)', {
      needs: '--vcov newey-west or driscoll-kraay',
    }),
    combination: setting(
      listOf(text('sum')),
      'also estimate a linear combination of coefficients, such as "a + 2*b"',
      {},
    ),
    wildBootstrap: setting(
      wholeNumber(WILD_DRAWS.least, WILD_DRAWS.most),
      'also give p-values and intervals by a wild cluster bootstrap of so many draws, for few clusters',
      {},
    ),
    bootstrap: setting(wholeNumber(MIN_DRAWS, MAX_DRAWS), 'also give errors and intervals from so many resamples', {
      field: 'regress.bootstrap',
    }),
    seed,
    ...READ_SETTINGS,
  },
  check({ formula = '', estimator, vcov, cluster, weights, offset, panel, bootstrap, wildBootstrap }) {
    const regression = parseRegression({ formula, estimator, vcov, cluster, weights, offset, panel });
    if (wildBootstrap) checkWildBootstrap(regression);
    if (bootstrap) checkBootstrap(regression, bootstrap);
  },
  form: { title: 'Regression', question: 'What is the effect of x on y?', main: ['file', 'formula'] },
});
