import { succeeded } from '@modeshare/client';
import { Comparison, Run, stateWord, type PruneRequest } from '@modeshare/contracts';
import { assertInput, count, plural } from '@modeshare/diagnostics';
import { parseDuration, wholeNumber } from '@modeshare/studies';
import { describeComparison, describeRun, RUN_HEADINGS, runRow } from '../describe/runs.js';
import { Command } from '../parser.js';
import { flag, valueOf } from '../quantities.js';
import { present } from '../run-command.js';
import { print, storeCommand, type StoreFlags } from '../store-command.js';
import { aligned } from '../terminal.js';
import { withGateway } from '../with-gateway.js';

const LATEST = "a run's id, or a study's name for its latest run";
const LATEST_GOOD = "a run's id, or a study's name for its latest good run";

export function runsCommand(): Command {
  return new Command('runs')
    .description('list, show, compare, export, cancel and prune runs')
    .examples('runs list', 'runs export bristol --out out')
    .addCommand(
      storeCommand('list', 'list runs, newest first')
        .option('--study <name>', "only this study's")
        .option('--limit <n>', 'how many', valueOf(wholeNumber(1, 500)), 20)
        .option('--before <run>', 'only those older than this run')
        .examples('runs list --study bristol --limit 5')
        .action(list),
    )
    .addCommand(
      storeCommand('show', "show a run's inputs, steps and figures")
        .argument('<run>', LATEST)
        .examples('runs show bristol')
        .action(show),
    )
    .addCommand(
      storeCommand('compare', 'say what differs between two runs')
        .argument('<run>', LATEST_GOOD)
        .argument('[later]', 'without it, the run is compared with the one before it')
        .examples('runs compare bristol')
        .action(compare),
    )
    .addCommand(
      storeCommand('export', "write a run's report and tables, and print its summary", { exports: true })
        .argument('<run>', LATEST_GOOD)
        .examples('runs export bristol --out out')
        .action(exportFiles),
    )
    .addCommand(
      storeCommand('cancel', 'end a run, and stop its computing')
        .argument('<run>', LATEST)
        .examples('runs cancel bristol')
        .action(cancel),
    )
    .addCommand(
      storeCommand('prune', "remove old runs, and all that only they needed; each study's latest results stay")
        .option('--older-than <time>', 'younger runs and versions stay, such as 30d', flag(parseDuration))
        .option('--keep <n>', "so many of each study's newest runs stay", valueOf(wholeNumber(0, 1_000_000)))
        .option(
          '--grace <time>',
          'bytes stored more recently stay (default: 1h); give 0 only if nothing is being put',
          flag(parseDuration),
        )
        .examples('runs prune --older-than 30d --keep 10')
        .action(prune),
    );
}

async function list(flags: StoreFlags & { study?: string; limit: number; before?: string }): Promise<void> {
  await withGateway(flags, async (gateway) => {
    const { runs } = await gateway.call((rpcs) => rpcs.listRuns(flags));
    const { study: name } = flags;
    // A name that is mistyped gets its suggestion here.
    if (name && runs.length === 0 && !flags.before) await gateway.call((rpcs) => rpcs.getStudy({ name }));
    await print(
      flags,
      'listRuns',
      { runs },
      runs.length > 0 ? aligned([RUN_HEADINGS, ...runs.map(runRow)]) : 'There are no runs.',
    );
  });
}

async function show(named: string, flags: StoreFlags): Promise<void> {
  const run = await withGateway(flags, (gateway) => gateway.runNamed(named, 'latestRun'));
  await print(flags, 'getRun', { run }, describeRun(run));
}

async function compare(first: string, later: string | undefined, flags: StoreFlags): Promise<void> {
  const { comparison = Comparison.create() } = await withGateway(flags, async (gateway) => {
    const run = await gateway.runNamed(first, 'latestGoodRun');
    if (later === undefined) {
      assertInput(succeeded(run).comparison, 'The run has none before it. Name a second run.');
      return run;
    }
    const after = (await gateway.runNamed(later, 'latestGoodRun')).id;
    return gateway.call((rpcs) => rpcs.compareRuns({ before: run.id, after }));
  });
  await print(flags, 'compareRuns', { comparison }, describeComparison(comparison));
}

async function exportFiles(named: string, flags: StoreFlags & { out: string }): Promise<void> {
  const files = await withGateway(flags, async (gateway) =>
    gateway.download(succeeded(await gateway.runNamed(named, 'latestGoodRun'))),
  );
  await present(files, flags);
}

async function cancel(named: string, flags: StoreFlags): Promise<void> {
  const { run = Run.create() } = await withGateway(flags, async (gateway) => {
    const { id } = await gateway.runNamed(named, 'latestRun');
    return gateway.call((rpcs) => rpcs.cancelRun({ id }));
  });
  await print(flags, 'cancelRun', { run }, `Run ${run.id}: ${stateWord(run.state)}.`);
}

async function prune(flags: StoreFlags & { olderThan?: number; keep?: number; grace?: number }): Promise<void> {
  const request: PruneRequest = { olderThanSeconds: flags.olderThan, keep: flags.keep, graceSeconds: flags.grace };
  assertInput((flags.olderThan ?? flags.keep) !== undefined, 'Say what stays, with --older-than, --keep or both.');
  const pruned = await withGateway(flags, (gateway) => gateway.call((rpcs) => rpcs.prune(request)));
  const words =
    `Removed ${plural(pruned.runs, 'run')}, ${plural(pruned.versions, 'version')} and ${plural(pruned.jobs, 'job')}, ` +
    `and freed ${count(pruned.bytes / 2 ** 20)} MB.${flags.grace === undefined ? ' What was stored in the last hour stays.' : ''}`;
  await print(flags, 'prune', pruned, words);
}
