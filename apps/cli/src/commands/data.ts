import { findInput, succeeded, type GatewayClient } from '@modeshare/client';
import { Dataset, type PutDatasetResponse } from '@modeshare/contracts';
import { assertInput, plural } from '@modeshare/diagnostics';
import { chainOf, inputOf, wholeNumber } from '@modeshare/studies';
import { describeComparison, when } from '../describe/runs.js';
import type { Capacity } from '../local/services.js';
import { writeFiles } from '../output-files.js';
import { Command } from '../parser.js';
import { valueOf } from '../quantities.js';
import { print, printValue, storeCommand, type StoreFlags } from '../store-command.js';
import { aligned, printable } from '../terminal.js';
import { withGateway } from '../with-gateway.js';
import { ClientError, Status } from 'nice-grpc';

interface PutFlags extends StoreFlags, Capacity {
  append?: boolean;
  wait?: boolean;
}

export function dataCommand(): Command {
  return new Command('data')
    .description('put, list, show, export, reject and remove the datasets that studies read')
    .examples('data put counts counts.csv', 'data list')
    .addCommand(
      storeCommand('put', 'add a version to a dataset; the studies that read it run again', { computes: true })
        .argument('<name>', 'the dataset')
        .argument('<file>', 'its new version')
        .argument('[more...]', 'further names and files, for datasets that must change together')
        .option('--append', "add the file's rows to the dataset's, rather than replace them")
        .option('--wait', 'wait for the runs, even if a server is keeping the studies up to date')
        .examples('data put counts counts-march.csv --append')
        .action((name: string, file: string, more: string[], flags: PutFlags) => put([name, file, ...more], flags)),
    )
    .addCommand(storeCommand('list', 'list the datasets').examples('data list').action(list))
    .addCommand(
      storeCommand('show', "list a dataset's versions")
        .argument('<name>', 'the dataset')
        .examples('data show counts')
        .action(show),
    )
    .addCommand(
      storeCommand('export', "write a dataset's files, as they were put", { exports: true })
        .argument('<name>', 'the dataset')
        .argument('[version]', 'its number (default: the current one)', valueOf(wholeNumber(1, 2 ** 32 - 1)))
        .examples('data export counts 3 --out counts-3')
        .action(exportFiles),
    )
    .addCommand(
      storeCommand('reject', 'have studies pass over a version, such as a part that was appended by mistake')
        .argument('<name>', 'the dataset')
        .argument('<version>', 'its number', valueOf(wholeNumber(1, 2 ** 32 - 1)))
        .examples('data reject counts 4')
        .action(async (name: string, version: number, flags: StoreFlags) => {
          await withGateway(flags, (gateway) => gateway.call((rpcs) => rpcs.rejectVersion({ name, version })));
          await print(flags, 'rejectVersion', {}, `Rejected version ${version} of ${name}.`);
        }),
    )
    .addCommand(
      storeCommand('remove', 'remove a dataset that no study reads')
        .argument('<name>', 'the dataset')
        .examples('data remove counts')
        .action(async (name: string, flags: StoreFlags) => {
          await withGateway(flags, (gateway) => gateway.call((rpcs) => rpcs.removeDataset({ name })));
          await print(
            flags,
            'removeDataset',
            {},
            `Removed ${name}. Its files stay until the runs that read them are pruned.`,
          );
        }),
    );
}

async function put(words: string[], flags: PutFlags): Promise<void> {
  assertInput(words.length % 2 === 0, 'Give a name and a file for each dataset.');
  const names = words.filter((_, i) => i % 2 === 0);
  const inputs = await Promise.all(names.map((_, i) => findInput(words[2 * i + 1])));
  const puts = new Map<string, PutDatasetResponse>();
  await withGateway(flags, async (gateway) => {
    // All are sent before any is named, so that a study sees them come together.
    const uploaded = await Promise.all(inputs.map((files) => gateway.upload(files)));
    for (const [i, name] of names.entries()) {
      puts.set(name, await gateway.call((rpcs) => rpcs.putDataset({ name, files: uploaded[i], append: flags.append })));
    }
  });
  const lines = [...puts].map(([name, { added, version }]) =>
    added ? `${name} is now at version ${version}.` : `${name} holds these bytes already, at version ${version}.`,
  );
  await printValue(flags, { datasets: [...puts].map(([name, done]) => ({ name, ...done })) }, lines.join('\n'));

  const changed = [...puts.values()].filter(({ added }) => added || flags.wait);
  const studies = [...new Set(changed.flatMap((done) => done.studies))];
  if (studies.length === 0) return;
  if (changed[0].served && !flags.wait)
    return console.error(printable(`The server will now run ${studies.join(', ')}.`));
  await withGateway({ ...flags, capacity: flags }, (gateway) => awaitVerdict(gateway, studies, puts));
}

