import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { headers } from '@nats-io/transport-node';
import { CloudEvent } from 'cloudevents';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { workplace } from './run.js';
import { meanOf, meanStudy, PATIENTLY, rows, serving } from './serving.js';

const place = workplace();
const { write, path } = place;
const serve = serving(place);
const SECRET = 'key-of-the-portal';
const asked = [];
let server, portal, elsewhere;
let published = { etag: '"1"', body: rows(1, 3) };

async function site(answer) {
  const http = createServer((request, response) => {
    asked.push({ port: request.socket.localPort, path: request.url.split('?')[0], headers: request.headers });
    answer(request, response);
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');
  return { http, port: http.address().port, url: `http://127.0.0.1:${http.address().port}` };
}
const start = () => serve(['--watch', 'in', '--feeds', 'feeds.yaml', '--max-upload', '1MB'], { PORTAL_KEY: SECRET });
const versionsOf = async (name) => (await server.api('GET', `/v1/datasets/${name}`)).dataset.versions;
async function failuresOf(name, count = 1) {
  await expect.poll(() => server.eventsOf('feed.failed', name).length, PATIENTLY).toBeGreaterThanOrEqual(count);
  return server.eventsOf('feed.failed', name);
}

beforeAll(async () => {
  elsewhere = await site((_, response) => response.end(rows(0)));
  portal = await site(({ url, headers }, response) => {
    const answers = {
      '/old': () => response.writeHead(302, { location: '/polled.csv' }).end(),
      '/polled.csv': () =>
        headers['if-none-match'] === published.etag
          ? response.writeHead(304).end()
          : response.writeHead(200, { etag: published.etag }).end(published.body),
      '/down': () => response.writeHead(500).end(),
      '/stalled': () => response.write('y\n1\n'),
      '/away': () => response.writeHead(302, { location: elsewhere.url }).end(),
      '/huge': () => response.end(Buffer.alloc(2 ** 20 + 1, 'y')),
    };
    answers[url.split('?')[0]]();
  });
  const feed = (dataset, route, more = '') =>
    `  - { dataset: ${dataset}, url: '${portal.url}${route}?key=\${PORTAL_KEY}', every: 1s${more} }\n`;
  write(
    'feeds.yaml',
    `feeds:\n${feed('polled', '/old', ", headers: { X-Key: '${PORTAL_KEY}' }")}${feed('down', '/down')}` +
      `${feed('stalled', '/stalled', ', timeout: 1s')}${feed('away', '/away')}${feed('huge', '/huge')}`,
  );
  mkdirSync(path('in/dropped'), { recursive: true });
  server = await start();
  for (const name of ['polled', 'dropped', 'posted']) await server.api('POST', '/v1/studies', meanStudy(name));
});
afterAll(() => [portal, elsewhere].forEach(({ http }) => http.close().closeAllConnections()));

test('a polled URL is asked only for what is new', async () => {
  expect(meanOf(await server.finished('polled', { file: 1 }))).toBe(2);
  const conditional = () =>
    asked.find(({ path, headers }) => path === '/polled.csv' && headers['if-none-match'] === '"1"');
  await expect.poll(conditional, PATIENTLY).toMatchObject({ headers: { 'x-key': SECRET } });
  published = { etag: '"2"', body: rows(5, 7) };
  expect(meanOf(await server.finished('polled', { file: 2 }))).toBe(6);
  expect((await versionsOf('polled')).map(({ via }) => via)).toEqual(['url', 'url']);
});

test('a URL that fails is asked less and less often', async () => {
  for (const { time, data } of await failuresOf('down', 2)) {
    const pauseMs = 1000 * 2 ** (data.failures - 1);
    expect(data.error).toBe('The server answered 500.');
    expect(Date.parse(data.nextPollAt) - Date.parse(time)).toBeGreaterThan(pauseMs / 2);
  }
});

test('a download that stalls, is too large or leads elsewhere makes no version', async () => {
  expect((await failuresOf('stalled'))[0].data.error).toBe('There was no full answer within 1 s.');
  expect((await failuresOf('huge'))[0].data.error).toContain('at most 1 MB');
  expect((await failuresOf('away'))[0].data.error).toContain(`redirects to ${elsewhere.url}`);
  expect(asked.filter(({ port }) => port === elsewhere.port)).toEqual([]);
  expect((await server.api('GET', '/v1/datasets')).datasets.map(({ name }) => name)).toEqual(['polled']);
});

test("a folder's files replace and append, but not its links or unfinished files", async () => {
  write('private.csv', rows(100));
  symlinkSync(path('private.csv'), path('in/linked.csv'));
  write('in/dropped/next.csv.part', rows(100));
  write('in/dropped.csv', rows(1, 2));
  expect(meanOf(await server.finished('dropped', { file: 1 }))).toBe(1.5);
  write('in/dropped/march.csv', rows(6));
  expect(meanOf(await server.finished('dropped', { file: 2 }))).toBe(3);
  expect((await server.http('GET', '/v1/datasets/linked')).status).toBe(404);
});

test('a CloudEvent brings data, structured or binary', async () => {
  const event = { type: 'modeshare.dataset.replace', source: '/city', subject: 'posted', filename: 'p.csv' };
  await server.nats.request(
    'modeshare.inbox',
    JSON.stringify(new CloudEvent({ ...event, data: Buffer.from(rows(2, 4)) })),
    PATIENTLY,
  );
  expect(meanOf(await server.finished('posted', { file: 1 }))).toBe(3);

  const header = headers();
  const attributes = { ...event, specversion: '1.0', id: '2', type: 'modeshare.dataset.append' };
  for (const [name, value] of Object.entries(attributes)) header.set(`ce-${name}`, value);
  await server.nats.request('modeshare.inbox', rows(9), { ...PATIENTLY, headers: header });
  expect(meanOf(await server.finished('posted', { file: 2 }))).toBe(5);
});

test('an event that names a path or a URL, or is none, is rejected and holds nothing up', async () => {
  const event = { specversion: '1.0', type: 'modeshare.dataset.replace', subject: 'posted' };
  for (const data of [{ url: elsewhere.url }, { path: path('private.csv') }]) {
    server.nats.publish('modeshare.inbox', JSON.stringify({ ...event, data }));
  }
  server.nats.publish('modeshare.inbox', 'hello');
  const reasons = () => server.eventsOf('dataset.rejected').map(({ data }) => data.rejection);
  await expect
    .poll(reasons, PATIENTLY)
    .toEqual([/the file itself/, /the file itself/, /no CloudEvent/].map((words) => expect.stringMatching(words)));
  expect([(await versionsOf('posted')).length, asked.some(({ port }) => port === elsewhere.port)]).toEqual([2, false]);
});

test('a watched file that grows takes the place of its earlier self, and a part can be rejected by hand', async () => {
  await server.api('POST', '/v1/studies', meanStudy('growing'));
  mkdirSync(path('in/growing'));
  write('in/growing/today.csv', rows(1, 3));
  await server.finished('growing', { file: 1 });
  write('in/growing/today.csv', rows(1, 3, 8));
  expect(meanOf(await server.finished('growing', { file: 2 }))).toBe(4);
  await server.api('POST', '/v1/datasets/growing/parts', rows(1000));
  await server.api('POST', '/v1/datasets/growing/versions/3/reject');
  await server.api('POST', '/v1/datasets/growing/parts', rows(12));
  expect(meanOf(await server.finished('growing', { file: 4 }))).toBe(6);
});

test('a watched GeoPackage brings its write-ahead log, which is no dataset of its own', async () => {
  write('in/edited.gpkg-wal', 'edits');
  write('in/edited.gpkg-shm', 'index');
  write('in/edited.gpkg', 'layers');
  const namesOf = async () => (await versionsOf('edited')).map(({ files }) => files.map(({ name }) => name));
  await expect.poll(namesOf, PATIENTLY).toEqual([['edited.gpkg', 'edited.gpkg-shm', 'edited.gpkg-wal']]);
});

test('an event that comes again undoes nothing, and a malformed one holds up nothing', async () => {
  await server.api('POST', '/v1/studies', meanStudy('twice'));
  const send = (id, type, data, more = {}) =>
    server.nats.request(
      'modeshare.inbox',
      JSON.stringify({
        specversion: '1.0',
        id,
        source: '/city',
        type: `modeshare.dataset.${type}`,
        subject: 'twice',
        data,
        ...more,
      }),
    );
  await send('a', 'replace', rows(1, 2));
  await send('b', 'append', rows(3));
  await send('a', 'replace', rows(1, 2));
  await send('c', 'append', rows(50), { filename: { toString: 1 } });
  await send('d', 'append', rows(10));
  expect(meanOf(await server.finished('twice', { file: 3 }))).toBe(4);
});

test('every event is a valid CloudEvent, and neither events nor logs hold a secret', () => {
  expect(new Set(server.events.map(({ type }) => type)).size).toBe(5);
  for (const event of server.events) expect(new CloudEvent(event).validate()).toBe(true);
  for (const secret of [SECRET, server.token])
    expect(JSON.stringify([server.events, server.output])).not.toContain(secret);
});

test('after a restart, old files and feeds do not undo what was put since', async () => {
  for (const name of ['dropped', 'polled']) await server.api('PUT', `/v1/datasets/${name}`, rows(8, 8, 11));
  expect((await server.stop()).status).toBe(0);
  published.etag = '"3"';
  write('in/later.csv', rows(1));
  server = await start();
  await expect.poll(() => server.eventsOf('dataset.updated', 'later'), PATIENTLY).toHaveLength(1);
  await expect.poll(() => asked.some(({ headers }) => headers['if-none-match'] === '"3"'), PATIENTLY).toBe(true);
  expect([(await versionsOf('dropped')).length, (await versionsOf('polled')).length]).toEqual([3, 3]);
});
