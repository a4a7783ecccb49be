import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { factorOf, fitG2sls, fitGmm, fitLinear } from '../src/index.js';
import { draws, dummies, kindsOf, of } from './draws.js';
import { expectCoefficients, expectNear } from './reference-cases.js';

describe('absorbed effects', () => {
  test('equal dummies, with any mix of weights, trends and instruments', () => {
    const effect = fc.record({ levels: fc.integer({ min: 1, max: 25 }), trend: fc.boolean() });
    const shapes = fc.array(effect, { minLength: 1, maxLength: 4 });
    const holds = (seed, shapes, weighted, instrumented) => {
      const { column, noise, factor, random } = draws(300, seed);
      const [x, z, shock, t] = [noise(), noise(), noise(), column(() => 2000 + Math.floor(20 * random()))];
      const price = column((i) => z[i] + shock[i]);
      const effects = shapes.map(({ levels, trend }, e) => ({
        ...factor(`f${e}_`, levels),
        trends: trend ? { t } : {},
      }));
      const model = {
        outcome: column((i) => x[i] - price[i] + shock[i] + random() + effects[0].ids[i]),
        weights: weighted ? column(() => 0.1 + random()) : undefined,
        ...(instrumented && { endogenous: { price }, instruments: { z } }),
      };
      const options = { smallSample: false, residuals: true };
      const absorbed = fitLinear(
        { ...model, regressors: { x }, effects, errors: 'hetero', keepSingletons: true },
        options,
      );
      const written = effects.map((effect) => ({ ...dummies(effect), ...(effect.trends.t && dummies(effect, t)) }));
      const explicit = fitLinear(
        { ...model, regressors: Object.assign({}, ...written, { x }), errors: 'hetero' },
        options,
      );
      expectCoefficients(
        absorbed.coefficients,
        Object.fromEntries(absorbed.names.map((name) => [name, explicit.coefficients[name]])),
      );
      expect(Math.max(...absorbed.residuals.map((value, i) => Math.abs(value - explicit.residuals[i])))).toBeLessThan(
        1e-5,
      );
    };
    fc.assert(fc.property(fc.nat(), shapes, fc.boolean(), fc.boolean(), holds), { numRuns: 25, seed: 1 });
  });

  test('are removed exactly when linked only in one long chain, over several blocks of rows', () => {
    // Each worker has two rows at each of two firms. Noise that cancels within such a pair is orthogonal to the effects.
    const { column, noise } = draws(80_000);
    const worker = factorOf(
      'worker',
      column((i) => i >> 2),
    );
    const firm = factorOf(
      'firm',
      column((i) => (i >> 4) + ((i >> 1) & 1)),
    );
    const paired = (values) => column((i) => (i & 1 ? -values[i - 1] : values[i]));
    const [u, v, ofWorker] = [paired(noise()), paired(noise()), noise()];
    const drift = column((i) => firm.ids[i] / 500 + ofWorker[i >> 2]);
    const x = column((i) => u[i] + drift[i]);
    const outcome = column((i) => 2 * u[i] + v[i] + drift[i] + Math.sin(firm.ids[i]));
    const slope =
      2 + u.reduce((sum, value, i) => sum + value * v[i], 0) / u.reduce((sum, value) => sum + value * value, 0);

    const plain = fitLinear({ outcome, regressors: { x }, effects: [worker, firm] });
    expectNear(plain.coefficients.x.estimate, slope, 1e-9);
    expect(plain.notices).toEqual([]);
    const twin = column((i) => 3 * x[i] + Math.cos(firm.ids[i]));
    const fit = fitLinear({ outcome, regressors: { x, drift, twin }, effects: [worker, firm] });
    expectNear(fit.coefficients.x.estimate, slope, 1e-9);
    expect(fit.collinear).toEqual([
      { name: 'drift', absorbedBy: ['worker', 'firm'] },
      { name: 'twin', absorbedBy: [] },
    ]);
    expect(kindsOf(fit)).toEqual(['collinear', 'collinear']);
  });

  test('a price that is the same across the city is not identified beside period effects, nor is a constant', () => {
    const { column, noise, factor } = draws(100);
    const [zone, period] = [factor('zone', 8), factor('period', 6)];
    const regressors = { price: column((i) => Math.sqrt(period.ids[i])), x: noise(), flat: column(() => 0.1) };
    const fit = fitLinear({ outcome: noise(), regressors, effects: [zone, period] });
    expect(fit.names).toEqual(['x']);
    expect(fit.notices[0].message).toBe('Not identified, and dropped: price (absorbed by the period effects).');
    expect(() => fitLinear({ outcome: noise(), regressors: { price: regressors.price }, effects: [period] })).toThrow(
      /period effects.*No regressor is left/,
    );
  });
});

