import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Artifacts, Blocks, connectBus, prepareStore } from '@modeshare/bus';
import { expect, onTestFinished, test } from 'vitest';
import { startTestNats } from '#nats';
import { backUp } from './backup.js';

test('a backup fails if bytes are pruned under it', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'modeshare-backup-'));
  const nats = await startTestNats(folder);
  const bus = await connectBus(nats.address);
  onTestFinished(async () => {
    await bus.nats.close();
    await nats.stop();
    rmSync(folder, { recursive: true });
  });
  await prepareStore(bus);
  const ids = await Promise.all(['one', 'two'].map((text) => new Artifacts(new Blocks(bus)).put(Buffer.from(text))));

  const backup = backUp(bus)[Symbol.asyncIterator]();
  await backup.next();
  await backup.next();
  for (const id of ids) await new Blocks(bus).removeIfOlder(id, new Date(Date.now() + 60_000));
  await expect(backup.next()).rejects.toThrow('pruned during the backup');
});