/** Brings the studies up to date, and fails if a version that was put is rejected or a study is left without results. */
async function awaitVerdict(
  gateway: GatewayClient,
  studies: string[],
  puts: Map<string, PutDatasetResponse>,
): Promise<void> {
  const lastRuns = [];
  for (const name of studies) {
    const run = await gateway.refresh(name).catch((error) => {
      if (!(error instanceof ClientError && error.code === Status.NOT_FOUND)) throw error;
      console.error(printable(`${name} cannot run yet. ${error.details}`));
    });
    if (!run) continue;
    lastRuns.push(run);
    if (run.files.length > 0)
      console.error(
        printable(
          `${name} is up to date, as run ${run.id}.${run.comparison ? `\n\n${describeComparison(run.comparison)}` : ''}`,
        ),
      );
  }
  await gateway.checkAccepted(puts);
  lastRuns.forEach(succeeded);
}

async function list(flags: StoreFlags): Promise<void> {
  const response = await withGateway(flags, (gateway) => gateway.call((rpcs) => rpcs.listDatasets({})));
  const rows = response.datasets.map(({ name, versions: [current] }) =>
    current ? [name, String(current.version), when(current.createdAt), current.files[0].name] : [name, '', '', ''],
  );
  const words =
    rows.length > 0 ? aligned([['Dataset', 'Version', 'Put (UTC)', 'File'], ...rows]) : 'There are no datasets.';
  await print(flags, 'listDatasets', response, words);
}

async function show(name: string, flags: StoreFlags): Promise<void> {
  const { dataset = Dataset.create() } = await withGateway(flags, (gateway) =>
    gateway.call((rpcs) => rpcs.getDataset({ name })),
  );
  const current = chainOf(dataset);
  const rows = dataset.versions.map((held) => [
    String(held.version),
    held.rejection ? 'rejected' : current.includes(held) ? 'in use' : '',
    when(held.createdAt),
    `${held.appended ? 'appended' : 'replaced'} by ${held.via}`,
    held.files[0].name,
    held.files[0].artifact.slice(0, 12),
  ]);
  const rejections = dataset.versions.flatMap(({ version, rejection }) =>
    rejection ? [`Version ${version}: ${rejection}`] : [],
  );
  const table = aligned([['Version', '', 'Put (UTC)', 'How', 'File', 'SHA-256'], ...rows]);
  await print(flags, 'getDataset', { dataset }, [table, ...rejections].join('\n\n'));
}

async function exportFiles(
  name: string,
  wanted: number | undefined,
  flags: StoreFlags & { out: string },
): Promise<void> {
  await withGateway(flags, async (gateway) => {
    const { dataset = Dataset.create() } = await gateway.call((rpcs) => rpcs.getDataset({ name }));
    const { parts } = inputOf(dataset, wanted ?? 0);
    for (const { version, files } of parts) {
      for (const file of files) {
        const safeName = `${parts.length > 1 ? `v${version}-` : ''}${file.name}`.replace(/^\W|[^\w.-]/g, '_');
        const bytes = await gateway.bytes((rpcs) => rpcs.getArtifact(file));
        await writeFiles(flags.out, new Map([[safeName, bytes]]));
      }
    }
    const versions = dataset.versions.filter((held) => parts.some(({ version }) => version === held.version));
    await print(
      { json: flags.json },
      'getDataset',
      { dataset: { name, versions } },
      `Wrote ${plural(parts.length, 'part')} of ${name} to ${flags.out}.`,
    );
  });
}
