import { mkdirSync, readFileSync } from 'node:fs';
import { connectBus, Records } from '@modeshare/bus';
import { GatewayServiceDefinition, State, StoredFeed, VERSION } from '@modeshare/contracts';
import { connect } from '@modeshare/service';
import { Status } from 'nice-grpc';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startTestNats } from '#nats';
import { BRAESS_LINKS, BRAESS_TRIPS, workplace } from './run.js';

const { start, run, summary, read, write, path } = workplace();
const services = [];
const events = [];
let nats, steps, bus, gateway, channel, client;

async function startService(name, flags = []) {
  const service = start(['service', name, '--nats', nats.address.url, '--port', '0', ...flags], {
    MODESHARE_NATS_TOKEN: nats.address.token,
  });
  services.push(service);
  await vi.waitUntil(() => service.output.stdout.includes('\n'), { timeout: 60_000 });
  return /listening on (\S+)/.exec(service.output.stdout)[1];
}

beforeAll(async () => {
  nats = await startTestNats(path('store'));
  const names = ['ingestion', 'demand', 'equilibrium', 'optimiser', 'indexer'];
  const addresses = await Promise.all(names.map((name) => startService(name)));
  steps = names.flatMap((name, i) => [`--${name}`, addresses[i]]);
  gateway = await startService('gateway', steps);
  ({ channel, client } = connect(GatewayServiceDefinition, { address: gateway, token: read('home/token') }));
  bus = await connectBus(nats.address);
  bus.nats.subscribe('modeshare.events.>', { callback: (_, message) => events.push(message.json()) });
  await bus.nats.flush();
  write('links.csv', BRAESS_LINKS);
  write('trips.csv', BRAESS_TRIPS);
});
afterAll(async () => {
  channel.close();
  await bus.nats.close();
  await nats.stop();
});

test('a command runs through six processes, which announce it and keep its run', async () => {
  const result = await summary(`assign --network links.csv --od trips.csv --server ${gateway}`);
  expect(result.totalCost).toBeCloseTo(6 * 92, 6);
  const { run: kept } = await client.getRun({ id: result.run.id });
  expect([kept.state, kept.jobs.length, kept.study.inputs.od.parts[0].files[0].name]).toEqual([
    State.DONE,
    4,
    'trips.csv',
  ]);

  await expect
    .poll(() => events.at(-1), { timeout: 60_000 })
    .toMatchObject({ type: 'modeshare.run.finished', subject: kept.id });
  const counted = (type) => events.filter((event) => event.type === `modeshare.${type}`).length;
  expect(counted('job.finished')).toBe(4);
});

test('the gateway refuses what it does not hold', async () => {
  const files = [{ name: 'a.csv', artifact: 'f'.repeat(64) }];
  await expect(client.putDataset({ name: 'a', files })).rejects.toMatchObject({ code: Status.INVALID_ARGUMENT });
  await expect(client.getRun({ id: 'none' })).rejects.toMatchObject({ code: Status.NOT_FOUND });
});

test('a second gateway on a watched folder does not undo what was appended since the first took a file in', async () => {
  mkdirSync(path('in'));
  write('in/counts.csv', 'y\n1\n');
  const feeds = new Records(bus, 'feeds', StoredFeed);
  const watch = async () => {
    await startService('gateway', [...steps, '--watch', 'in']);
    await expect.poll(() => feeds.names(), { timeout: 60_000 }).toHaveLength(1);
    const { child, ended } = services.pop();
    child.kill('SIGTERM');
    await ended;
  };
  await watch();
  write('more.csv', 'y\n2\n');
  expect((await run(`data put counts more.csv --append --server ${gateway}`)).status).toBe(0);
  // The second then sees what it would have seen by looking at the same moment as the first.
  await feeds.remove((await feeds.names())[0]);
  await watch();
  expect((await client.getDataset({ name: 'counts' })).dataset.versions).toHaveLength(2);
});

test("the version is the package's", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
});

test('each service ends cleanly when asked to, and a command then says that it cannot reach it', async () => {
  for (const { child } of services) child.kill('SIGTERM');
  expect(await Promise.all(services.map(async ({ ended }) => (await ended).status))).toEqual([0, 0, 0, 0, 0, 0]);
  const { status, stderr } = await run(`inspect links.csv --server ${gateway}`);
  expect([status, stderr]).toEqual([1, expect.stringContaining('Cannot reach the Modeshare server')]);
});

test('after "serve --nats", a command in the same home must name the server', async () => {
  const server = start(['serve', '--nats', nats.address.url, '--port', '0', '--json'], {
    MODESHARE_NATS_TOKEN: nats.address.token,
  });
  const { address } = await vi.waitFor(() => JSON.parse(server.output.stdout), { timeout: 60_000 });
  expect((await fetch(`${address}/openapi.json`)).status).toBe(200);
  expect(await run('data list')).toMatchObject({ status: 2, stderr: expect.stringContaining('give --server') });
  server.child.kill('SIGTERM');
  await server.ended;
});
