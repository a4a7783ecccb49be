import type { RegressFigures } from '@modeshare/contracts';
import { count, plural } from '@modeshare/diagnostics';
import { isConverged, type InstrumentTests, type Regression, type RegressionFit } from '@modeshare/econometrics';

const NO_PULL = 'The instruments do not move it';
const VALID = 'The instruments are unrelated to the error';

export function regressFigures(
  regression: Regression,
  fit: RegressionFit,
): Omit<RegressFigures, 'formula' | 'rowsInFile'> {
  const { estimator, vcov, weights, formula } = regression;
  const instruments = 'instruments' in fit ? fit.instruments : undefined;
  const stages = Object.entries(instruments?.firstStages ?? {});
  const clusters = levelsOf(fit.clusters);
  const clustered = `clustered by ${clusters.map(({ name, levels }) => `${name} (${count(levels)})`).join(' and ')}`;
  const lagged = `with ${plural(fit.lags ?? 0, 'lag')}`;
  return {
    estimator,
    method: methodOf(fit, instruments !== undefined),
    outcome: formula.outcome.name,
    weights,
    offset: formula.offsets.map(({ name }) => name).join(' + ') || undefined,
    n: fit.n,
    coefficients: fit.coefficients,
    vcov,
    errors: {
      iid: 'classical (iid)',
      hetero: 'robust to heteroskedasticity',
      cluster: clustered,
      'newey-west': `Newey–West, ${lagged}`,
      'driscoll-kraay': `Driscoll–Kraay, ${lagged}`,
    }[vcov],
    lags: fit.lags,
    degreesOfFreedom: Number.isFinite(fit.degreesOfFreedom) ? fit.degreesOfFreedom : undefined,
    converged: isConverged(fit),
    effects: 'effects' in fit ? levelsOf(fit.effects) : [],
    clusters,
    leftOut: { ...fit.dropped, collinear: fit.collinear.map(({ name }) => name) },
    statistics: statisticsOf(fit),
    tests: {
      ...(instruments && strengthTests(instruments, vcov !== 'iid')),
      ...(fit.estimator === 'gmm'
        ? fit.hansenJ && { hansenJ: { label: 'Hansen’s J', hypothesis: VALID, ...fit.hansenJ } }
        : instruments && validityTests(instruments)),
    },
    firstStages: Object.fromEntries(stages.map(([name, { coefficients }]) => [name, coefficients])),
    marginalEffects: 'marginalEffects' in fit ? fit.marginalEffects : undefined,
  };
}

function levelsOf(counts: Record<string, number>): RegressFigures['effects'] {
  return Object.entries(counts).map(([name, levels]) => ({ name, levels }));
}

function methodOf({ estimator }: RegressionFit, isInstrumented: boolean): string {
  return {
    linear: isInstrumented ? 'Two-stage least squares' : 'Least squares',
    poisson: 'Poisson regression',
    gmm: 'Two-step GMM',
    'random-effects': isInstrumented ? 'Random-effects G2SLS' : 'Random-effects GLS',
    probit: 'Probit',
    logit: 'Logit',
    'conditional-logit': 'Conditional logit',
  }[estimator];
}

function statisticsOf(fit: RegressionFit): RegressFigures['statistics'] {
  switch (fit.estimator) {
    case 'linear':
      return {
        r2: { label: 'R²', value: fit.r2 },
        adjustedR2: { label: 'Adjusted R²', value: fit.adjustedR2 },
        ...(fit.withinR2 !== undefined && { withinR2: { label: 'Within R²', value: fit.withinR2 } }),
        ssr: { label: 'Sum of squared residuals', value: fit.ssr },
      };
    case 'gmm':
      return {};
    case 'random-effects':
      return {
        units: { label: 'Units', value: fit.units },
        unitVariance: { label: 'Variance of the units’ effects', value: fit.variances.unit },
        idiosyncraticVariance: { label: 'Idiosyncratic variance', value: fit.variances.idiosyncratic },
      };
    default:
      return {
        ...('sets' in fit && { choiceSets: { label: 'Choice sets', value: fit.sets } }),
        ...('deviance' in fit && {
          deviance: { label: 'Deviance', value: fit.deviance },
          dispersion: { label: 'Variance over mean (Pearson)', value: fit.dispersion },
        }),
        logLikelihood: { label: 'Log-likelihood', value: fit.logLikelihood },
        nullLogLikelihood: { label: 'Null log-likelihood', value: fit.nullLogLikelihood },
        mcFaddenR2: { label: 'McFadden’s R²', value: fit.mcFaddenR2 },
      };
  }
}

function strengthTests({ firstStages, craggDonald }: InstrumentTests, isRobust: boolean): RegressFigures['tests'] {
  const tests: RegressFigures['tests'] = {};
  for (const [name, { f, wald }] of Object.entries(firstStages)) {
    tests[`firstStageF:${name}`] = { label: `First-stage F, ${name}`, hypothesis: NO_PULL, ...f };
    if (!isRobust) continue;
    tests[`firstStageWald:${name}`] = { label: `Robust first-stage F, ${name}`, hypothesis: NO_PULL, statistic: wald };
  }
  tests['craggDonald'] = { label: 'Cragg–Donald F', hypothesis: 'The instruments are weak', statistic: craggDonald };
  return tests;
}

function validityTests({ sargan, wuHausman }: InstrumentTests): RegressFigures['tests'] {
  return {
    ...(sargan && { sargan: { label: 'Sargan', hypothesis: VALID, ...sargan } }),
    ...(wuHausman && { wuHausman: { label: 'Wu–Hausman', hypothesis: 'No instruments are needed', ...wuHausman } }),
  };
}
