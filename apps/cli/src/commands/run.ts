import { dirname, isAbsolute, join } from 'node:path';
import type { PutDatasetResponse } from '@modeshare/contracts';
import { yamlFiles } from '@modeshare/studies';
import { Command } from 'commander';
import { succeeded, withGateway } from '../gateway-client.js';
import { findInput, readText } from '../input-files.js';
import { DEFAULT_OUT, withRunOptions, type RunFlags } from '../options.js';
import { checkFolder } from '../output-files.js';
import { present } from '../run-command.js';
import { printable } from '../terminal.js';

export function runStudyCommand(): Command {
  const command = new Command('run')
    .description('register a study file and run it; it then runs again whenever its datasets change')
    .argument('<study.yaml>');
  return withRunOptions(command, "the file's")
    .addHelpText('after', '\nExample:\n  modeshare run bristol.yaml --out out')
    .action(run);
}

async function run(path: string, flags: RunFlags): Promise<void> {
  const { out = DEFAULT_OUT } = flags;
  checkFolder(out);
  const { readStudyFile, withSeed } = await yamlFiles();
  const written = await readText(path);
  const { name, files } = readStudyFile(written, path);
  const text = flags.seed === undefined ? written : withSeed(written, flags.seed);
  const inputs = await Promise.all(
    files.map((file) => findInput(isAbsolute(file.path) ? file.path : join(dirname(path), file.path))),
  );

  const results = await withGateway({ ...flags, capacity: flags }, async (gateway) => {
    const uploaded = await Promise.all(inputs.map((local) => gateway.upload(local)));
    const puts = new Map<string, PutDatasetResponse>();
    for (const [i, { dataset }] of files.entries()) {
      puts.set(dataset, await gateway.call((rpcs) => rpcs.putDataset({ name: dataset, files: uploaded[i] })));
    }
    await gateway.call((rpcs) => rpcs.putStudy({ text }));
    const ran = await gateway.refresh(name, true);
    await gateway.checkAccepted(puts);
    const run = succeeded(ran);
    for (const { dataset, version } of Object.values(run.study?.inputs ?? {})) {
      const newest = (await gateway.call((rpcs) => rpcs.getDataset({ name: dataset }))).dataset?.versions.at(-1);
      if (!newest?.rejection) continue;
      console.error(
        printable(
          `Warning: version ${newest.version} of ${dataset} is rejected, and version ${version} was read. ${newest.rejection}`,
        ),
      );
    }
    return gateway.download(run);
  });
  await present(results, { ...flags, out }, inputs.flat());
}
