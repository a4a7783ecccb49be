import { dirname, isAbsolute, join } from 'node:path';
import { findInputOrFolder, readText, succeeded, type GatewayClient } from '@modeshare/client';
import type { File, PutDatasetResponse } from '@modeshare/contracts';
import { chainOf, sameContent, seed } from '@modeshare/studies';
import { DEFAULT_OUT, settingOption, withRunOptions, type RunFlags } from '../options.js';
import { checkFolder } from '../output-files.js';
import { Command } from '../parser.js';
import { present } from '../run-command.js';
import { printable } from '../terminal.js';
import { withGateway } from '../with-gateway.js';
import { ClientError, Status } from 'nice-grpc';

export function runStudyCommand(): Command {
  const command = new Command('run')
    .description('register a study file and run it; it then runs again whenever its datasets change')
    .argument('<file>', 'the study file: YAML or JSON')
    .addOption(settingOption('seed', { ...seed, default: "the file's" }));
  return withRunOptions(command).examples('run bristol.yaml --out out').action(run);
}

async function run(path: string, flags: RunFlags & { seed?: number }): Promise<void> {
  const { out = DEFAULT_OUT } = flags;
  checkFolder(out);
  const { readStudyFile, withSeed } = await import('@modeshare/study-files');
  const written = await readText(path);
  const { name, files } = readStudyFile(written, path);
  const text = flags.seed === undefined ? written : withSeed(written, flags.seed);
  const inputs = await Promise.all(
    files.map((file) => findInputOrFolder(isAbsolute(file.path) ? file.path : join(dirname(path), file.path))),
  );

  const results = await withGateway({ ...flags, capacity: flags }, async (gateway) => {
    const uploaded = await Promise.all(inputs.map((local) => gateway.upload(local)));
    const puts = new Map<string, PutDatasetResponse>();
    for (const [i, { dataset }] of files.entries()) {
      if (await beginsWith(gateway, dataset, uploaded[i])) continue;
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

/** To put such files again would drop the parts that were appended to them. */
async function beginsWith(gateway: GatewayClient, name: string, files: File[]): Promise<boolean> {
  const { dataset } = await gateway
    .call((rpcs) => rpcs.getDataset({ name }))
    .catch((error) => {
      if (error instanceof ClientError && error.code === Status.NOT_FOUND) return { dataset: undefined };
      throw error;
    });
  const [first, ...appended] = dataset ? chainOf(dataset) : [];
  return appended.length > 0 && sameContent(first.files, files);
}
