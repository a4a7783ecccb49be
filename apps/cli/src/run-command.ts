import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sha256 } from '@modeshare/bus';
import { findInput, findMany, type LocalFile } from '@modeshare/client';
import type { Summary } from '@modeshare/contracts';
import { declarationOf, requestOf, type Given, type StudyKind } from '@modeshare/studies';
import { describe } from './describe/index.js';
import { holdsResults } from './existing-files.js';
import type { RunFlags } from './options.js';
import { checkFolder, writeFiles } from './output-files.js';
import { printable } from './terminal.js';
import { withGateway } from './with-gateway.js';

/** What every study's command does: send the files, by role; run the study; write its results and print the answer. */
export async function runCommand(
  kind: StudyKind,
  paths: Record<string, string | string[] | undefined>,
  flags: RunFlags & Given,
): Promise<void> {
  const declaration = declarationOf(kind);
  declaration.check?.({ ...flags, ...paths });
  if (flags.out !== undefined) checkFolder(flags.out);
  const inputs = new Map<string, LocalFile[]>();
  for (const [role, path] of Object.entries(paths))
    if (path !== undefined) inputs.set(role, await (typeof path === 'string' ? findInput(path) : findMany(path)));

  const study = requestOf(kind, declaration, flags);
  const files = await withGateway({ ...flags, capacity: flags }, (gateway) => gateway.run(study, inputs));
  await present(files, flags, [...inputs.values()].flat());
}

/** Writes a run's files, if there is a folder for them, and prints its answer. */
export async function present(
  files: Map<string, Buffer>,
  { out, json }: Pick<RunFlags, 'out' | 'json'>,
  inputs: LocalFile[] = [],
): Promise<void> {
  const text = String(files.get('summary.json'));
  const { warnings, run }: Summary = JSON.parse(text);
  if (out !== undefined) {
    const isOfResults = await holdsResults(out);
    // A run that is exported may have read a file that is here under a result's name.
    const wasRead = async (path: string): Promise<boolean> => {
      const hash = sha256(await readFile(path));
      return run.inputs.some((input) => input.sha256 === hash);
    };
    await writeFiles(out, files, {
      inputs: inputs.map(({ path }) => path),
      mayReplace: async (path) => isOfResults && !(await wasRead(path)),
    });
  }
  for (const warning of warnings) console.error(printable(`Warning: ${warning}`));
  if (json) process.stdout.write(text);
  else console.log(printable(describe(text)));
  if (out !== undefined && files.has('report.html')) {
    (json ? console.error : console.log)(`\nThe report is ${join(out, 'report.html')}, with the tables beside it.`);
  }
}
