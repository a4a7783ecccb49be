import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Artifacts, Blocks, connectBus } from '@modeshare/bus';
import { OptimiserServiceDefinition, State } from '@modeshare/contracts';
import { build } from 'esbuild';
import { Metadata, Status } from 'nice-grpc';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { startTestNats } from '#nats';
import { BULK, connect, NO_MONITOR, hostAndPortOf, Values } from '../src/index.js';

// Inside the checkout, so that the bundle finds its packages.
const folder = mkdtempSync(resolve('node_modules/.toy-'));
let server, bundle;
const replicas = [];

beforeAll(async () => {
  server = await startTestNats(join(folder, 'store'));
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const outfile = join(folder, 'toy.mjs');
  const entryPoints = [resolve('libs/service/test/toy-service.ts')];
  const tsconfig = 'tsconfig.base.json';
  await build({
    entryPoints,
    outfile,
    tsconfig,
    bundle: true,
    format: 'esm',
    platform: 'node',
    external: Object.keys(dependencies),
  });
  bundle = await import(outfile);
});
afterEach(() => Promise.all(replicas.splice(0).map((replica) => replica.stop())));
afterAll(async () => {
  await server.stop();
  rmSync(folder, { recursive: true });
});

async function startReplica(token = 'secret', signal?) {
  const service = await bundle.startService(bundle.toy, {
    bus: server.address,
    keys: { write: 'secret' },
    monitor: NO_MONITOR,
    threads: 1,
    jobMemoryMb: 300,
  });
  const { client, channel } = connect(OptimiserServiceDefinition, { address: service.address, token, signal });
  const replica = {
    client,
    stop: () => service.stop().then(() => channel.close()),
  };
  replicas.push(replica);
  return replica;
}

let tasks = 0;
function task(what, seed = 1) {
  const log = join(folder, `log-${tasks++}`);
  return {
    request: { model: `${what} ${log}`, seed },
    starts: () => (existsSync(log) ? readFileSync(log, 'utf8').split('\n').length - 1 : 0),
    release: () => writeFileSync(`${log}.go`, ''),
  };
}

async function finish({ client }, { request, metadata }, onJob = () => {}, signal?) {
  let last;
  for await (last of client.chooseLanes({ arguments: request }, { signal, metadata })) await onJob(last.job);
  return { ...last, ...last.outputs };
}

test('many calls may wait on one signal without a warning of a leak', async () => {
  const warned = vi.fn();
  process.on('warning', warned);
  const replica = await startReplica('secret', new AbortController().signal);
  const { request } = task('add', 4);
  const lastOf = async (updates, last?) => {
    for await (last of updates);
    return last.outputs.upperBound;
  };
  const answers = await Promise.all(
    Array.from({ length: 30 }, () => lastOf(replica.client.chooseLanes({ arguments: request }))),
  );
  process.off('warning', warned);
  expect(answers).toEqual(Array(30).fill(8));
  expect(warned.mock.calls.map(([{ name }]) => name)).not.toContain('MaxListenersExceededWarning');
});

test('a job runs once, however many ask for it and whichever replica they ask', async () => {
  const [one, other] = [await startReplica(), await startReplica()];
  const work = task('add', 21);
  const answers = await Promise.all([finish(one, work), finish(other, work), finish(one, work)]);
  expect(answers.map(({ upperBound }) => upperBound)).toEqual([42, 42, 42]);
  const again = await finish(other, work);
  expect(again.job).toMatchObject({
    id: answers[0].job.id,
    state: State.DONE,
    reused: true,
    notices: [{ message: 'Doubled.' }],
  });
  expect(again.options).toEqual({ effort: 'it only doubles' });
  expect(work.starts()).toBe(1);

  const changed = await finish(one, { request: { ...work.request, seed: 22 } });
  expect([changed.upperBound, changed.job.reused, work.starts()]).toEqual([44, false, 2]);
});

test('a bad request is refused before it is queued', async () => {
  const work = task('add', 5000);
  const refusal = { code: Status.INVALID_ARGUMENT, details: 'The seed is too large.' };
  await expect(finish(await startReplica(), work)).rejects.toMatchObject(refusal);
  expect(work.starts()).toBe(0);
});

