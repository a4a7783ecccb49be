import { readFileSync } from 'node:fs';
import { hasReference, reference } from '#testing';
import { sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { fitSharesByGmm, invertShares, LogitMixture } from '../src/index.js';
import { expectNear, referenceCase } from './reference-cases.js';

function table(path) {
  const [headers, ...rows] = readFileSync(reference(path), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((cells) =>
    Object.fromEntries(headers.map((header, j) => [header, header === 'market' ? cells[j] : Number(cells[j])])),
  );
}

/** A reference case as a model of shares. Without draws it has one consumer, and is the plain logit. */
function modelOf(name, linear: string[], random: Record<string, number> = {}) {
  const { expected, numbers, factor } = referenceCase(name);
  const rows = table(`${name}/data.csv`);
  const draws = expected.drawsFile && table(`${name}/${expected.drawsFile}`);
  const x = (column, row) => (column === '(Intercept)' ? 1 : rows[row][column]);
  const markets = [...new Set(rows.map(({ market }) => market))].map((market) => {
    const own = [...rows.keys()].filter((row) => rows[row].market === market);
    return {
      own,
      shares: own.map((row) => rows[row].share),
      delta: new Float64Array(own.length),
      consumers: draws?.filter((one) => one.market === market) ?? [{ weight: 1 }],
    };
  });
  const terms = Object.keys(random).map((term) => {
    const [kind, column, trait] = term.split(':');
    return { column, draw: kind === 'sigma' ? `nodes${expected.randomCoefficients.indexOf(column)}` : trait };
  });
  const surplus: number[] = [];
  const residuals = (values) => {
    const xi = new Float64Array(rows.length);
    const tasteOf = (consumer, column) =>
      sum(terms.map((term, k) => (term.column === column ? values[linear.length + k] * consumer[term.draw] : 0)));
    for (const [m, { own, shares, delta, consumers }] of markets.entries()) {
      const likings = consumers.map((consumer) => {
        const tastes = (expected.randomCoefficients ?? []).map((column) => [column, tasteOf(consumer, column)]);
        return Float64Array.from(own, (row) => sum(tastes.map(([column, taste]) => taste * x(column, row))));
      });
      const mixture = new LogitMixture(own.length);
      let logSums: number[] = [];
      const predict = (tried) => {
        mixture.clear();
        logSums = consumers.map(({ weight }, i) =>
          mixture.add(
            weight,
            likings[i].map((liking, j) => liking + tried[j]),
          ),
        );
        return mixture;
      };
      if (!invertShares(shares, delta, predict)) return undefined;
      surplus[m] = sum(
        consumers.map(
          (consumer, i) =>
            (consumer.weight * logSums[i]) / -(values[linear.indexOf('price')] + tasteOf(consumer, 'price')),
        ),
      );
      own.forEach((row, j) => (xi[row] = delta[j] - sum(linear.map((column, k) => values[k] * x(column, row)))));
    }
    return { rows: xi };
  };
  const exogenous = linear
    .filter((column) => column !== 'price')
    .map((column) => Float64Array.from(rows, (_, row) => x(column, row)));
  const model = (start: Record<string, number> = {}) => ({
    parameters: [
      ...linear.map((one) => ({ name: one, start: start[one] ?? 0 })),
      ...Object.entries(random).map(([one, value]) => ({ name: one, start: start[one] ?? value })),
    ],
    instruments: [
      ...exogenous,
      ...Object.keys(numbers)
        .filter((column) => /^z\d+$/.test(column))
        .map((column) => numbers[column]),
    ],
    effects: expected.formula.includes('| product') ? [factor('product')] : [],
    residuals,
  });
  return { expected, model, markets, meanSurplus: (values) => (residuals(values), sum(surplus) / surplus.length) };
}

function expectFit(fit, expected, estimates, stdErrors) {
  expectNear(fit.objective, expected.objective, estimates, 'objective');
  for (const [name, { estimate, stdError }] of Object.entries<{ estimate: number; stdError: number }>(
    expected.coefficients,
  )) {
    expect(Math.abs(fit.coefficients[name].estimate - estimate) / stdError, name).toBeLessThan(estimates);
    expectNear(fit.coefficients[name].stdError, stdError, stdErrors, `error of ${name}`);
  }
}

describe.skipIf(!hasReference)("the static core gives PyBLP's results", () => {
  test.each([
    ['cereal', ['price']],
    ['cars', ['(Intercept)', 'price', 'hpwt', 'air', 'mpd', 'space']],
  ])('for the plain logit of %s', (name, linear) => {
    const { expected, model, meanSurplus } = modelOf(`logit-demand-${name}`, linear);
    for (const [steps, key] of [
      [1, 'oneStepRobust'],
      [2, 'twoStepRobust'],
    ] as const) {
      const fit = fitSharesByGmm(model(), { steps });
      expectFit(fit, expected.fits[key], 1e-4, 1e-4);
      expectNear(meanSurplus(fit.values), expected.fits[key].meanConsumerSurplus, 1e-4);
    }
  });

  test('for random coefficients: at the start, and at the optimum of each step', () => {
    const { start, fits } = referenceCase('blp-cereal').expected;
    const { model, markets, meanSurplus } = modelOf('blp-cereal', ['price'], start);
    const atStart = fitSharesByGmm(model({ price: fits.atStart.coefficients.price.estimate }), {
      steps: 1,
      maxIterations: 0,
    });
    expectFit(atStart, fits.atStart, 1e-8, 1e-3);
    expectNear(meanSurplus(atStart.values), fits.atStart.meanConsumerSurplus, 1e-8);
    const deltas = table('blp-cereal/expected-rows.csv');
    for (const { own, delta } of markets)
      own.forEach((row, j) => expect(delta[j]).toBeCloseTo(deltas[row].atStart_delta, 8));

    // The optimum is flat, so estimates are compared in standard errors.
    const oneStep = fitSharesByGmm(model(), { steps: 1 });
    expectFit(oneStep, fits.oneStep, 0.01, 0.01);
    expectFit(
      fitSharesByGmm(model(Object.fromEntries(oneStep.names.map((name, k) => [name, oneStep.values[k]])))),
      fits.twoStep,
      0.01,
      0.01,
    );
  });
});

test('a log-sum is finite at a utility of 800, and 0 with nothing to choose', () => {
  const mixture = new LogitMixture(2);
  expect(mixture.add(1, Float64Array.of(800, 800))).toBeCloseTo(800 + Math.LN2, 10);
  expect(mixture.add(1, Float64Array.of(-Infinity, -Infinity))).toBe(0);
  expect([...mixture.shares, mixture.outside]).toEqual([0.5, 0.5, 1]);
});
