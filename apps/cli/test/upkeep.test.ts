import { randomBytes } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { freshSteps, workplace } from './run.js';
import { meanStudy, rows, serving } from './serving.js';

const place = workplace();
const { run, summary, write, path } = place;
const serve = serving(place);
// Longer than a block, so that it is stored in several.
const LARGE = randomBytes(700_000);
const runs = [];
let server;

beforeAll(async () => {
  server = await serve();
  await server.api('POST', '/v1/studies', meanStudy('kept', 'settle: 0s\nbootstrap: 12'));
  await server.api('PUT', '/v1/datasets/large', randomBytes(600_000));
  await server.api('PUT', '/v1/datasets/large', LARGE);
  const puts = [
    ['PUT', '', rows(1, 2, 3)],
    ['PUT', '', rows(4, 5, 9)],
    ['POST', '/parts', rows(10)],
  ];
  for (const [method, route, text] of puts) {
    const { version } = await server.api(method, `/v1/datasets/kept${route}`, text);
    runs.push(await server.finished('kept', { file: version }));
  }
});

const bytesAt = async (route) => Buffer.from(await (await server.http('GET', route)).arrayBuffer());

test('pruning spares what is young or asked for', async () => {
  const prune = (request) => server.api('POST', '/v1/prune', JSON.stringify(request));
  expect((await server.http('POST', '/v1/prune', '{}')).status).toBe(400);
  expect(await prune({ olderThanSeconds: 3600 })).toEqual({ runs: 0, versions: 0, jobs: 0, bytes: 0 });
  expect(await prune({ keep: 3 })).toEqual({ runs: 0, versions: 1, jobs: 0, bytes: 0 });
});

test("pruning removes old runs with their data, and keeps all that a study's latest run needs", async () => {
  const report = await bytesAt(`/v1/runs/${runs[2].id}/files/report.html`);
  const [first] = (await server.api('GET', '/v1/datasets/kept')).dataset.versions;
  const pruned = await summary('runs prune --keep 0 --grace 0');
  // Each run had a reading, a fit, twelve draws, their gathering and a table.
  expect(pruned).toMatchObject({ runs: 2, versions: 1, jobs: 2 * 16 });
  expect(pruned.bytes).toBeGreaterThan(600_000);
  expect((await server.http('GET', `/v1/artifacts/${first.files[0].artifact}`)).status).toBe(404);
  expect((await server.api('GET', '/v1/datasets/kept')).dataset.versions.map(({ version }) => version)).toEqual([2, 3]);
  expect(report.equals(await bytesAt(`/v1/runs/${runs[2].id}/files/report.html`))).toBe(true);

  await (await server.http('POST', '/v1/studies/kept/refresh?again=true')).text();
  const { latestGoodRun } = (await server.api('GET', '/v1/studies/kept')).study;
  const again = await server.api('GET', `/v1/runs/${latestGoodRun}`);
  expect([latestGoodRun > runs[2].id, freshSteps(again), again.run.batches[0].reused]).toEqual([true, [], 12]);
});

test('a backup restores whole into an empty store, and into no other', async () => {
  expect((await run(`backup all.backup --server ${server.url}`)).status).toBe(0);
  if (process.platform !== 'win32') expect(statSync(path('all.backup')).mode & 0o77).toBe(0);
  const inNewHome = (command) => run(command, { MODESHARE_HOME: path('new home') });

  const backup = readFileSync(path('all.backup'));
  write('short.backup', backup.subarray(0, -100));
  write(
    'rotten.backup',
    backup.map((byte, at) => (at === backup.length - 200 ? byte ^ 1 : byte)),
  );
  write('other.backup', rows(1, 2));
  for (const name of ['short', 'rotten', 'other']) {
    expect(await inNewHome(`restore ${name}.backup`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Nothing was restored'),
    });
  }
  expect((await inNewHome('data list')).stdout).toBe('There are no datasets.\n');

  expect((await inNewHome('restore all.backup')).stdout).toBe('Restored 2 datasets, 1 study and 2 runs.\n');
  const listed = JSON.parse((await inNewHome('runs list --json --out listed --seed 1 --threads 1')).stdout);
  expect(listed).toEqual(await server.api('GET', '/v1/runs'));
  expect(JSON.parse(place.read('listed/summary.json'))).toEqual(listed);
  await inNewHome('data export large --out restored');
  expect(LARGE.equals(readFileSync(path('restored/large')))).toBe(true);
  write('kept.yaml', meanStudy('kept', 'bootstrap: 12'));
  expect(freshSteps(JSON.parse((await inNewHome('run kept.yaml --json')).stdout))).toEqual([]);
  expect(await inNewHome('restore all.backup')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('empty one'),
  });
});

test('running a study file again keeps what was appended to its file', async () => {
  write('base.csv', rows(1, 2));
  write('more.csv', rows(6));
  write('again.yaml', 'name: again\nstudy: regress\ninputs: { file: { file: base.csv } }\nformula: y ~ 1\n');
  await summary('run again.yaml');
  await run('data put again.file more.csv --append');
  expect((await summary('run again.yaml')).n).toBe(3);
});
