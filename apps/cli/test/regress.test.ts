import { existsSync, readFileSync } from 'node:fs';
import { hasReference, reference } from '#testing';
import { expect, test } from 'vitest';
import { freshSteps, workplace } from './run.js';

const { run, summary, write, read, path } = workplace();
const regress = (file, formula, ...flags) => ['regress', file, '--formula', formula, ...flags];

// By hand: the slope is 6/10 and the intercept 2.2. The residuals' squares sum to 2.4, so the slope's variance is 0.08.
write('line.csv', 'x,y,note\n1,2,a\n2,4,b\n3,5,c\n4,4,d\n5,5,e\n6,,f\n');

test('prints a table, writes its files, and reads the same columns only once', async () => {
  const { status, stdout, stderr } = await run(regress('line.csv', 'y ~ x', '--out', 'line'));
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/Observations +5 of 6\n/);
  expect(stdout).toMatch(/\nx +0\.600000 +0\.282843 +2\.12 +0\.1240 +-0\.300132 +1\.50013\n/);
  expect(stderr).toContain('Warning: Left out 1 row with a missing or infinite value');
  expect(read('line/coefficients.csv')).toMatch(
    /^term,estimate,std_error,statistic,p_value,lower_95,upper_95\r\n\(Intercept\),2\.[12]/,
  );
  expect(read('line/report.html')).toContain('"kind":"regress"');

  const robust = await summary(regress('line.csv', 'y ~ x', '--vcov', 'hetero'));
  expect(robust).toMatchObject({ n: 5, rowsInFile: 6, leftOut: { missing: 1 }, solveSeconds: expect.any(Number) });
  // Σ (x − 3)² e² / 10² × 5/3
  expect(robust.coefficients.x.stdError).toBeCloseTo(Math.sqrt(((2.56 + 0.36 + 0.36 + 0.16) / 100) * (5 / 3)), 12);
  expect(freshSteps(robust)).toEqual(['demand.Regress', 'ingestion.WriteCsv']);
});

test('a spreadsheet’s file, with text as a category, whose names stay text', async () => {
  const rows = ['1,5;=a;007', '2,5;=a;007', '4,0;</script>;007', '6,0;</script>;7', '9,0;NA;7'];
  write('sheet.csv', `\uFEFFSurvey of 2020\r\n\r\nTrips Per Day;=Kind;Zone\r\n${rows.join('\r\n')}\r\n`);
  const result = await summary(
    regress('sheet.csv', 'trips_per_day ~ 0 + `=Kind`', '--cluster', 'zone', '--out', 'sheet'),
  );
  expect(result.clusters).toEqual([{ name: 'zone', levels: 2 }]);
  expect(result.coefficients['=Kind::=a'].estimate).toBeCloseTo(2, 12);
  expect(result.coefficients['=Kind::</script>'].estimate).toBeCloseTo(5, 12);
  expect(result.warnings).toEqual([expect.stringContaining('1 in =Kind'), expect.stringContaining('only 2 clusters')]);
  expect(read('sheet/coefficients.csv')).toContain("\r\n'=Kind::=a,");
  expect(read('sheet/report.html')).not.toContain('::</script>');
});

test('levels that look alike are kept apart, with a warning', async () => {
  write('modes.csv', 'y,mode\n1,bus\n2,Bus.\n3,car\n4,car\n');
  const { coefficients, warnings } = await summary(regress('modes.csv', 'y ~ mode'));
  expect(Object.keys(coefficients)).toEqual(['(Intercept)', 'mode::bus', 'mode::car']);
  expect(warnings).toEqual([expect.stringContaining('kept apart: "bus" and "Bus."')]);
});

test('a bootstrap has the same numbers on any number of threads, and a larger one reuses its draws', async () => {
  write('curve.csv', `x,y\n${Array.from({ length: 30 }, (_, x) => `${x},${(x * x) % 17}`).join('\n')}`);
  const args = (draws, ...flags) => regress('curve.csv', 'y ~ x', '--bootstrap', draws, ...flags);
  const one = await summary(args('20', '--threads', '1', '--out', 'one'));
  // In a home of its own, or it would find the draws done.
  const two = await run(args('20', '--threads', '2', '--out', 'two'), { MODESHARE_HOME: path('other home') });
  expect(two.status, two.stderr).toBe(0);
  expect(one.bootstrap).toMatchObject({ draws: 20, failed: 0, resampled: 'rows' });
  expect(JSON.parse(read('two/summary.json')).bootstrap).toEqual(one.bootstrap);

  const { stdError, lower, upper } = one.bootstrap.coefficients.x;
  expect(two.stdout).toMatch(new RegExp(`20 draws of rows, of which none failed\n[^]* ${stdError.toPrecision(6)} `));
  expect(read('two/coefficients.csv')).toContain('upper_95,bootstrap_std_error,bootstrap_lower_95,bootstrap_upper_95');
  expect(read('two/coefficients.csv')).toContain(`,${stdError},${lower},${upper}`);

  const freshDraws = ({ run }) => run.batches[0].jobs - run.batches[0].reused;
  expect(freshDraws(await summary(args('23')))).toBe(3);
  expect((await summary(args('20', '--seed', '2'))).bootstrap.coefficients.x.stdError).not.toBe(stdError);
});

