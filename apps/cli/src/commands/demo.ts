import { join } from 'node:path';
import { assertInput } from '@modeshare/diagnostics';
import { parseBudgets, STUDIES, type Given } from '@modeshare/studies';
import { DEMOS, roleInDemo, type DemoSize } from '@modeshare/synthetic';
import { DEFAULT_OUT, settingOption, withRunOptions, type RunFlags } from '../options.js';
import { checkFolder, writeFiles } from '../output-files.js';
import { Argument, Command, Option } from '../parser.js';
import { runCommand } from '../run-command.js';

/** The paper's size gets the paper's headline budget. */
const BUDGETS = { small: '8km', paper: '25mi' };

export function demoCommand(): Command {
  const sizes =
    'paper is 4,127 streets, 946 stations, 50 million taxi trips, 5 routes for 84 months, or 7 time blocks for 85 weeks';
  const command = new Command('demo')
    .description("write a generated city's input files, then run a study on them")
    .addArgument(new Argument('[study]', 'the one to run').choices(Object.keys(DEMOS)).default('plan'))
    .addOption(new Option('--size <size>', sizes).choices(Object.keys(BUDGETS)).default('small'));
  const { budget, maxDelay, robustness, assume, seed } = STUDIES.plan.settings;
  const settings = {
    budget: {
      type: budget.type,
      help: `for plan: new lanes (default: ${BUDGETS.small}, or ${BUDGETS.paper} at paper size)`,
    },
    maxDelay: { type: maxDelay.type, help: `for plan: the most that any journey by car may slow (default: 10%)` },
    robustness: { type: robustness.type, help: 'for plan, bikeshare and ridehail: also test the result in other ways' },
    assume,
    seed,
  };
  for (const [key, setting] of Object.entries(settings)) command.addOption(settingOption(key, setting));
  return withRunOptions(command).examples('demo --size paper', 'demo bikeshare').action(demo);
}

async function demo(
  study: keyof typeof DEMOS,
  { out = DEFAULT_OUT, size, ...flags }: RunFlags & Given & { size: DemoSize; seed?: number },
): Promise<void> {
  assertInput(study === 'plan' || !(flags.budget || flags.maxDelay), '--budget and --max-delay are for "demo plan".');
  if (flags.robustness && !('robustness' in STUDIES[study].settings))
    console.error(`Warning: --robustness had no effect, since the ${study} study has no such tests.`);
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
    maxDelay: STUDIES.plan.settings.maxDelay.type.parse('10%'),
    ...DEMOS[study].settings,
    ...flags,
    out,
  });
}
