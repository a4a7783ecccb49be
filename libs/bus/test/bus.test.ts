import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createHash, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startTestNats } from '#nats';
import {
  Artifacts,
  Blocks,
  connectBus,
  findNatsServer,
  prepareStore,
  publishEvent,
  RAW,
  Records,
  startNatsServer,
  WorkQueue,
} from '../src/index.js';

const folder = mkdtempSync(join(tmpdir(), 'modeshare-bus-'));
let server, bus;
beforeAll(async () => {
  server = await startTestNats(folder);
  bus = await connectBus(server.address);
  await Promise.all([prepareStore(bus), prepareStore(bus), prepareStore(bus)]);
});
afterAll(async () => {
  await bus.nats.close();
  await server.stop();
  rmSync(folder, { recursive: true });
});

test('the local server refuses a caller without its token', async () => {
  await expect(connectBus({ url: server.address.url })).rejects.toThrow(/Authorization/i);
});

test.skipIf(!existsSync('/usr/sbin/nats-server'))("Debian's server is found though it is not on PATH", async () => {
  vi.stubEnv('MODESHARE_NATS_SERVER', '');
  vi.stubEnv('PATH', folder);
  expect(await findNatsServer().finally(() => vi.unstubAllEnvs())).toBe('/usr/sbin/nats-server');
});

test('processes that prepare a new store together do not bring its server down', async () => {
  for (let round = 0; round < 20; round++) {
    const fresh = await startNatsServer(await findNatsServer(), join(folder, `fresh-${round}`));
    const buses = await Promise.all(Array.from({ length: 6 }, () => connectBus(fresh.address)));
    const prepared = buses.map(async (one, i) => {
      await sleep((i * round) / 8);
      await prepareStore(one);
      await WorkQueue.open(one, 'toy');
    });
    const outcome = await Promise.race([Promise.all(prepared).then(() => 'prepared'), fresh.ended]).finally(
      async () => {
        await Promise.all(buses.map(({ nats }) => nats.close()));
        await fresh.stop();
      },
    );
    expect(outcome).toBe('prepared');
  }
});

test('an artifact is named by its SHA-256', async () => {
  const artifacts = new Artifacts(new Blocks(bus));
  expect(await artifacts.put(Buffer.from('abc'))).toBe(
    'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
  );
  expect(await artifacts.get(await artifacts.put(new Uint8Array()))).toHaveLength(0);
  await expect(artifacts.get('0'.repeat(64))).rejects.toThrow(/No artifact/);
  await expect(artifacts.get('a.>')).rejects.toThrow(/No artifact/);
});

test('writers of the same large artifact do not disturb each other', async () => {
  const artifacts = new Artifacts(new Blocks(bus));
  const bytes = Buffer.alloc(5_000_000, 'modeshare');
  const copies = await Promise.all([1, 2, 3, 4].map(async () => artifacts.get(await artifacts.put(bytes))));
  expect(copies.map((copy) => bytes.equals(copy))).toEqual([true, true, true, true]);
});

test.each([1, 2 ** 18 - 1, 2 ** 18, 2 ** 18 + 1, 2 ** 21, 3_000_001])(
  '%i bytes come back whole, however they were cut',
  async (size) => {
    const artifacts = new Artifacts(new Blocks(bus));
    const bytes = randomBytes(size);
    const pieces = Array.from({ length: Math.ceil(size / 70_001) }, (_, i) =>
      bytes.subarray(70_001 * i, 70_001 * (i + 1)),
    );
    const id = await artifacts.write(pieces);
    expect([id, await artifacts.put(bytes)]).toEqual(Array(2).fill(createHash('sha256').update(bytes).digest('hex')));
    expect(bytes.equals(await artifacts.get(id))).toBe(true);
  },
);

