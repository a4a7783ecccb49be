import { expect, test } from 'vitest';
import { fitLinear, modelOf, parseCombination, parseRegression, wildBootstrap } from '../src/index.js';
import { fitTable, panelFrame, panelTable, rowsWhere } from './panel-data.js';

const whole = panelTable();
const table = rowsWhere(whole, (row) => whole.t[row] < 5 && whole.unit[row] < 12);
const WEBB = [0.5, 1, 1.5].flatMap((square) => [Math.sqrt(square), -Math.sqrt(square)]);

function bootstrapped(specification, draws = 9999, seed = 1) {
  const model = modelOf(panelFrame(table), parseRegression(specification));
  const { names } = fitTable(table, specification);
  const combinations = [parseCombination('x + 2*z', names)];
  return { model, ...wildBootstrap(model, { draws, seed, names, combinations }) };
}

/** The p-value for the coefficient of x, by fitting the model again under every pattern of weights. */
function byRefitting(model, value: number, weights: number[]): number {
  const { x, ...others } = model.regressors;
  const [{ ids, labels }] = model.errors;
  const outcome = model.outcome.map((y, row) => y - value * x[row]);
  const { residuals } = fitLinear({ ...model, outcome, regressors: others }, { residuals: true });
  const tOf = (outcome) => Math.abs(fitLinear({ ...model, outcome }).coefficients.x.statistic);
  const [own, patterns] = [tOf(outcome), weights.length ** labels.length];
  let extreme = 0;
  for (let pattern = 0; pattern < patterns; pattern++) {
    const weightOf = (row) => weights[Math.floor(pattern / weights.length ** ids[row]) % weights.length];
    extreme += Number(tOf(outcome.map((y, row) => y + (weightOf(row) - 1) * residuals[row])) > own * (1 - 1e-7));
  }
  return extreme / patterns;
}

test('Rademacher weights, with effects that cut across the clusters, equal refitting', () => {
  const found = bootstrapped({ formula: 'y ~ x + z | unit + t', cluster: ['unit'], weights: 'w' });
  expect(found).toMatchObject({ draws: 4096, weights: 'Rademacher', enumerated: true });
  expect(found.coefficients.x.pValue).toBe(byRefitting(found.model, 0, [-1, 1]));
});

test.each(['y ~ x + z', 'y ~ x + z | unit + t'])('Webb’s interval for %s ends where refitting rejects', (formula) => {
  const found = bootstrapped({ formula, cluster: ['kind'] });
  const { pValue, lower, upper } = found.coefficients.x;
  expect(found).toMatchObject({ draws: 216, weights: 'Webb', enumerated: true });
  expect(pValue).toBe(byRefitting(found.model, 0, WEBB));
  const ends = [lower - 1e-3, lower + 1e-3, upper - 1e-3, upper + 1e-3];
  expect(ends.map((value) => byRefitting(found.model, value, WEBB) <= 0.05)).toEqual([true, false, false, true]);
});

test('a combination is tested as the coefficient of a model that is written to give it', () => {
  const { combinations } = bootstrapped({ formula: 'y ~ x + z | t', cluster: ['region'] });
  const model = modelOf(panelFrame(table), parseRegression({ formula: 'y ~ x + I(z - 2*x) | t', cluster: ['region'] }));
  const { x } = wildBootstrap(model, { draws: 9999, seed: 1, names: ['x', 'other'], combinations: [] }).coefficients;
  for (const key of Object.keys(x)) expect(combinations['x + 2*z'][key]).toBeCloseTo(x[key], 8);
});

test('random draws follow the seed, and near the enumeration', () => {
  const pOf = (draws, seed) =>
    bootstrapped({ formula: 'y ~ x + z + hours', cluster: ['unit'] }, draws, seed).coefficients.hours.pValue;
  expect(pOf(1999, 1)).toBe(pOf(1999, 1));
  expect(pOf(1999, 2)).not.toBe(pOf(1999, 1));
  expect(Math.abs(pOf(1999, 1) - pOf(4096, 1))).toBeLessThan(0.035);
});

test('two clusters can reject nothing, so the interval has no ends', () => {
  const halves = { ...table, half: table.unit.map((unit) => unit % 2) };
  const model = modelOf(panelFrame(halves), parseRegression({ formula: 'y ~ 0 + x', cluster: ['half'] }));
  const { x } = wildBootstrap(model, { draws: 999, seed: 1, names: ['x'], combinations: [] }).coefficients;
  expect([x.lower, x.upper]).toEqual([NaN, NaN]);
});

test('the warning of few clusters points to it where it can be used', () => {
  const pointsToIt = (formula) =>
    fitTable(table, { formula, cluster: ['region'] }).notices[0].message.includes('--wild-bootstrap');
  expect([pointsToIt('y ~ x'), pointsToIt('y ~ x | p ~ z')]).toEqual([true, false]);
});
