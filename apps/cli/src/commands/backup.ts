import { createReadStream, createWriteStream } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { chunksOf, findFile } from '@modeshare/client';
import { count, InputError, plural } from '@modeshare/diagnostics';
import { moveAside } from '../existing-files.js';
import type { Command } from '../parser.js';
import { replaceFile } from '../replace-file.js';
import { print, printValue, storeCommand, type StoreFlags } from '../store-command.js';
import { withGateway } from '../with-gateway.js';

export function backupCommand(): Command {
  return storeCommand('backup', 'write the whole store to one file; runs may go on meanwhile')
    .argument('<file>', 'where the backup goes')
    .examples('backup modeshare.backup')
    .action(async (path: string, flags: StoreFlags) => {
      // An earlier backup is replaced only by a whole one.
      const partial = `${path}.${process.pid}.partial`;
      try {
        await withGateway(flags, (gateway) =>
          gateway.call((rpcs) =>
            pipeline(
              async function* () {
                for await (const { chunk } of rpcs.backup({})) yield chunk;
              },
              createWriteStream(partial, { mode: 0o600, flush: true }),
            ),
          ),
        );
        if (!(await isBackup(path))) await moveAside(path);
        await replaceFile(partial, path);
      } catch (error) {
        const { syscall, code } = Object(error);
        throw syscall === 'open' ? new InputError(`${path} cannot be written (${code}).`) : error;
      } finally {
        await rm(partial, { force: true });
      }
      const { size: bytes } = await stat(path);
      const words = `Wrote ${count(bytes / 2 ** 20)} MB to ${path}. It holds every dataset, unencrypted.`;
      await printValue(flags, { file: path, bytes }, words);
    });
}

/** A backup's first entry says what it is. */
async function isBackup(path: string): Promise<boolean> {
  const start = await buffer(createReadStream(path, { end: 31 })).catch(() => undefined);
  return start?.includes('modeshare-backup') ?? false;
}

export function restoreCommand(): Command {
  return storeCommand('restore', 'fill an empty store from a backup')
    .argument('<file>', 'the backup')
    .examples('restore modeshare.backup')
    .action(async (path: string, flags: StoreFlags) => {
      await findFile(path, Infinity);
      const restored = await withGateway(flags, (gateway) => gateway.call((rpcs) => rpcs.restore(chunksOf(path))));
      const { datasets, studies, runs } = restored;
      const words = `Restored ${plural(datasets, 'dataset')}, ${plural(studies, 'study', 'studies')} and ${plural(runs, 'run')}.`;
      await print(flags, 'restore', restored, words);
    });
}