test('a panel by month has lags, serial errors, combinations and a wild bootstrap', async () => {
  const rows = [0, 1, 2, 3, 4, 5].flatMap((route) =>
    // The fourth month is absent, so the fifth has no lag.
    [1, 2, 3, 5, 6, 7].map(
      (month) => `r${route},2021-0${month}-01,${(route + 2) ** month % 11},${(route * month) % 7}`,
    ),
  );
  write('routes.csv', `route,month,x,y\n${rows.join('\n')}`);
  const args = (...flags) => regress('routes.csv', 'y ~ l(x, 0:1) | route', '--panel', 'route,month', ...flags);
  const flags = [
    '--cluster',
    'route',
    '--combination',
    'l(x,0) + l(x,1)',
    '--wild-bootstrap',
    '999',
    '--out',
    'routes',
  ];
  const { stdout } = await run(args(...flags));
  const { n, coefficients, combinations, wildBootstrap, notes } = JSON.parse(read('routes/summary.json'));
  expect([n, notes]).toEqual([24, ['One period of month is 1 month.']]);
  const total = coefficients['l(x, 0)'].estimate + coefficients['l(x, 1)'].estimate;
  expect(combinations['l(x,0) + l(x,1)'].estimate).toBeCloseTo(total, 12);
  expect(stdout).toContain('Wild cluster bootstrap: 999 draws of Webb weights');
  expect(read('routes/combinations.csv')).toContain(`,${wildBootstrap.combinations['l(x,0) + l(x,1)'].upper}`);

  const counts = await summary(args('--estimator', 'poisson', '--vcov', 'driscoll-kraay', '--lags', '0'));
  expect(counts).toMatchObject({ errors: 'Driscoll–Kraay, with 0 lags', n: 20, leftOut: { allZero: 4, missing: 12 } });
  expect((await summary(args('--lags', '2'))).warnings).toContainEqual(expect.stringContaining('--lags had no effect'));
});

test.each([
  ['a wild bootstrap without clusters', regress('line.csv', 'y ~ x', '--wild-bootstrap', '999'), 'needs --cluster'],
  [
    'a bootstrap of two kinds of cluster',
    regress('line.csv', 'y ~ x', '--cluster', 'x,note', '--bootstrap', '9'),
    'Cluster by one column',
  ],
  ['a bootstrap of one draw', regress('line.csv', 'y ~ x', '--bootstrap', '1'), 'from 2 to 100000'],
  ['a misspelt column', regress('line.csv', 'y ~ x | ntoe'), 'There is no column "ntoe". Did you mean "note"?'],
  ['a broken formula', regress('line.csv', 'y ~ log(x'), 'Expected ")" here.'],
  ['a slip among numbers', regress('slip.csv', 'y ~ x'), 'slip.csv, row 2, column "x": "l" is not a number'],
])('%s is refused, and nothing is written', async (_, args, message) => {
  write('slip.csv', 'x,y\nl,2\n2,4\n3,5\n4,4\n');
  const { status, stdout, stderr } = await run([...args, '--out', 'refused']);
  expect([status, stdout, existsSync(path('refused'))]).toEqual([2, '', false]);
  expect(stderr).toContain(message);
});

test.skipIf(!hasReference).each([
  ['iv-weights-trends', ['--cluster', 'state', '--weights', 'pop']],
  ['conditional-logit', ['--estimator', 'conditional-logit']],
])('gives other tools’ figures for %s', async (name, flags) => {
  const expected = JSON.parse(readFileSync(reference(`${name}/expected.json`), 'utf8'));
  const { n, coefficients } = await summary(regress(reference(`${name}/data.csv`), expected.formula, ...flags));
  expect([n, Object.keys(coefficients)]).toEqual([expected.n, Object.keys(expected.coefficients)]);
  for (const [term, { estimate, stdError }] of Object.entries(expected.coefficients)) {
    expect(Math.abs(coefficients[term].estimate / estimate - 1)).toBeLessThan(1e-6);
    expect(Math.abs(coefficients[term].stdError / stdError - 1)).toBeLessThan(1e-5);
  }
});
