// The store and the backup that each release wrote, opened by today's command.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ETAG, feedsFile, PORTAL_PORT, WATCHED } from './fill-store.js';
import { Installation, until } from './installation.js';
import { folderOf, RELEASES, TODAY } from './releases.js';
import { Server, withPortal } from './server.js';
import { contentsOf, restoreBackup, unpackStore } from './store.js';

const cases = RELEASES.flatMap((release) => [
  ['store', release, unpackStore],
  ['backup', release, restoreBackup],
]);

describe.each(cases)('the %s of release %s', (_, release, open) => {
  const stored = JSON.parse(readFileSync(join(folderOf(release), 'contents.json'), 'utf8'));
  let at, server;
  beforeAll(async () => {
    at = new Installation(TODAY);
    await open(at, folderOf(release));
    server = await Server.start(at);
  });
  afterAll(() => at.remove());

  const versionsOf = async (name) => (await server.json('GET', `/v1/datasets/${name}`)).dataset.versions;
  const has = async (name) => (await server.request('GET', `/v1/datasets/${name}`)).ok;

  test('has every version, study and run, and every byte of their files', async () => {
    expect(await contentsOf(server)).toMatchObject(stored);
  });

  test('lets lanes be tried on a run that the release made', async () => {
    const id = stored.studies.town.latestGoodRun;
    const tried = await server.json('POST', '/v1/trials', JSON.stringify({ id, streetRows: [] }));
    // With no new lanes, the 50 and 40 who cycle in the town's table of trips still do.
    expect(tried.cyclists).toBeCloseTo(90, 3);
  });

  test('runs its studies again, and on new data', async () => {
    expect((await server.refresh('town', true)).state).toBe('STATE_DONE');

    await server.bytes('POST', '/v1/datasets/values/parts', 'y\n9\n');
    const { headline } = await server.refresh('mean');
    expect(headline['coefficients.(Intercept).estimate']).toBeCloseTo((1 + 2 + 6 + 7 + 9) / 5, 9);
    expect(headline['scenarios.twice.coefficients.(Intercept).estimate']).toBeCloseTo(10, 9);

    await server.bytes(
      'POST',
      '/v1/datasets/fares/parts',
      'period,product,price,quantity\n2024-03,a,12.1,5\n2024-03,b,24.2,5\n',
    );
    expect((await server.refresh('fares')).headline['indexes.fisher.last']).toBeCloseTo(1.21, 9);
  });

  test('goes on with its feeds from where they were', async () => {
    await server.stop();
    const tags = [];
    const answer = ({ headers }, response) => {
      tags.push(headers['if-none-match']);
      response.writeHead(304).end();
    };
    await withPortal(PORTAL_PORT, answer, async (portal) => {
      at.write('feeds.yaml', feedsFile(portal, '1s'));
      at.write('incoming/watched.csv', WATCHED);
      // Files are taken in the order that they were written, and then of their names.
      at.write('incoming/zlast.csv', WATCHED);
      server = await Server.start(at, '--feeds feeds.yaml --watch incoming --rate-limit 100000');
      await until('a poll', () => tags.length > 0);
      expect(tags[0]).toBe(ETAG);

      await until('the poll that was waiting, and the last file', async () => (await has('gathered')) && has('zlast'));
      const [{ files }] = await versionsOf('gathered');
      const polls = unzipSync(await server.bytes('GET', `/v1/artifacts/${files[0].artifact}`));
      expect(Object.values(polls).map((poll) => String(gunzipSync(poll)))).toEqual(['y\n30\n']);
      // The watched file was taken in before, so it must not undo the version that came after it.
      expect(await versionsOf('watched')).toHaveLength(2);
      await server.stop();
    });
  });
});
