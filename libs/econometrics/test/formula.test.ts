import { InputError } from '@modeshare/diagnostics';
import { fuzz } from '#fuzz';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnsNeeded, fitRegression, parseRegression } from '../src/index.js';
import { draws } from './draws.js';
import { frameOf } from './reference-cases.js';

const { column, random, noise } = draws(120);
const [a, b] = [column(() => 1 + random()), column(() => 1 + random())];
const year = column((i) => 9 + (i % 3));
const mode = Array.from(a, (_, i) => ['car', 'bus'][i % 2]);
const table = {
  y: noise(),
  a,
  b,
  year,
  mode,
  'trips per day': noise(),
  2020: noise(),
  gappy: column((i) => (i % 3 ? random() : NaN)),
};
const fit = (formula, more = {}, settings = {}) =>
  fitRegression(frameOf({ ...table, ...more }), parseRegression({ formula, ...settings }));

test.each([
  ['y ~ a*b', '(Intercept), a, b, a:b'],
  ['y ~ a*b - b + b:a - 1', 'a, a:b'],
  ['y ~ log(a) + b^2 + I(a / b)', '(Intercept), log(a), b^2, I(a / b)'],
  ['y ~ a + `trips per day` + `2020`', '(Intercept), a, trips per day, `2020`'],
  ['y ~ i(year)', '(Intercept), year::10, year::11'],
  ['y ~ 0 + factor(year) + mode', 'year::9, year::10, year::11, mode::car'],
  ['y ~ i(year, ref = 11) | mode', 'year::9, year::10'],
  ['y ~ gappy + i(year)', '(Intercept), gappy, year::11'],
  ['y ~ mode*a', '(Intercept), mode::car, a, mode::car:a'],
  ['y ~ mode:a', '(Intercept), mode::bus:a, mode::car:a'],
  ['y ~ 1 | mode^year[b] | a ~ `2020`', 'a'],
])('%s has the coefficients %s', (formula, names) => {
  const result = fit(formula);
  expect([Object.keys(result.coefficients).join(', '), result.collinear]).toEqual([names, []]);
});

test.each([
  ['log(a + 1)', (i) => Math.log(a[i] + 1)],
  ['I(-a^2 + 2 * b - a / b / 2)', (i) => -(a[i] ** 2) + 2 * b[i] - a[i] / b[i] / 2],
  ['I(year >= 10):a', (i) => (year[i] >= 10 ? a[i] : 0)],
  ['I(mode != "car")', (i) => i % 2],
  ['I(`a` > `b`)', (i) => Number(a[i] > b[i])],
])('%s has its usual meaning', (term, value) => {
  const { coefficients } = fit(`y ~ 0 + ${term}`, { y: column((i) => 3 * value(i)) });
  expect(coefficients[term].estimate).toBeCloseTo(3, 12);
});

test('a value outside a function’s range, or compared while missing, drops its row', () => {
  expect(fit('y ~ log(year - 9)').notices[0].message).toContain('40 in log(year - 9)');
  expect(fit('y ~ I(gappy > 0.5)').n).toBe(80);
});

test('only the columns that are named are needed', () => {
  const regression = parseRegression({
    formula: 'log(y) ~ i(g):x | u^v[t] | p ~ I(k == "a")',
    cluster: ['c'],
    weights: 'w',
  });
  expect(columnsNeeded(regression)).toEqual({ numbers: ['y', 'x', 'p', 't', 'w'], factors: ['g', 'k', 'u', 'v', 'c'] });
});

test.each([
  ['y a', {}, '  y a\n    ^\nExpected "~" here.'],
  ['y ~ gappy + i(year, ref = 9)', {}, 'No complete row has year at "9"'],
  ['y ~ lgo(a)', {}, 'There is no function lgo. Did you mean "log"?'],
  ['y ~ yeer', {}, 'There is no column "yeer". Did you mean "year"?'],
  ['y ~ trips per day', {}, 'between backticks'],
  ['y ~ a / b', {}, 'Arithmetic goes inside I()'],
  ['y ~ a - b', {}, 'To subtract, write I(a - b)'],
  ['y ~ `a', {}, 'This quote is not closed.'],
  ['mode ~ a', {}, 'mode holds text (car, bus)'],
  ['y ~ i(mode, ref = "buss")', {}, 'mode is never "buss". Did you mean "bus"?'],
  ['y ~ i(a):i(b)', {}, 'Absorb a category with many levels'],
  [`y ~ ${'('.repeat(100)}a`, {}, 'nested 64 deep at most'],
  ['y ~ a', { vcov: 'hetero', cluster: ['year'] }, 'either hetero or clustered'],
  ['y ~ a | year', { estimator: 'probit' }, 'cannot absorb effects'],
  ['y ~ a', { estimator: 'conditional-logit' }, 'Name the choice set'],
])('%s is refused with advice', (formula, settings, advice) => {
  expect(() => fit(formula, {}, settings)).toThrow(advice);
});

test('any string of tokens is fitted or refused as bad input, and nothing else', () => {
  const words = 'a b mode year 0 1 2 + + - * : | ~ ^ ( ) [ ] , i( l( c( offset( log( I( == "car"'.split(' ');
  const holds = (tokens, estimator) => {
    try {
      fit(`I(y > 0) ~ ${tokens.join(' ')}`, {}, { estimator });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  const estimators = fc.constantFrom('linear', 'poisson', 'gmm', 'random-effects', 'probit', 'conditional-logit');
  fc.assert(fc.property(fc.array(fc.constantFrom(...words), { maxLength: 5 }), estimators, holds), {
    numRuns: 3000,
    seed: 1,
  });
});

test('a damaged formula is fitted or refused as bad input, and nothing else', () =>
  fuzz(['log(a) ~ I(b^2 - 1) + b * i(mode) + `trips per day` | year[b] | y ~ gappy'], ([bytes]) =>
    fit(bytes.toString()),
  ));

test('TRUE is 1 and FALSE is 0 where numbers are needed', () => {
  const flag = Array.from(a, (value) => (value > 1.5 ? 'TRUE' : 'FALSE'));
  const ones = a.map((value) => Number(value > 1.5));
  expect(fit('flag ~ b', { flag }).coefficients).toEqual(fit('ones ~ b', { ones }).coefficients);
});

test('weights that are all 1 are said to have no effect', () => {
  const unusedWith = (w) => fit('y ~ a', { w }, { weights: 'w' }).notices.map(({ option }) => option);
  expect([unusedWith(column(() => 1)), unusedWith(b)]).toEqual([['weights'], []]);
});
