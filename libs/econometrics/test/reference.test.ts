import { hasReference } from '#testing';
import { describe, expect, test } from 'vitest';
import {
  fitBinary,
  fitConditionalLogit,
  fitG2sls,
  fitGmm,
  fitLinear,
  fitRegression,
  parseRegression,
} from '../src/index.js';
import { expectCoefficients, expectNear, expectStdErrors, referenceCase } from './reference-cases.js';

const OLS = [
  'three-fe',
  'trade-disconnected-fe',
  'weights',
  'trends',
  'trends-unbalanced',
  'collinear',
  'missing',
  'singletons',
];
const IV = ['no-fe', 'one-endogenous', 'two-endogenous', 'two-endogenous-exact', 'weights-trends'];

/** The arrays of a formula whose terms are plain columns, and whose effects are plain too. */
function modelOf({ expected, numbers, columns, factor }: ReturnType<typeof referenceCase>) {
  const [[outcome, regressors], ...rest] = expected.formula
    .split('|')
    .map((part) => part.split('~').map((side) => side.trim()));
  const [effects] = rest.find((part) => part.length === 1) ?? [];
  const [endogenous, instruments] = rest.find((part) => part.length === 2) ?? [];
  return {
    outcome: numbers[outcome],
    regressors: regressors === '1' ? {} : columns(regressors),
    effects: effects?.split(' + ').map(factor),
    ...(endogenous && { endogenous: columns(endogenous), instruments: columns(instruments) }),
  };
}

function expectTest(actual, expected) {
  if (expected === null) return expect(actual).toBeUndefined();
  expectNear(actual.statistic, expected.stat, 1e-6, 'statistic');
  expectNear(actual.pValue, expected.p, 1e-5, 'p');
  expect([actual.df1, actual.df2]).toEqual([expected.df1 ?? expected.df, expected.df2]);
}

