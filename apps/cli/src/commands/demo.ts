import { join } from 'node:path';
import { assertInput } from '@modeshare/diagnostics';
import { parseBudgets, parseFractions } from '@modeshare/studies';
import { DEMOS, roleInDemo, type DemoSize } from '@modeshare/synthetic';
import { assumeOption, DEFAULT_OUT, withRunOptions, type RunFlags } from '../options.js';
import { checkFolder, writeFiles } from '../output-files.js';
import { Argument, Command, Option } from '../parser.js';
import { flag } from '../quantities.js';
import { runCommand } from '../run-command.js';

/** The paper's size gets the paper's headline budget. */
const BUDGETS = { small: '8km', paper: '25mi' };

export function demoCommand(): Command {
  const sizes =
    'paper is 4,127 streets, 946 stations, 50 million taxi trips, 5 routes for 84 months, or 7 time blocks for 85 weeks';
  const command = new Command('demo')
    .description("write a generated city's input files, then run a study on them")
    .addArgument(new Argument('[study]', 'the one to run').choices(Object.keys(DEMOS)).default('plan'))
    .addOption(new Option('--size <size>', sizes).choices(Object.keys(BUDGETS)).default('small'))
    .option(
      '--budget <a,b>',
      `for plan: new lanes (default: ${BUDGETS.small}, or ${BUDGETS.paper} at paper size)`,
      flag(parseBudgets),
    )
    .option(
      '--max-delay <a,b>',
      'for plan: the most that any journey by car may slow (default: 10%)',
      flag(parseFractions),
    )
    .option('--robustness', 'for plan, bikeshare and ridehail: also test the result in other ways')
    .addOption(assumeOption());
  return withRunOptions(command).examples('demo --size paper', 'demo bikeshare').action(demo);
}

async function demo(
  study: keyof typeof DEMOS,
  { out = DEFAULT_OUT, size, ...flags }: RunFlags & { size: DemoSize },
): Promise<void> {
  assertInput(study === 'plan' || !(flags.budget || flags.maxDelay), '--budget and --max-delay are for "demo plan".');
  const folder = join(out, 'inputs');
  // The files are made only once their folder is known to be writable.
  checkFolder(folder);
  const paths: Record<string, string[]> = {};
  for (const file of DEMOS[study].files(size, flags.seed ?? 1)) {
    await writeFiles(folder, new Map([[file.name, 'text' in file ? file.text : file.bytes]]));
    const role = roleInDemo(DEMOS[study], file.name);
    if (role) (paths[role] ??= []).push(join(folder, file.name));
  }
  console.error(`The generated city's files are in ${folder}. Copy their layout for your own.`);
  await runCommand(study, paths, {
    budget: parseBudgets(BUDGETS[size]),
    maxDelay: [0.1],
    ...DEMOS[study].settings,
    ...flags,
    out,
  });
}
