import { seededStream } from '@modeshare/numerics';
import { describe, expect, it } from 'vitest';
import {
  bootstrapDraw,
  checkBootstrap,
  factorOf,
  fitRegression,
  parseRegression,
  summariseDraws,
  type Frame,
  type Specification,
} from '../src/index.js';
import { draws, kindsOf } from './draws.js';

type Table = Record<string, ArrayLike<number>>;

function frameOf(table: Table): Frame {
  const columns = Object.entries(table);
  return {
    rows: columns[0][1].length,
    numbers: columns.map(([name, values]) => ({ name, values: Float64Array.from(values) })),
    factors: columns.map(([name, values]) => factorOf(name, values)),
  };
}

function bootstrap(table: Table, specification: Specification, times: number) {
  const [frame, regression] = [frameOf(table), parseRegression(specification)];
  const fit = fitRegression(frame, regression);
  const all = Array.from({ length: times }, (_, draw) => bootstrapDraw(frame, regression, 1, draw));
  return { fit, all, ...summariseDraws(regression, fit.names, all) };
}

/** Within four standard errors, where that of a standard deviation from B normal draws is 1 / √(2B) of it. */
function expectError(found: number, expected: number, times: number): void {
  expect(Math.abs(found / expected - 1)).toBeLessThan(4 / Math.sqrt(2 * times));
}

describe('streams', () => {
  const N = 20_000;
  const take = (seed: number, stream: number): number[] => Array.from({ length: N }, seededStream(seed, stream));
  const correlation = (a: number[], b: number[]): number =>
    (12 * a.reduce((total, value, i) => total + (value - 0.5) * (b[i] - 0.5), 0)) / a.length;

  it('of neighbouring seeds and draws are uncorrelated, and are not shifts of one another', () => {
    const streams = [0, 1, 2].flatMap((seed) => [0, 1, 2].map((draw) => take(seed, draw)));
    for (const [i, a] of streams.entries()) {
      for (const b of streams.slice(0, i)) expect(Math.abs(correlation(a, b))).toBeLessThan(4 / Math.sqrt(N));
    }
    const pairs = streams.flatMap((values) => values.slice(1).map((value, i) => `${values[i]} ${value}`));
    expect(new Set(pairs).size).toBe(pairs.length);
  });

  it.each([
    ['draws', (i: number) => seededStream(1, i)()],
    ['seeds', (i: number) => seededStream(i, 0)()],
  ])('start evenly and independently over %s', (_, first) => {
    const cells = new Array(100).fill(0);
    for (let i = 0; i < N; i++) cells[10 * Math.floor(10 * first(2 * i)) + Math.floor(10 * first(2 * i + 1))]++;
    // The 99.9th percentile of χ² with 99 degrees of freedom.
    expect(cells.reduce((total, seen) => total + (seen - N / 100) ** 2 / (N / 100), 0)).toBeLessThan(148.2);
  });
});

describe('the bootstrap’s error', () => {
  it('of a mean is √(Σ (y − ȳ)²) / n, over the complete rows', () => {
    const y = [...Array(50).keys(), NaN, NaN];
    const { coefficients, resampled, notices } = bootstrap({ y }, { formula: 'y ~ 1' }, 4000);
    const error = Math.sqrt((50 ** 2 - 1) / 12 / 50);
    const { stdError, lower, upper } = coefficients['(Intercept)'];
    expectError(stdError, error, 4000);
    // A normal's 2.5th percentile from 4,000 draws has a standard error of 0.042 σ.
    expect(Math.abs((24.5 - lower) / error - 1.96)).toBeLessThan(4 * 0.042);
    expect(Math.abs((upper - 24.5) / error - 1.96)).toBeLessThan(4 * 0.042);
    expect([resampled, notices]).toEqual(['rows', []]);
  });

  const { column, noise, random } = draws(2000);
  const group = column((row) => Math.floor(row / 5));
  const [z, shock, slope, own] = [noise(), noise(), noise(), noise()];
  const x = column((row) => z[row] + own[row] / 2 + shock[400 + group[row]]);
  const y = column((row) => x[row] * (1 + 2 * slope[group[row]]) + shock[group[row]] + own[row]);
  const taken = column((row) => Number(random() < 1 / (1 + Math.exp(-x[row]))));
  const utility = column((row) => x[row] - Math.log(-Math.log(random())));
  const chosen = column((row) =>
    Number(utility[row] === Math.max(...utility.subarray(5 * group[row], 5 * group[row] + 5))),
  );
  const table = { x, y, z, group, taken, chosen, w: column(() => 1 + random()) };

  it.each<[string, Specification, Specification['cluster']?]>([
    ['rows', { formula: 'y ~ x', vcov: 'hetero', weights: 'w' }],
    ['rows', { formula: 'y ~ 1 | x ~ z + z^3', estimator: 'gmm' }],
    ['rows', { formula: 'taken ~ x', estimator: 'logit', vcov: 'hetero' }],
    ['clusters of group', { formula: 'y ~ x', cluster: ['group'] }],
    ['clusters of group', { formula: 'y ~ 1 | group | x ~ z', cluster: ['group'] }],
    ['choice sets of group', { formula: 'chosen ~ x | group', estimator: 'conditional-logit', vcov: 'hetero' }],
    ['units of group', { formula: 'y ~ x | group', estimator: 'random-effects' }, ['group']],
  ])('from %s agrees with the sandwich at large n: %j', (units, specification, cluster) => {
    const { coefficients, resampled, failed } = bootstrap(table, specification, 800);
    const robust = fitRegression(frameOf(table), parseRegression({ cluster, ...specification }));
    expectError(coefficients.x.stdError, robust.coefficients.x.stdError, 800);
    expect([resampled, failed]).toEqual([units, 0]);
  });
});

