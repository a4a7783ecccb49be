import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@modeshare/diagnostics';
import { moveAside, wouldLose } from './existing-files.js';
import { replaceFile } from './replace-file.js';

/** Refuses, before any work is done, a folder that cannot be made. */
export function checkFolder(folder: string): void {
  let nearest = resolve(folder);
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory()) throw new InputError(`--out ${folder}: ${nearest} is a file, not a folder.`);
  try {
    accessSync(nearest, constants.W_OK);
  } catch {
    throw new InputError(`--out ${folder}: you may not write in ${nearest}. Choose another --out.`);
  }
}

interface Overwriting {
  /** The command's own inputs, which it refuses to replace. */
  inputs?: string[];
  /** Whether a file that is there is an earlier copy of the same thing. Any other is moved aside. */
  mayReplace?: (path: string) => boolean | Promise<boolean>;
}

/** Writes every file in full before any takes its place. */
export async function writeFiles(
  folder: string,
  files: Map<string, Uint8Array | string>,
  { inputs = [], mayReplace = () => false }: Overwriting = {},
): Promise<void> {
  for (const name of files.keys()) {
    if (!/^\w[\w.-]*$/.test(name)) throw new Error(`The server named a result "${name}", which is no file name.`);
    const input = inputs.find((path) => isSameFile(path, join(folder, name)));
    if (input) throw new InputError(`The result ${name} would overwrite the input ${input}. Choose another --out.`);
  }
  await mkdir(folder, { recursive: true });
  const scratch = await mkdtemp(join(folder, '.writing-'));
  try {
    for (const [name, content] of files) await writeFile(join(scratch, name), content);
    for (const [name, content] of files) {
      const path = join(folder, name);
      if ((await wouldLose(path, content)) && !(await mayReplace(path))) await moveAside(path);
      await replaceFile(join(scratch, name), path);
    }
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  if (!first || !second) return false;
  // Some of Windows's drives give every file the number 0.
  if (first.ino === 0n) return realpathSync.native(a) === realpathSync.native(b);
  return first.dev === second.dev && first.ino === second.ino;
}