describe.skipIf(!hasReference)('other tools’ results', () => {
  test.each([...OLS.map((name) => `ols-${name}`), ...IV.map((name) => `iv-${name}`)])('%s', (name) => {
    const { expected, frame } = referenceCase(name);
    const [fit] = [expected, ...expected.otherVcov].map(({ vcov, cluster, coefficients, pValues, dofT }) => {
      const fit = fitRegression(frame, parseRegression({ ...expected, vcov, cluster }));
      expectCoefficients(fit.coefficients, coefficients);
      expect(fit.degreesOfFreedom).toBe(dofT);
      for (const term of fit.names) {
        if (pValues[term] > 0) expectNear(fit.coefficients[term].pValue, pValues[term], 1e-5, `p of ${term}`);
      }
      return fit;
    });
    expect(fit).toMatchObject({
      n: expected.n,
      parameters: expected.parameters,
      dropped: { missing: expected.droppedMissing, singletons: expected.droppedSingletons },
    });
    expect([fit.effects, fit.clusters]).toEqual([expected.fixedEffectLevels ?? {}, expected.clusterCounts ?? {}]);
    expect(fit.collinear.map(({ name }) => name)).toEqual(expected.droppedCollinear);
    for (const [ours, theirs] of Object.entries({ ssr: 'ssr', r2: 'r2', adjustedR2: 'adjR2', withinR2: 'withinR2' })) {
      if (theirs in expected) expectNear(fit[ours], expected[theirs], 1e-8, ours);
    }
    if (!name.startsWith('iv-')) return;

    const { firstStages, craggDonald, sargan, wuHausman } = fit.instruments;
    expect(Object.keys(firstStages)).toEqual(Object.keys(expected.firstStage));
    for (const [endogenous, stage] of Object.entries(expected.firstStage)) {
      expectCoefficients(firstStages[endogenous].coefficients, stage.coefficients);
      expectTest(firstStages[endogenous].f, stage.F);
      expectNear(firstStages[endogenous].wald, stage.wald, 1e-6, 'Wald');
    }
    expectNear(craggDonald, expected.craggDonald, 1e-6, 'Cragg–Donald');
    expectTest(sargan, expected.sargan);
    expectTest(wuHausman, expected.wuHausman);
  });

  test('Longley, to 10 digits', () => {
    const { expected, frame } = referenceCase('ols-longley');
    const fit = fitRegression(frame, parseRegression(expected));
    expectCoefficients(fit.coefficients, expected.coefficients, 1e-10, 1e-10);
    expectNear(fit.ssr, expected.ssr, 1e-10);
  });

  test('singletons, kept', () => {
    const data = referenceCase('ols-singletons');
    const fit = fitLinear({ ...modelOf(data), errors: 'hetero', keepSingletons: true });
    expect(fit.n).toBe(data.expected.keepingSingletons.n);
    expectCoefficients(fit.coefficients, data.expected.keepingSingletons.coefficients);
  });

  test.each([
    ['twoStepUncentred', false],
    ['twoStepCentred', true],
  ])('GMM, %s', (name, centred) => {
    const data = referenceCase('gmm-two-step');
    const fit = fitGmm(modelOf(data), { centred });
    expectCoefficients(fit.coefficients, data.expected.fits[name].coefficients);
    expectTest(fit.hansenJ, data.expected.fits[name].hansenJ);
  });

  test.each([
    ['cereal', 'Robust'],
    ['cars', 'Robust'],
    ['cars', 'Clustered'],
  ])('PyBLP’s logit demand for %s, %s', (name, kind) => {
    const data = referenceCase(`logit-demand-${name}`);
    const model = { ...modelOf(data), errors: kind === 'Robust' ? 'hetero' : [data.factor('model')] };
    const { [`oneStep${kind}`]: oneStep, [`twoStep${kind}`]: twoStep } = data.expected.fits;
    expectCoefficients(fitLinear(model, { smallSample: false }).coefficients, oneStep.coefficients);
    const fit = fitGmm(model, { centred: true, covariance: 'sandwich' });
    expectCoefficients(fit.coefficients, twoStep.coefficients);
    expectNear(fit.hansenJ.statistic, twoStep.objective, 1e-6);
  });

  test.each(['balanced', 'balanced-crime', 'unbalanced'])('G2SLS, %s', (name) => {
    const data = referenceCase(`g2sls-${name}`);
    const { expected } = data;
    const unit = data.factor(expected.unit);
    const fit = fitG2sls({ ...modelOf(data), unit });
    expectCoefficients(fit.coefficients, expected.coefficients);
    expect([fit.n, fit.units]).toEqual([expected.n, expected.units]);
    expectNear(fit.ssr, expected.transformedSsr, 1e-6);
    for (const [key, value] of Object.entries(expected.varianceComponents)) expectNear(fit.variances[key], value, 1e-6);
    for (const [size, value] of Object.entries(expected.thetaByPeriodsObserved))
      expectNear(fit.theta[size], value, 1e-6);
    const clustered = fitG2sls({ ...modelOf(data), unit, errors: [unit] }, { smallSample: false });
    expectStdErrors(clustered.coefficients, expected.stdErrorsClusteredByUnit);
    expectCoefficients(fitLinear({ ...modelOf(data), effects: [unit] }).coefficients, expected.within2sls);
  });

  test.each(['probit', 'logit'])('%s', (link) => {
    const data = referenceCase('probit');
    const expected = link === 'probit' ? data.expected : data.expected.logit;
    const fitWith = (errors, information) => fitBinary({ ...modelOf(data), link, errors }, { information });
    const fit = fitBinary({ ...modelOf(data), link });
    expectCoefficients(fit.coefficients, expected.coefficients);
    expect(fit).toMatchObject({ converged: true, separated: [], notices: [] });
    expectNear(fit.logLikelihood, expected.logLik, 1e-10);
    expectNear(fit.mcFaddenR2, expected.mcfaddenR2, 1e-9);
    for (const [name, slope] of Object.entries(expected.averageMarginalEffects))
      expectNear(fit.marginalEffects[name], slope, 1e-6);
    expectStdErrors(fitWith('hetero', 'expected').coefficients, expected.stdErrorsRobustExpectedInformation);
    if (link === 'logit') return;
    expectStdErrors(fitWith('iid', 'observed').coefficients, expected.stdErrorsObservedHessian);
    expectStdErrors(fitWith('hetero', 'observed').coefficients, expected.stdErrorsRobustObservedHessian);
  });

  test.each(['conditional-logit', 'multinomial-logit'])('%s', (name) => {
    const data = referenceCase(name);
    const { expected } = data;
    const { outcome: chosen, regressors, effects } = modelOf(data);
    const model = { chosen, regressors, sets: effects[0] };
    const fit = fitConditionalLogit(model);
    expectCoefficients(fit.coefficients, expected.coefficients);
    expect(fit).toMatchObject({ n: expected.n, sets: expected.choices, converged: true, notices: [] });
    expectNear(fit.logLikelihood, expected.logLik, 1e-10);
    expectNear(fit.nullLogLikelihood, expected.logLikAtZero, 1e-10);
    Object.values(expected.firstPersonProbabilities).forEach((p, row) => expectNear(fit.probabilities[row], p, 1e-6));
    expectStdErrors(fitConditionalLogit({ ...model, errors: 'hetero' }).coefficients, expected.stdErrorsRobust);
  });

  test('a multinomial logit written with categories equals one written out in dummies', () => {
    const { expected, frame } = referenceCase('multinomial-logit');
    const formula = 'chosen ~ i(mode, ref = "car") + i(mode, ref = "car"):(income + size) | person';
    const { coefficients } = fitRegression(frame, parseRegression({ formula, estimator: 'conditional-logit' }));
    for (const [name, { estimate }] of Object.entries(expected.coefficients)) {
      expectNear(coefficients[`mode::${name.replace('_', ':')}`].estimate, estimate, 1e-6, name);
    }
  });
});
