import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { MAX_FILE_BYTES } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { companionNames } from '@modeshare/formats';

export interface LocalFile {
  path: string;
  name: string;
  bytes: Uint8Array;
}

/** The file at `path`, then those beside it that belong with it, such as a shapefile's .dbf. */
export async function readInput(path: string): Promise<LocalFile[]> {
  const companions = companionNames(basename(path)).map((name) => join(dirname(path), name));
  return Promise.all([path, ...companions.filter(existsSync)].map(readOne));
}

async function readOne(path: string): Promise<LocalFile> {
  const refuse = ({ code, message }: NodeJS.ErrnoException): never => {
    throw new InputError(code === 'ENOENT' ? `${path}: there is no such file.` : `${path}: cannot be read. ${message}`);
  };
  const found = await stat(path).catch(refuse);
  if (found.isDirectory()) throw new InputError(`${path} is a folder. Name a file in it.`);
  if (found.size > MAX_FILE_BYTES) {
    throw new InputError(
      `${path} is larger than the limit of ${MAX_FILE_BYTES / 2 ** 30} GiB. Cut it to the study area.`,
    );
  }
  return { path, name: basename(path), bytes: await readFile(path).catch(refuse) };
}
