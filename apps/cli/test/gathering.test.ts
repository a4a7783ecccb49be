import { once } from 'node:events';
import { createServer } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { readHistory } from '@modeshare/bike-share-inputs';
import { unzipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { workplace } from './run.js';
import { PATIENTLY, serving } from './serving.js';

const place = workplace();
const serve = serving(place);
const served = [];
const portal = createServer((_, response) => {
  const stations = [{ station_id: '1', num_bikes_available: served.length, lat: 59.9, lon: 10.7 }];
  served.push(JSON.stringify({ last_updated: 1_700_000_000 + 60 * served.length, data: { stations } }));
  response.end(served.at(-1));
});
afterAll(() => portal.close());

function start(gather) {
  const url = `http://127.0.0.1:${portal.address().port}/station_status.json`;
  place.write(
    'feeds.yaml',
    `feeds:\n  - { dataset: status, url: '${url}', every: 1s, timeout: 5s, append: true, gather: ${gather} }\n`,
  );
  return serve(['--feeds', 'feeds.yaml']);
}

test('gathered polls outlive a killed server, and are appended byte for byte, several to a part', async () => {
  await once(portal.listen(0, '127.0.0.1'), 'listening');
  let server = await start('36500d');
  await expect.poll(() => served.length, PATIENTLY).toBeGreaterThanOrEqual(5);
  expect((await server.http('GET', '/v1/datasets/status')).status).toBe(404);
  // A poll has been stored by the time that the next one is made.
  const stored = served.slice(0, -1);
  server.child.kill('SIGKILL');
  await server.ended;

  server = await start('3s');
  const parts = async () => {
    const { dataset } = await (await server.http('GET', '/v1/datasets/status')).json();
    const files = (dataset?.versions ?? []).map(({ files: [file] }) => file);
    const bytesOf = async (id) => new Uint8Array(await (await server.http('GET', `/v1/artifacts/${id}`)).arrayBuffer());
    return Promise.all(files.map(async ({ name, artifact }) => ({ name, bytes: await bytesOf(artifact) })));
  };
  const pollsIn = (zips) =>
    zips.flatMap(({ bytes }) => Object.values(unzipSync(bytes)).map((poll) => String(gunzipSync(poll))));
  await expect.poll(async () => pollsIn(await parts()).length, PATIENTLY).toBeGreaterThan(stored.length + 3);

  const zips = await parts();
  const polls = pollsIn(zips);
  expect(polls.slice(0, stored.length)).toEqual(stored);
  expect(polls).toEqual(served.filter((poll) => polls.includes(poll)));
  expect(zips.length).toBeLessThan(polls.length);
  const { value } = await readHistory({ status: zips, stations: [], trips: [] }, {});
  expect([...value.history.bikes]).toEqual(polls.map((poll) => served.indexOf(poll)));
  await server.stop();
});