test('a record or a block may be removed by several at once, and the store then counts its bytes as free', async () => {
  const used = async () => (await bus.manager.getAccountInfo()).storage;
  const [blocks, records] = [new Blocks(bus), new Records(bus, 'feeds', RAW)];
  const before = await used();
  const id = await new Artifacts(blocks).put(randomBytes(1000));
  await records.put('doomed', randomBytes(1000));

  const later = new Date(Date.now() + 60_000);
  const freed = await Promise.all([blocks.removeIfOlder(id, later), blocks.removeIfOlder(id, later)]);
  await Promise.all([records.remove('doomed'), records.remove('doomed')]);
  expect([freed.sort(), await blocks.get(id), await records.get('doomed')]).toEqual([[0, 1000], undefined, undefined]);
  await expect.poll(used).toBe(before);
});

test('a damaged block is noticed', async () => {
  const artifacts = new Artifacts(new Blocks(bus));
  const id = await artifacts.put(Buffer.from('sound'));
  await bus.jetStream.publish(`modeshare.artifacts.${id}`, 'rotten');
  await expect(artifacts.get(id)).rejects.toThrow(/damaged/);
});

test('no update of a record is lost, whatever its name', async () => {
  const counter = { encode: (n) => ({ finish: () => Uint8Array.of(n) }), decode: (bytes) => bytes[0] };
  const records = new Records(bus, 'datasets', counter);
  const name = 'od *.> \n é';
  await Promise.all(Array.from({ length: 12 }, () => records.update(name, (n = 0) => n + 1)));
  expect(await records.get(name)).toBe(12);
  expect(await records.names()).toEqual([name]);
  expect([await records.get('od'), await records.get('x'.repeat(100_000))]).toEqual([undefined, undefined]);
});

/** The names of the first deliveries to one replica. */
async function taken(queue, count, outcomeOf = () => 'finished') {
  const stop = new AbortController();
  const names = [];
  await queue.serve({
    slots: 1,
    stopping: stop.signal,
    onError: (error) => expect.unreachable(error),
    async work(delivery) {
      if (names.push(`${delivery.name} ${delivery.count}`) === count) stop.abort();
      return outcomeOf(delivery);
    },
  });
  return names;
}

test('work is queued once, in its own queue only, and the prompt lane goes first', async () => {
  const [old, current] = [await WorkQueue.open(bus, 'toy-v1'), await WorkQueue.open(bus, 'toy-v2')];
  await old.add('prompt', { name: 'of-old-code' });
  for (const name of ['step.a', 'step.a', 'step.b']) await current.add('bulk', { name });
  await current.add('prompt', { name: 'small' });
  expect([await current.depth('prompt'), await current.depth('bulk')]).toEqual([1, 2]);
  expect(await taken(current, 3)).toEqual(['small 1', 'step.a 1', 'step.b 1']);
  await expect.poll(() => current.depth('bulk')).toBe(0);
});

test('unfinished work comes round again', async () => {
  const queue = await WorkQueue.open(bus, 'toy-v3');
  await queue.add('prompt', { name: 'a' });
  expect(await taken(queue, 2, ({ count }) => (count === 1 ? 'unfinished' : 'finished'))).toEqual(['a 1', 'a 2']);
});

test('an address with a secret in it is refused without being repeated', async () => {
  const url = server.address.url.replace('//', '//hunter2@');
  await expect(connectBus({ url })).rejects.toThrow(/^(?!.*hunter2).*holds a secret/);
});

test('tls:// is not content with a server that has no TLS', async () => {
  const url = server.address.url.replace('nats:', 'tls:');
  await expect(connectBus({ ...server.address, url })).rejects.toThrow(/does not support 'tls'/);
});

test('an event is a CloudEvent', async () => {
  const heard = bus.nats.subscribe('modeshare.events.>', { max: 1 });
  await publishEvent(bus, 'run.finished', { service: 'gateway', subject: 'r1', key: '', data: { a: 1 } });
  const { value: message } = await heard[Symbol.asyncIterator]().next();
  expect(message.headers.get('Content-Type')).toBe('application/cloudevents+json');
  expect(message.json()).toMatchObject({
    specversion: '1.0',
    id: expect.any(String),
    type: 'modeshare.run.finished',
    source: '/modeshare/gateway',
    data: { a: 1 },
  });
});

test('a store of a later format is refused', async () => {
  await bus.jetStream.publish('modeshare.records.format', '999');
  await expect(prepareStore(bus)).rejects.toThrow(/format 999/);
});