describe('the sample', () => {
  test('loses singletons until none is left, and names them', () => {
    const a = factorOf('a', ['p', 'p', 'q', 'q', 'p', 'q', 'r', 'r']);
    const b = factorOf('b', [1, 2, 1, 2, 1, 2, 2, 3]);
    const { noise } = draws(8);
    const fit = fitLinear({ outcome: noise(), regressors: { x: noise() }, effects: [a, b] }, { residuals: true });
    expect([fit.n, fit.dropped.singletons, fit.effects]).toEqual([6, 2, { a: 2, b: 2 }]);
    expect(fit.notices[0].message).toContain('b 3, a r');
    expect([...fit.residuals].map(Number.isNaN)).toEqual([...Array(6).fill(false), true, true]);
  });

  test('a group of one is dropped, and is no cluster either', () => {
    const group = factorOf('group', [1, 1, 2, 2, 3]);
    const fit = fitLinear({
      outcome: of(0, 2, 5, 9, 70),
      regressors: { x: of(0, 1, 0, 1, 4) },
      effects: [group],
      errors: [group],
    });
    expect([fit.n, fit.dropped.singletons]).toEqual([4, 1]);
    // The mean of the two groups' rises, 2 and 4.
    expect(fit.coefficients.x.estimate).toBeCloseTo(3, 12);
    expect(fit.notices.find(({ kind }) => kind === 'few-clusters').message).toMatch(/\b2 clusters/);
  });

  test('a whole weight equals repeating the row, and rows are accounted for', () => {
    const fit = fitLinear({
      outcome: of(1, 3, 2, 9, 7, 1),
      regressors: { x: of(0, 1, 2, 3, NaN, -Infinity) },
      weights: of(1, 2, 1, 0, 0, 1),
    });
    const repeated = fitLinear({ outcome: of(1, 3, 3, 2), regressors: { x: of(0, 1, 1, 2) } });
    expect(fit.coefficients['(Intercept)'].estimate).toBeCloseTo(1.75, 12);
    expect(fit.r2).toBeCloseTo(repeated.r2, 12);
    expect([fit.n, fit.dropped]).toEqual([3, { missing: 2, zeroWeight: 1, singletons: 0 }]);
  });

  test('two clusters bring a warning, and one a refusal', () => {
    const { noise, factor } = draws(30);
    const model = { outcome: noise(), regressors: { x: noise() } };
    expect(kindsOf(fitLinear({ ...model, errors: [factor('city', 2)] }))).toEqual(['few-clusters']);
    expect(() => fitLinear({ ...model, errors: [factor('city', 1)] })).toThrow('all have the same city');
  });

  test('the units and origin of a column change nothing else', () => {
    const { column, noise, factor } = draws(200);
    const [outcome, x, w, cluster] = [noise(), noise(), noise(), factor('g', 20)];
    const plain = fitLinear({ outcome, regressors: { x, w }, errors: [cluster] });
    const regressors = { x: column((i) => 1.7e9 + 1000 * x[i]), w: column((i) => 1e-12 * w[i]) };
    const shifted = fitLinear({ outcome, regressors, errors: [cluster] });
    for (const name of ['x', 'w'])
      expectNear(shifted.coefficients[name].statistic, plain.coefficients[name].statistic, 1e-6);
  });
});

describe('instruments', () => {
  const { column, noise, factor } = draws(400);
  const [x, z, other, shock] = [noise(), noise(), noise(), noise()];
  const price = column((i) => z[i] + x[i] + shock[i]);
  const model = {
    outcome: column((i) => x[i] - price[i] + shock[i] + other[i]),
    regressors: { x },
    endogenous: { price },
    instruments: { z },
  };

  test('the first stage’s residual as a control gives the same estimate, and Wu–Hausman is its t²', () => {
    const fit = fitLinear(model, { residuals: true });
    const control = fitLinear({
      outcome: model.outcome,
      regressors: { price, x, v: fit.instruments.firstStages.price.residuals },
    });
    expectNear(control.coefficients.price.estimate, fit.coefficients.price.estimate, 1e-10);
    expectNear(control.coefficients.v.statistic ** 2, fit.instruments.wuHausman.statistic, 1e-10);
  });

  test('exactly identified GMM is two-stage least squares', () => {
    const errors = [factor('g', 30)];
    expectCoefficients(
      fitGmm({ ...model, errors }).coefficients,
      fitLinear({ ...model, errors }, { smallSample: false }).coefficients,
    );
  });

  test('random effects leave out an incomplete row altogether', () => {
    const unit = factor('unit', 40);
    const outcome = column((i) => model.outcome[i] + Math.sin(unit.ids[i]));
    const fit = fitG2sls({ ...model, outcome, unit, instruments: { z: z.with(0, NaN) } });
    const without = fitG2sls({
      outcome: outcome.slice(1),
      regressors: { x: x.slice(1) },
      endogenous: { price: price.slice(1) },
      instruments: { z: z.slice(1) },
      unit: { ...unit, ids: unit.ids.slice(1) },
    });
    expectCoefficients(fit.coefficients, without.coefficients);
    expect(fit.notices.map(({ message }) => message)).toEqual([expect.stringContaining('1 in z.')]);
  });

  test('weak ones bring a warning, and what is not identified is refused', () => {
    expect(kindsOf(fitLinear(model))).toEqual([]);
    expect(kindsOf(fitLinear({ ...model, instruments: { other } }))).toEqual(['weak-instruments']);
    expect(() => fitLinear({ ...model, instruments: { copy: x } })).toThrow(
      /copy.*1 endogenous regressor \(price\) and 0 usable/,
    );
    expect(() => fitLinear({ ...model, regressors: { price } })).toThrow('price is endogenous');
    expect(() => fitGmm({ ...model, errors: [factor('g', 2)] })).toThrow('2 clusters cannot weight 3 moments');
    expect(() => fitLinear({ outcome: of(1, 2), regressors: { x: of(3, 5) } })).toThrow('more rows than parameters');
    expect(() => fitLinear({ ...model, weights: x })).toThrow('must not be negative');
  });
});
