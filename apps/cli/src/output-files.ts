import { existsSync, statSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@modeshare/diagnostics';

/** Refuses, before any work is done, a folder that cannot be made. */
export function checkFolder(folder: string): void {
  let nearest = resolve(folder);
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory()) throw new InputError(`--out ${folder}: ${nearest} is a file, not a folder.`);
}

/** Writes every file in full before any takes its place, and never over one of `inputs`. */
export async function writeFiles(
  folder: string,
  files: Map<string, Uint8Array | string>,
  inputs: string[] = [],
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
    for (const name of files.keys()) await rename(join(scratch, name), join(folder, name));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}
