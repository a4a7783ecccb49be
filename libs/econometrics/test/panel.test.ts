import { describe, expect, test } from 'vitest';
import { combine, factorOf, fitRegression, parseCombination, parseRegression } from '../src/index.js';
import { draws, kindsOf } from './draws.js';
import { fitTable, panelTable } from './panel-data.js';
import { expectNear, frameOf } from './reference-cases.js';

const table = panelTable();
const panel = ['unit', 't'];

describe('lags', () => {
  const at = (row, back) =>
    table.x[table.t.findIndex((t, other) => t === table.t[row] - back && table.unit[other] === table.unit[row])] ?? NaN;

  test.each([
    ['lag(x)', (row) => at(row, 1)],
    ['l(x, -2)', (row) => at(row, -2)],
    ['f(x, 3)', (row) => at(row, -3)],
    ['d(x, 2)', (row) => at(row, 0) - at(row, 2)],
    ['exp(l(d(x)))', (row) => Math.exp(at(row, 1) - at(row, 2))],
  ])('%s goes by the time, across gaps', (term, value) => {
    const y = table.x.map((_, row) => value(row));
    const fit = fitTable({ ...table, y }, { formula: `I(3 * y) ~ 0 + ${term}`, panel });
    expect(fit.coefficients[term].estimate).toBeCloseTo(3, 12);
    expect(fitTable(table, { formula: `z ~ ${term}`, panel }).n).toBe(y.filter(Number.isFinite).length);
  });

  test('a range or a list makes a term for each', () => {
    const { names } = fitTable(table, { formula: 'y ~ 0 + l(x, c(0:1, 4)):z', panel });
    expect(names).toEqual(['l(x, 0):z', 'l(x, 1):z', 'l(x, 4):z']);
  });

  test.each([
    [{ formula: 'y ~ l(x)' }, 'Give --panel UNIT,TIME'],
    [{ formula: 'y ~ l(x)', panel: ['region', 't'] }, /repeats region \d and t \d/],
    [{ formula: 'y ~ x', panel: ['t'], vcov: 'newey-west' }, 'If there are several units'],
    [{ formula: 'y ~ exp(l(x, 0:2))', panel }, 'Only one lag can stand here'],
    [{ formula: 'y ~ l(x, 0.5)', panel }, 'Expected a whole number'],
    [{ formula: 'y ~ x', vcov: 'driscoll-kraay' }, 'give --panel'],
    [{ formula: 'y ~ x', vcov: 'driscoll-kraay', panel, lags: 40 }, 'There are 40 periods'],
    [{ formula: 'y ~ x', vcov: 'newey-west', panel, estimator: 'gmm' }, 'Only the linear and poisson'],
  ])('%j is refused', (specification, message) => expect(() => fitTable(table, specification)).toThrow(message));

  test('a panel that nothing needs is said to have no effect', () => {
    expect(fitTable(table, { formula: 'y ~ x', panel }).notices.map(({ option }) => option)).toEqual(['panel']);
  });
});

test('a reference level is found by its value', () => {
  const frame = frameOf({ y: table.y, rel: table.rel.map((rel) => rel.toFixed(1)) });
  const { names } = fitRegression(frame, parseRegression({ formula: 'y ~ i(rel, ref = c(-1, -1000))' }));
  expect(names).toEqual(['(Intercept)', 'rel::-2.0', 'rel::0.0', 'rel::1.0']);
});

describe('a linear combination', () => {
  const fit = fitTable(table, { formula: 'y ~ x + p + l(z, 0:1) + i(rel, ref = -1000)', panel, cluster: ['unit'] });

  test('is the coefficient of a model that is written to give it', () => {
    const formula = 'y ~ x + I(p - 2 * x) + l(z, 0:1) + i(rel, ref = -1000)';
    const { x } = fitTable(table, { formula, panel, cluster: ['unit'] }).coefficients;
    const found = combine(fit, parseCombination('x + 2*p', fit.names));
    for (const key of Object.keys(x)) expectNear(found[key], x[key], 1e-8, key);
  });

  test('takes names as they are printed', () => {
    expect(parseCombination('(l(z,0) + l(z, 1)) / 2 - rel::-1 - -(Intercept)*3 - 1', fit.names)).toMatchObject({
      weights: [3, 0, 0, 0.5, 0.5, 0, -1, 0, 0].map((weight) => expect.closeTo(weight)),
      constant: -1,
    });
  });

  test.each([
    ['x * p', 'is not linear'],
    ['x + xx', 'cannot be read at "xx"'],
    ['rel::15', 'cannot be read at "rel::15"'],
    ['x +', 'is unfinished'],
    ['x - x', 'depends on no coefficient'],
    ['x / 0', 'is not finite'],
  ])('%s is refused', (text, message) => expect(() => parseCombination(text, fit.names)).toThrow(message));
});

describe('the warning of staggered switches', () => {
  const { random } = draws(0);
  const warns = (isOn, formula = 'y ~ on | unit + t') =>
    kindsOf(
      fitTable({ ...table, on: table.t.map((t, row) => Number(isOn(table.unit[row], t))) }, { formula }),
    ).includes('staggered-switches');
  const staggered = (unit, t) => t >= 10 + 10 * (unit % 2);

  test('comes with two dates, however the effects are written', () => {
    expect([warns(staggered), warns(staggered, 'y ~ on + i(t) | unit'), warns(staggered, 'y ~ on | t + unit')]).toEqual(
      [true, true, true],
    );
  });

  test('comes with one date, beside units that are never on and one that switched before the table begins', () =>
    expect(warns((unit, t) => unit === 2 || (unit > 7 && t >= 20))).toBe(true));

  test('comes where neither labels nor rows are in the order of time', () => {
    const { column, noise } = draws(36);
    const month = Array.from({ length: 36 }, (_, row) => ['Mar', 'Jan', 'Apr', 'Feb'][row % 4]);
    const frame = frameOf({
      y: noise(),
      on: column((row) => Number([2, 0, 3, 1][row % 4] > Math.floor(row / 12))),
      month,
    });
    frame.factors.push(
      factorOf(
        'unit',
        column((row) => Math.floor(row / 4)),
      ),
    );
    const fit = fitRegression(frame, parseRegression({ formula: 'y ~ on | unit + month' }));
    expect(kindsOf(fit)).toEqual(['staggered-switches']);
  });

  test.each([
    ['one date', (unit, t) => unit > 7 && t >= 20],
    ['a dummy at random', () => random() < 0.3],
    ['a passing closure', (unit, t) => Math.abs(t - 2 * unit) < 3],
  ])('does not come with %s', (_, isOn) => expect(warns(isOn)).toBe(false));

  test('does not come without effects of time', () => expect(warns(staggered, 'y ~ on | unit + kind')).toBe(false));
});
