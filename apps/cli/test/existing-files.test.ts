import { mkdirSync, readdirSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { workplace } from './run.js';
import { rows } from './serving.js';

const { run, summary, read, write, path } = workplace();
const MINE = 'my own work\n';

function folderWith(folder, name, content = MINE) {
  mkdirSync(path(folder));
  write(`${folder}/${name}`, content);
}

beforeAll(async () => {
  write('y.csv', rows(1, 2, 6));
  write('mean.yaml', 'name: mean\nstudy: regress\ninputs: { file: { file: y.csv } }\nformula: y ~ 1\n');
  await summary('run mean.yaml --out results');
});

test("a store's command leaves a study's summary, and writes its own JSON beside it", async () => {
  const before = read('results/summary.json');
  await summary('data list --out results');
  const { status, stdout, stderr } = await run('runs list --json --out results');
  expect([status, read('results/summary.json'), read('results/summary-2.json')]).toEqual([0, before, stdout]);
  expect(stderr).toContain('summary-2.json');
});

test.each([MINE, '{"mine": 1}', '[]'])('it leaves a summary.json that holds %j', async (content) => {
  const folder = `own-${content.length}`;
  folderWith(folder, 'summary.json', content);
  await summary(`studies list --out ${folder}`);
  expect(read(`${folder}/summary.json`)).toBe(content);
});

test("a script may give the store's commands one folder, and read each answer from summary.json", async () => {
  const commands = [
    'data put spare y.csv',
    'data show spare',
    'data remove spare',
    'studies show mean',
    'studies schema',
    'runs show mean',
    'runs prune --keep 9',
    'backup all.backup',
    'runs list',
  ];
  for (const command of commands)
    expect(await summary(`${command} --out answers`), command).toEqual(JSON.parse(read('answers/summary.json')));
  await summary('runs export mean --out answers');
  expect(readdirSync(path('answers'))).toEqual(['coefficients.csv', 'report.html', 'summary.json']);
});

test.each([
  ['runs export mean --out exported', 'exported', 'coefficients.csv'],
  ['regress y.csv --formula y~1 --out fitted', 'fitted', 'summary.json'],
  ['data export mean.file --out data', 'data', 'y.csv'],
  ['backup saved/notes.txt', 'saved', 'notes.txt'],
])('"%s" keeps a file that is in its way, and then replaces only its own', async (command, folder, name) => {
  folderWith(folder, name);
  await summary(command);
  await summary(command);
  expect([read(`${folder}/replaced/${name}`), readdirSync(path(`${folder}/replaced`))]).toEqual([MINE, [name]]);
  expect(read(`${folder}/${name}`)).not.toBe(MINE);
});

test("an export keeps the run's input, even among earlier results", async () => {
  write('results/coefficients.csv', read('y.csv'));
  await summary('runs export mean --out results');
  expect(read('results/replaced/coefficients.csv')).toBe(rows(1, 2, 6));
});
