import { mkdirSync } from 'node:fs';
import { beforeAll, expect, test, vi } from 'vitest';
import { ModeshareError, readResults, runStudy } from 'modeshare';
import { workplace } from './run.js';
import { meanStudy, PATIENTLY, rows, serving } from './serving.js';

const place = workplace();
const { path, read, write } = place;
const serve = serving(place);
const meanOf = (file, more = {}) => ({ study: 'regress', inputs: { file }, formula: 'y ~ 1', ...more });
const meanIn = ({ summary }) => summary.coefficients['(Intercept)'].estimate;
const local = { file: path('some.csv') };

let server, connection;
beforeAll(async () => {
  write('some.csv', rows(1, 2, 6));
  server = await serve();
  connection = { server: server.url, token: `${server.token}\n` };
  return server.stop;
});

test('a program runs a study on its own file, and reads the same results again by their id', async () => {
  const results = await runStudy(connection, meanOf(local, { scenarios: { twice: { formula: 'I(2 * y) ~ 1' } } }));
  expect(meanIn(results)).toBeCloseTo(3);
  expect(results.summary.scenarios[0].headline['coefficients.(Intercept).estimate']).toBeCloseTo(6);
  expect(String(results.files.get('report.html'))).toMatch(/^<!doctype html>/);
  const again = await readResults({ ...connection, token: read('home/read-token') }, results.summary.run.id);
  expect([again.summary, [...again.files.keys()]]).toEqual([results.summary, [...results.files.keys()]]);
  expect([await server.api('GET', '/v1/datasets'), await server.api('GET', '/v1/studies')]).toEqual([
    { datasets: [] },
    { studies: [] },
  ]);
});

test("it names a dataset's version, and reads a registered study's latest results", async () => {
  await server.api('PUT', '/v1/datasets/counts', rows(10, 20));
  await server.api('PUT', '/v1/datasets/counts', rows(30, 40));
  await server.api('POST', '/v1/studies', meanStudy('counts'));
  await server.finished('counts', { file: 2 });
  expect(meanIn(await runStudy(connection, meanOf({ dataset: 'counts', version: 1 })))).toBeCloseTo(15);
  expect(meanIn(await readResults(connection, 'counts'))).toBeCloseTo(35);
});

test.each(['parts', 'parts/a (*).csv'])('"%s" stands for several files', async (file) => {
  mkdirSync(path('parts'), { recursive: true });
  write('parts/a (1).csv', 'x\n1\n');
  write('parts/a (2).csv', 'x\n2\n');
  await runStudy(connection, { study: 'ridehail', inputs: { trips: { file: path(file) } } }).catch(() => {});
  const [{ id }] = (await server.api('GET', '/v1/runs?limit=1')).runs;
  const { trips } = (await server.api('GET', `/v1/runs/${id}`)).run.study.inputs;
  expect(trips.parts[0].files.map(({ name }) => name)).toEqual(['a (1).csv', 'a (2).csv']);
});

test.each([
  ['bad-input', /^clustr: .*Did you mean "cluster"/, () => runStudy(connection, meanOf(local, { clustr: 'y' }))],
  ['bad-input', /^vcov: .*Did you mean "hetero"/, () => runStudy(connection, meanOf(local, { vcov: 'hetro' }))],
  ['bad-input', /^study: .*Did you mean "regress"/, () => runStudy(connection, meanOf(local, { study: 'regres' }))],
  ['bad-input', /no column "z"/, () => runStudy(connection, meanOf(local, { formula: 'z ~ 1' }))],
  ['bad-input', /no such file/, () => runStudy(connection, meanOf({ file: path('none.csv') }))],
  ['bad-input', /registered/, () => runStudy(connection, meanOf(local, { name: 'mine' }))],
  ['bad-input', /not both/, () => runStudy(connection, meanOf({ ...local, dataset: 'counts' }))],
  ['not-found', /no study "none"/, () => readResults(connection, 'none')],
  ['unauthenticated', /token/i, () => readResults({ ...connection, token: 'not the token' }, 'counts')],
  ['forbidden', /read/, () => runStudy({ ...connection, token: read('home/read-token') }, meanOf(local))],
])('a failure has the code %s and says %s', async (code, message, call) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ModeshareError);
  expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
});

test('a signal ends the call and cancels its run', async () => {
  write('many.csv', rows(...Array(20_000).keys()));
  const stop = new AbortController();
  const study = meanOf({ file: path('many.csv') }, { bootstrap: 5000 });
  const ended = runStudy({ ...connection, signal: stop.signal }, study).catch((thrown) => thrown);
  const newest = async () => (await server.api('GET', '/v1/runs?limit=1')).runs[0];
  const earlier = server.eventsOf('job.finished').length;
  await vi.waitUntil(() => server.eventsOf('job.finished').length > earlier + 1, PATIENTLY);
  stop.abort('enough');
  expect([await ended, (await newest()).state]).toEqual(['enough', 'STATE_CANCELLED']);
});
