import { constants, createReadStream, existsSync } from 'node:fs';
import { access, readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { MAX_FILE_BYTES } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { companionNames, mainFileAmong, splitName } from '@modeshare/formats';
import { expanded } from './wildcards.js';

/** Well under gRPC's 4 MB a message. */
const CHUNK_BYTES = 2 ** 20;

export interface LocalFile {
  path: string;
  name: string;
}

/**
 * A file, then those beside it that belong with it, such as a shapefile's .dbf. It may be given as its folder, and as
 * FILE:LAYER, which its name then keeps.
 */
export async function findInput(given: string): Promise<LocalFile[]> {
  const { file, within } = splitName(given);
  if (within !== undefined && !existsSync(given)) {
    const found = await findFile(file);
    return [{ ...found, name: `${found.name}:${within}` }];
  }
  const main = mainFileAmong(await readdir(given).catch(() => []));
  const path = main === undefined ? given : join(given, main);
  const companions = companionNames(basename(path)).map((name) => join(dirname(path), name));
  return Promise.all([path, ...companions.filter(existsSync)].map((one) => findFile(one)));
}

/** Files of one kind. A folder stands for the files in it. */
export async function findMany(paths: string[]): Promise<LocalFile[]> {
  const found: LocalFile[] = [];
  for (const path of paths.flatMap(expanded)) {
    const entries = await readdir(path, { withFileTypes: true }).catch(() => undefined);
    const inside = entries
      ?.filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
      .map(({ name }) => join(path, name));
    if (inside?.length === 0) throw new InputError(`${path} is a folder with no files in it.`);
    for (const one of inside?.sort() ?? [path]) found.push(await findFile(one));
  }
  return found;
}

/** What a study's `file` names. A folder is one network or feed, or else files of one kind. */
export async function findInputOrFolder(path: string): Promise<LocalFile[]> {
  const names = await readdir(path).catch(() => undefined);
  return (names && !mainFileAmong(names)) || expanded(path)[0] !== path ? findMany([path]) : findInput(path);
}

export async function findFile(path: string, maxBytes = MAX_FILE_BYTES): Promise<LocalFile> {
  const refuse = ({ code, message }: NodeJS.ErrnoException): never => {
    throw new InputError(code === 'ENOENT' ? `${path}: there is no such file.` : `${path}: cannot be read. ${message}`);
  };
  const found = await stat(path).catch(refuse);
  if (found.isDirectory()) throw new InputError(`${path} is a folder. Name a file in it.`);
  if (found.size > maxBytes) {
    throw new InputError(`${path} is larger than the limit of ${maxBytes / 2 ** 30} GiB. Cut it to the study area.`);
  }
  await access(path, constants.R_OK).catch(refuse);
  // SQLite keeps recent edits in this log until the last program closes the file.
  const log = /\.gpkg$/i.test(path) ? await stat(`${path}-wal`).catch(() => undefined) : undefined;
  if (log?.size) {
    throw new InputError(
      `${path}: its latest edits may be only in ${basename(path)}-wal, which is not read. ` +
        'Close the file in the GIS program. If it is closed already, open it there and close it again.',
    );
  }
  return { path, name: basename(path).replaceAll('\\', '_') };
}

/** A file of settings, in UTF-8 or as Notepad's "Unicode". */
export async function readText(path: string): Promise<string> {
  const bytes = await readFile((await findFile(path)).path);
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(
    bytes.subarray(0, 2 ** 20),
  );
}

/** The messages that carry a file to the gateway. */
export async function* chunksOf(path: string): AsyncIterable<{ chunk: Uint8Array }> {
  for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) yield { chunk };
}
