import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Kvm } from '@nats-io/kv';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  Artifacts,
  connectBus,
  findNatsServer,
  prepareStore,
  publishEvent,
  Records,
  startNatsServer,
  WorkQueue,
} from '../src/index.js';

const folder = mkdtempSync(join(tmpdir(), 'modeshare-bus-'));
let server, bus;
beforeAll(async () => {
  server = await startNatsServer(await findNatsServer(), folder);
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

test('an artifact is named by its SHA-256', async () => {
  const artifacts = await Artifacts.open(bus);
  expect(await artifacts.put(Buffer.from('abc'))).toBe(
    'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
  );
  expect(await artifacts.get(await artifacts.put(new Uint8Array()))).toHaveLength(0);
  await expect(artifacts.get('0'.repeat(64))).rejects.toThrow(/No artifact/);
  await expect(artifacts.get('a.>')).rejects.toThrow(/No artifact/);
});

test('writers of the same large artifact do not disturb each other', async () => {
  const artifacts = await Artifacts.open(bus);
  const bytes = Buffer.alloc(5_000_000, 'modeshare');
  const copies = await Promise.all([1, 2, 3, 4].map(async () => artifacts.get(await artifacts.put(bytes))));
  expect(copies.map((copy) => bytes.equals(copy))).toEqual([true, true, true, true]);
});

test('no update of a record is lost, whatever its name', async () => {
  const counter = { encode: (n) => ({ finish: () => Uint8Array.of(n) }), decode: (bytes) => bytes[0] };
  const records = await Records.open(bus, 'datasets', counter);
  const name = 'od *.> \n é';
  await Promise.all(Array.from({ length: 12 }, () => records.update(name, (n = 0) => n + 1)));
  expect(await records.get(name)).toBe(12);
  expect(await records.get('od')).toBeUndefined();
});

test('a job is queued once, for its own code version only', async () => {
  const [old, current] = [await WorkQueue.open(bus, 'toy', 'v1'), await WorkQueue.open(bus, 'toy', 'v2')];
  const { signal } = new AbortController();
  await old.add('step', 'of-old-code', new Uint8Array());
  for (const id of ['a', 'a', 'b']) await current.add('step', id, new Uint8Array());
  expect([(await current.take(signal)).jobId, (await current.take(signal)).jobId]).toEqual(['a', 'b']);
});

test('an event is a CloudEvent', async () => {
  const heard = bus.nats.subscribe('modeshare.events.>', { max: 1 });
  await publishEvent(bus, 'run.finished', { service: 'gateway', subject: 'r1', data: { a: 1 } });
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
  await (await new Kvm(bus.jetStream).open('modeshare-meta')).put('format', '999');
  await expect(prepareStore(bus)).rejects.toThrow(/format 999/);
});
