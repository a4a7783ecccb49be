import { join } from 'node:path';
import { parseFraction, parseLength } from '@modeshare/studies';
import { cityFiles } from '@modeshare/synthetic';
import { Argument, Command, Option } from 'commander';
import { assumeOption, DEFAULT_OUT, withRunOptions, type RunFlags } from '../options.js';
import { checkFolder, writeFiles } from '../output-files.js';
import { flag } from '../quantities.js';
import { plan } from './lanes.js';

/** The paper's size gets the paper's headline budget. */
const BUDGETS = { small: '8km', paper: '25mi' };

interface DemoFlags extends RunFlags {
  size: keyof typeof BUDGETS;
}

export function demoCommand(): Command {
  const command = new Command('demo')
    .description("write a generated city's input files, then plan its bike lanes")
    .addArgument(new Argument('[study]').choices(['plan']).default('plan'))
    .addOption(new Option('--size <size>', 'paper is 4,127 streets').choices(Object.keys(BUDGETS)).default('small'))
    .option(
      '--budget <length>',
      `new lanes (default: ${BUDGETS.small}, or ${BUDGETS.paper} at paper size)`,
      flag(parseLength),
    )
    .option('--max-delay <share>', 'the most that any journey by car may slow', flag(parseFraction), 0.1)
    .addOption(assumeOption());
  return withRunOptions(command)
    .addHelpText('after', '\nExample:\n  modeshare demo --size paper')
    .action(async (_study: string, flags: DemoFlags) => {
      const folder = join(flags.out ?? DEFAULT_OUT, 'inputs');
      checkFolder(folder);
      await writeFiles(folder, new Map(cityFiles({ seed: 1, ...flags }).map(({ name, text }) => [name, text])));
      console.error(`The generated city's files are in ${folder}. Copy their layout for your own.`);
      await plan({
        ...flags,
        network: join(folder, 'streets.geojson'),
        zones: join(folder, 'zones.geojson'),
        od: join(folder, 'od.csv'),
        budget: flags.budget ?? parseLength(BUDGETS[flags.size]),
      });
    });
}