describe('a draw', () => {
  it.each<Specification>([
    { formula: 'y ~ x | g', estimator: 'random-effects' },
    { formula: 'y ~ x | g', cluster: ['g'] },
    { formula: 'y ~ x | g', estimator: 'conditional-logit' },
  ])('is the fit to some three of three groups, each with an id of its own: %j', (specification) => {
    const { noise } = draws(12, 5);
    const [x, y] = [noise(), noise().map((value, row) => 2 + value + (row >> 2) ** 2)];
    const g = x.map((_, row) => row >> 2);
    const possible = [0, 1, 2].flatMap((a) => [0, 1, 2].flatMap((b) => [0, 1, 2].map((c) => [a, b, c])));
    const slopes = possible.flatMap((picked) => {
      const pick = (values: Float64Array): number[] => picked.flatMap((id) => [...values.subarray(4 * id, 4 * id + 4)]);
      const { coefficients } = fitRegression(frameOf({ x: pick(x), y: pick(y), g }), parseRegression(specification));
      return coefficients.x.estimate.toFixed(7);
    });
    const { all } = bootstrap({ x, y, g }, specification, 300);
    expect(new Set(all.map(({ estimates }) => estimates.at(-1)?.toFixed(7)))).toEqual(new Set(slopes));
  });

  it('depends on its seed and number, and on nothing else', () => {
    const [frame, regression] = [frameOf({ y: draws(30).noise() }), parseRegression({ formula: 'y ~ 1' })];
    const [first, ...others] = [
      [1, 2],
      [2, 1],
      [1, 3],
      [1, 2],
    ].map(([seed, draw]) => bootstrapDraw(frame, regression, seed, draw).estimates[0]);
    expect(others.map((mean) => mean === first)).toEqual([false, false, true]);
  });

  it.each([0, 9])('fails if it lacks the rare level %i, whether or not that is the reference', (rare) => {
    const { column, noise } = draws(40);
    const level = column((row) => (row === 0 ? rare : 1 + (row % 2)));
    const { failed, notices } = bootstrap({ y: noise(), level }, { formula: 'y ~ i(level)' }, 1000);
    const chance = (39 / 40) ** 40;
    expect(Math.abs(failed - 1000 * chance)).toBeLessThan(4 * Math.sqrt(1000 * chance * (1 - chance)));
    expect(notices).toMatchObject([{ level: 'warning', message: expect.stringContaining(`${failed} lost a coeff`) }]);
  });

  it('fails if its choices are separated, or all alike', () => {
    const table = { x: [1, 2, 3, 4, 5, 6], y: [0, 0, 1, 0, 1, 1] };
    const { notices } = bootstrap(table, { formula: 'y ~ x', estimator: 'logit' }, 300);
    expect(notices[0].message).toMatch(/\d+ did not converge, \d+ could not be fitted \("The outcome is/);
  });
});

describe('the summary', () => {
  const regression = parseRegression({ formula: 'y ~ 0 + x' });
  const lost = { estimates: [], problem: 'did not converge' };

  it('of 0 to 200 has the percentiles 5 and 195, and notes one failure', () => {
    const all = Array.from({ length: 201 }, (_, i) => ({ estimates: [200 - i], problem: '' }));
    expect(summariseDraws(regression, ['x'], [lost, ...all])).toMatchObject({
      draws: 202,
      failed: 1,
      coefficients: { x: { stdError: expect.closeTo(Math.sqrt((201 * 202) / 12), 10), lower: 5, upper: 195 } },
      notices: [{ level: 'note', kind: 'failed-draws' }],
    });
  });

  it('of one good draw has no figures', () => {
    const summary = summariseDraws(regression, ['x'], [lost, { estimates: [1], problem: '' }]);
    expect(summary.coefficients.x).toEqual({ stdError: NaN, lower: NaN, upper: NaN });
    expect(summary.notices).toMatchObject([{ level: 'warning', message: expect.stringContaining('Too few') }]);
  });

  it('warns of frequency weights', () => {
    const weighted = parseRegression({ formula: 'y ~ x', estimator: 'logit', weights: 'people' });
    expect(kindsOf(summariseDraws(weighted, [], []))).toContain('frequency-weights');
  });
});

it('refuses two kinds of cluster, and too few or too many draws', () => {
  expect(() => checkBootstrap(parseRegression({ formula: 'y ~ x', cluster: ['a', 'b'] }))).toThrow('Cluster by one');
  for (const times of [1, 100_001]) {
    expect(() => checkBootstrap(parseRegression({ formula: 'y ~ x' }), times)).toThrow('from 2 to 100,000');
  }
});
