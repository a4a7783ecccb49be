import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { shortened } from './surface.js';

const FOLDER = fileURLToPath(new URL('.', import.meta.url));

/** The checkout that is compared with the releases. */
export const TODAY = join(FOLDER, '../..');

export const RELEASES = readdirSync(FOLDER).filter((name) => /^\d+\.\d+\.\d+$/.test(name));

export function folderOf(release: string): string {
  return join(FOLDER, release);
}

export function readSurface(release: string, name: string): string[] {
  return readFileSync(join(folderOf(release), `${name}.txt`), 'utf8')
    .trimEnd()
    .split('\n');
}

export function writeSurface(folder: string, name: string, lines: string[]): void {
  writeFileSync(join(folder, `${name}.txt`), `${shortened(lines).join('\n')}\n`);
}
