import { join } from 'node:path';
import { Study, type Summary } from '@modeshare/contracts';
import { GatewayClient } from './gateway-client.js';
import { readInput, type LocalFile } from './input-files.js';
import { interruption } from './interruption.js';
import { startLocalServices } from './local/services.js';
import { readOptionsOf, type RunFlags } from './options.js';
import { checkFolder, writeFiles } from './output-files.js';
import { printable, Progress } from './terminal.js';

export interface StudyCommand<S extends Summary> {
  kind: Study['kind'];
  calibration?: Study['calibration'];
  /** By role. */
  paths: Record<string, string | undefined>;
  /** No files are written without it. */
  out: string | undefined;
  /** The result in words. */
  describe(summary: S): string;
}

/** What every study's command does: send the files, run the study, write its results and print the answer. */
export async function runCommand<S extends Summary>(command: StudyCommand<S>, flags: RunFlags): Promise<void> {
  const { kind, calibration, out } = command;
  if (out !== undefined) checkFolder(out);
  const inputs = new Map<string, LocalFile[]>();
  for (const [role, path] of Object.entries(command.paths)) {
    if (path !== undefined) inputs.set(role, await readInput(path));
  }

  const study = { kind, calibration, seed: flags.seed, assumptions: flags.assume, readOptions: readOptionsOf(flags) };
  const files = await runOnServer(Study.fromPartial(study), inputs, flags);
  const inputPaths = [...inputs.values()].flat().map(({ path }) => path);
  if (out !== undefined) await writeFiles(out, files, inputPaths);

  const json = String(files.get('summary.json'));
  const summary: S = JSON.parse(json);
  for (const warning of summary.warnings) console.error(printable(`Warning: ${warning}`));
  if (flags.json) process.stdout.write(json);
  else console.log(printable(command.describe(summary)));
  if (out !== undefined && files.has('report.html')) {
    (flags.json ? console.error : console.log)(
      `\nThe report is ${join(out, 'report.html')}, with the tables beside it.`,
    );
  }
}

async function runOnServer(
  study: Study,
  inputs: Map<string, LocalFile[]>,
  { server, threads }: RunFlags,
): Promise<Map<string, Buffer>> {
  const services = server ? { address: server, stop: async () => {} } : await startLocalServices(threads);
  const gateway = new GatewayClient(services.address, interruption.signal);
  const progress = new Progress();
  try {
    for (const [role, files] of inputs)
      study.inputs[role] = await gateway.putDataset(`${role}/${files[0].name}`, files);
    return await gateway.download(await gateway.run(study, ({ jobs }) => progress.show(jobs)));
  } finally {
    progress.clear();
    gateway.close();
    await services.stop();
  }
}
