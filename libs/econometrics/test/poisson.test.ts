import { expect, test } from 'vitest';
import { bootstrapDraw, parseRegression, summariseDraws } from '../src/index.js';
import { kindsOf } from './draws.js';
import { fitTable, panelFrame, panelTable, rowsWhere } from './panel-data.js';
import { expectNear } from './reference-cases.js';

const table = panelTable();
const poisson = (formula, data = table, more = {}) => fitTable(data, { formula, estimator: 'poisson', ...more });

test('two rates, by hand, with robust errors by default', () => {
  const fit = poisson('y ~ x + offset(log(days))', { y: [2, 4, 9, 15], x: [0, 0, 1, 1], days: [1, 2, 1, 3] });
  expect(fit.coefficients['(Intercept)'].estimate).toBeCloseTo(Math.log(2), 10);
  expect(fit.coefficients.x.estimate).toBeCloseTo(Math.log(3), 10);
  // The residuals are 0, 0, 3 and −3, and the factor is 4 / 2.
  expect(fit.coefficients.x.stdError).toBeCloseTo(Math.sqrt((2 * 18) / 24 ** 2), 8);
});

test('a level whose outcomes are all 0 is left out and counted', () => {
  const fit = poisson('trips ~ x | unit + t');
  const rows = table.unit.filter((unit) => unit === 3).length;
  expect(fit.dropped).toMatchObject({ allZero: rows, separated: 0 });
  expect(fit.n + rows).toBe(table.unit.length);
  expect(fit.notices[0].message).toContain('all 0: unit 3.');
});

const isClosed = (row) => table.trips[row] === 0 && table.unit[row] !== 3 && row % 5 === 0;
test.each([
  ['a dummy', 'closed', (row) => Number(isClosed(row))],
  ['a measure', 'closed', (row) => Number(isClosed(row)) * table.hours[row] ** 3],
  ['the difference of two regressors', 'z + closed', (row) => table.z[row] + Number(isClosed(row))],
])('zeros that %s separates are left out, and the rest are fitted', (_, terms, value) => {
  const data = { ...table, closed: table.x.map((_, row) => value(row)) };
  const fit = poisson(`trips ~ x + ${terms} | unit + t`, data);
  const rest = poisson(
    `trips ~ x + ${terms} | unit + t`,
    rowsWhere(data, (row) => !isClosed(row)),
  );
  expect(fit.dropped.separated).toBe(table.x.filter((_, row) => isClosed(row)).length);
  expect(fit.collinear.map(({ name }) => name)).toEqual(['closed']);
  expect(kindsOf(fit)).toEqual(['all-zero-levels', 'separated-rows', 'collinear']);
  expectNear(fit.coefficients.x.estimate, rest.coefficients.x.estimate, 1e-9);
});

test('zeros that two effects separate together are left out', () => {
  // Two blocks of units and periods, joined only by a 0.
  const a = [0, 0, 1, 1, 2, 2, 3, 3, 0].flatMap((level) => [level, level]);
  const b = [0, 1, 0, 1, 2, 3, 2, 3, 2].flatMap((level) => [level, level]);
  const y = a.map((_, row) => (row < 16 ? 1 + ((row * 7) % 5) : 0));
  const fit = poisson('y ~ x | a + b', { y, a, b, x: y.map((_, row) => Math.sin(row)) });
  expect([fit.n, fit.dropped.separated]).toEqual([16, 2]);
});

test('classical errors warn of overdispersion only where there is some', () => {
  expect(kindsOf(poisson('trips ~ x', table, { vcov: 'iid' }))).toEqual(['overdispersion']);
  expect(kindsOf(poisson('kind ~ x', table, { vcov: 'iid' }))).toEqual([]);
});

test('the bootstrap keeps the offset, and nears the robust error', () => {
  const specification = { formula: 'trips ~ x + p | unit', estimator: 'poisson', offset: 'log(hours) + 2 * x' };
  const [frame, regression] = [panelFrame(table), parseRegression(specification)];
  const { names, coefficients } = fitTable(table, specification);
  const draws = Array.from({ length: 100 }, (_, draw) => bootstrapDraw(frame, regression, 1, draw));
  const { failed, coefficients: spread } = summariseDraws(regression, names, draws);
  expect([failed, spread.x.lower < coefficients.x.estimate, spread.x.upper > coefficients.x.estimate]).toEqual([
    0,
    true,
    true,
  ]);
  expectNear(spread.x.stdError, coefficients.x.stdError, 0.3);
});

test.each([
  ['y ~ x', 'A Poisson model needs 0 or more'],
  ['I(0 * trips) ~ x', 'The outcome is 0 in every row'],
  ['trips ~ x | p ~ z', 'takes no instruments'],
  ['trips ~ x:offset(p)', 'An offset is added to the regressors'],
])('%s is refused', (formula, message) => expect(() => poisson(formula)).toThrow(message));
