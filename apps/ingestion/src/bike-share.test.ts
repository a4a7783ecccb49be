import { Values } from '@modeshare/service';
import { expect, it } from 'vitest';
import { readHistory, readStationChanges } from './bike-share.js';

it('stores a history of appended parts, which a later step can read', async () => {
  const held = [];
  const store = new Values({ put: async (bytes) => String(held.push(bytes)), get: async (id) => held[Number(id) - 1] });
  const context = { store, progress() {}, notify() {} };
  const part = async (text) => [{ name: 'f.csv', artifact: await store.writeBytes(Buffer.from(text)) }];
  const poll = (time, bikes) => part(`id,lat,lon,time,bikes\nA,53.3,-6.2,2024-01-31 ${time},${bikes}`);
  const status = { parts: [await poll('08:00', 300), await poll('08:05', ''), await poll('08:10', 2)], options: {} };

  const { history, trips } = await readHistory.run({ status }, context);
  expect([(await store.read(history)).bikes, trips]).toEqual([Int16Array.of(300, 2), undefined]);
  const source = { parts: [await part('action,id\nclose,A')], options: {} };
  const changes = await readStationChanges.run({ source, history }, context);
  expect(await store.read(changes)).toEqual([{ close: 0 }]);
});