test('a caller without the secret is refused', async () => {
  const work = task('add');
  await expect(finish(await startReplica('guess'), work)).rejects.toMatchObject({ code: Status.UNAUTHENTICATED });
  expect(work.starts()).toBe(0);
});

test.each([
  ['refuse', 1, true, 'Row 3 is wrong.'],
  ['throw', 1, false, 'toy.ChooseLanes failed: TypeError: A slip.'],
  ['crash', 3, false, 'tried 3 times. The last time, it crashed with exit status 1'],
  ['abort', 3, false, 'crashed with SIGABRT'],
  ['heap', 3, false, 'ran out of memory: a job may use 300 MB'],
  ['buffers', 3, false, 'ran out of memory: a job may use 300 MB'],
])(
  'a job that does "%s" fails with its reason after %i tries, and the service carries on',
  async (what, tries, badInput, words) => {
    const [replica, work] = [await startReplica(), task(what)];
    expect((await finish(replica, work)).job.failure).toMatchObject({
      message: expect.stringContaining(words),
      badInput,
    });
    expect(work.starts()).toBe(tries);
    expect((await finish(replica, task('add'))).upperBound).toBe(2);
  },
);

test('a worker is given no secret', async () => {
  vi.stubEnv('MODESHARE_TOKEN', 'for the service alone');
  const names = (await finish(await startReplica(), task('secrets'))).job.notices.map(({ message }) => message);
  vi.unstubAllEnvs();
  expect([names.includes('PATH'), names.includes('MODESHARE_TOKEN')]).toEqual([true, false]);
});

test('a small job does not wait behind a batch', async () => {
  const replica = await startReplica();
  const caller = new AbortController();
  const batch = Array.from({ length: 9 }, () => ({ ...task('wait'), metadata: Metadata(BULK) }));
  const calls = batch.map((work) => finish(replica, work, undefined, caller.signal).catch(() => {}));
  const begun = await vi.waitUntil(() => batch.find((work) => work.starts() > 0), { timeout: 60_000 });
  // The rest of the batch never ends, so the small job can finish only by going ahead of it.
  expect((await finish(replica, task('add'), begun.release)).upperBound).toBe(2);
  caller.abort();
  await Promise.all(calls);
});

test('a job that nobody wants any more gives up its worker', async () => {
  const replica = await startReplica();
  const caller = new AbortController();
  const endless = finish(replica, task('wait'), (job) => job.progress === 'waiting' && caller.abort(), caller.signal);
  await expect(endless).rejects.toMatchObject({ name: 'AbortError' });
  expect((await finish(replica, task('add'))).upperBound).toBe(2);
});

test('a replica that stops hands its job to another', async () => {
  const first = await startReplica();
  const work = task('wait', 4);
  const firstCall = finish(first, work).catch(() => {});
  await expect.poll(work.starts, { timeout: 60_000 }).toBe(1);

  let stopped;
  const answer = finish(await startReplica(), work, () => (stopped ??= replicas.shift().stop()));
  await expect.poll(work.starts, { timeout: 60_000 }).toBe(2);
  work.release();
  expect((await answer).upperBound).toBe(8);
  await firstCall;
});

test('an address that is not loopback is refused without TLS', () => {
  expect(() => hostAndPortOf({ listen: 'not-loopback.invalid:7400' })).toThrow(/needs TLS/);
});

test('values and tables come back as they were stored', async () => {
  await startReplica();
  const bus = await connectBus(server.address);
  const store = new Values(new Artifacts(new Blocks(bus)));
  const value = { a: Float64Array.of(0.1, -Infinity, NaN), b: [Int32Array.of(9, -1, 2).subarray(1)], c: 'é' };
  expect(await store.read(await store.write(value))).toEqual(value);

  const rows = 150_000;
  const table = {
    id: Array.from({ length: rows }, (_, i) => `00${i % 50}`),
    x: Float64Array.from({ length: rows }, (_, i) => (i % 7 ? i / 3 : NaN)),
  };
  const id = await store.writeTable({ ...table, absent: undefined });
  expect(Buffer.from(await store.readBytes(id)).toString('latin1', 0, 4)).toBe('PAR1');
  expect(await store.readTable(id)).toEqual(table);
  const empty = { id: [], x: new Float64Array() };
  expect(await store.readTable(await store.writeTable(empty))).toEqual(empty);
  await bus.nats.close();
});
