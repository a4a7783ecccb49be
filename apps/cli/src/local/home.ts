import { randomBytes } from 'node:crypto';
import { constants, copyFileSync, existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { BusAddress } from '@modeshare/bus';
import { assertInput } from '@modeshare/diagnostics';
import { replaceFile } from '../replace-file.js';
import envPaths from 'env-paths';

/** Only Linux has a folder for state, which env-paths gives as that for logs. */
const USUAL_HOME = envPaths('modeshare', { suffix: '' })[process.platform === 'linux' ? 'log' : 'data'];
/** Where local state lives. */
export const HOME = resolve(process.env['MODESHARE_HOME'] || USUAL_HOME);

const SERVER_FILE = join(HOME, 'server.json');

/** How to reach the NATS server that is running on this home. It outlives a server that was killed. */
export interface ServerFile {
  bus: BusAddress;
  natsPid: number;
  keeperPid: number;
  keeperPort: number;
}

export function readServerFile(): Promise<ServerFile | undefined> {
  return readFile(SERVER_FILE, 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
}

export async function writeServerFile(serverFile: ServerFile): Promise<void> {
  await writeFile(`${SERVER_FILE}.new`, JSON.stringify(serverFile), { mode: 0o600 });
  await replaceFile(`${SERVER_FILE}.new`, SERVER_FILE);
}

export function removeServerFile(): Promise<void> {
  return rm(SERVER_FILE, { force: true });
}

/** A secret in a file that only this user can read. It is made on first use. */
export function homeSecret(name: string): string {
  const path = join(HOME, name);
  if (!existsSync(path)) {
    const draft = `${path}.${process.pid}`;
    mkdirSync(HOME, { recursive: true, mode: 0o700 });
    writeFileSync(draft, randomBytes(32).toString('hex'), { mode: 0o600 });
    try {
      // Unlike a rename, this fails if another process has made it meanwhile.
      linkSync(draft, path);
    } catch {
      // FAT and some network drives have no links.
      if (!existsSync(path)) copyFileSync(draft, path, constants.COPYFILE_EXCL);
    } finally {
      rmSync(draft);
    }
  }
  return readFileSync(path, 'utf8').trim();
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

const ELSEWHERE = join(HOME, 'store-is-elsewhere');

/** Records whether this home's server keeps its store in an outside NATS. In a container there may be no home. */
export function markStore(isElsewhere: boolean): void {
  if (!existsSync(HOME)) return;
  if (isElsewhere) writeFileSync(ELSEWHERE, '');
  else rmSync(ELSEWHERE, { force: true });
}

/** A command would else put data in, or back up, a store that the server never sees. */
export function checkStoreIsHere(): void {
  assertInput(
    !existsSync(ELSEWHERE),
    `"serve --nats" keeps this home's store elsewhere, so give --server. To use a local store again, remove ${ELSEWHERE}.`,
  );
}
