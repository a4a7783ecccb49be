import { join } from 'node:path';
import { demand } from '@modeshare/service';
import { parseFraction, parseLength } from '@modeshare/studies';
import { bikeShareFiles, bikeShareSystem, cityFiles, SYSTEM_SIZES, type TextFile } from '@modeshare/synthetic';
import { Argument, Command, Option } from 'commander';
import { assumeOption, DEFAULT_OUT, withRunOptions, type RunFlags } from '../options.js';
import { checkFolder, writeFiles } from '../output-files.js';
import { flag } from '../quantities.js';
import { bikeShare } from './bike-share.js';
import { plan } from './lanes.js';

/** The paper's size gets the paper's headline budget. */
const BUDGETS = { small: '8km', paper: '25mi' };

interface DemoFlags extends RunFlags {
  size: keyof typeof BUDGETS;
}

const DEMOS = { plan: demoPlan, bikeshare: demoBikeShare };

export function demoCommand(): Command {
  const command = new Command('demo')
    .description("write a generated city's input files, then run a study on them")
    .addArgument(new Argument('[study]').choices(Object.keys(DEMOS)).default('plan'))
    .addOption(
      new Option('--size <size>', 'paper is 4,127 streets, or 946 stations')
        .choices(Object.keys(BUDGETS))
        .default('small'),
    )
    .option(
      '--budget <length>',
      `for plan: new lanes (default: ${BUDGETS.small}, or ${BUDGETS.paper} at paper size)`,
      flag(parseLength),
    )
    .option(
      '--max-delay <share>',
      'for plan: the most that any journey by car may slow (default: 10%)',
      flag(parseFraction),
    )
    .addOption(assumeOption());
  return withRunOptions(command)
    .addHelpText('after', '\nExamples:\n  modeshare demo --size paper\n  modeshare demo bikeshare')
    .action((study: keyof typeof DEMOS, flags: DemoFlags) => DEMOS[study](flags));
}

async function demoPlan(flags: DemoFlags): Promise<void> {
  const folder = await writeInputs(flags, () => cityFiles({ seed: 1, ...flags }));
  await plan({
    ...flags,
    network: join(folder, 'streets.geojson'),
    zones: join(folder, 'zones.geojson'),
    od: join(folder, 'od.csv'),
    budget: flags.budget ?? parseLength(BUDGETS[flags.size]),
    maxDelay: flags.maxDelay ?? 0.1,
  });
}

async function demoBikeShare(flags: DemoFlags): Promise<void> {
  demand(flags.budget === undefined && flags.maxDelay === undefined, '--budget and --max-delay are for "demo plan".');
  let names: string[] = [];
  const folder = await writeInputs(flags, () => {
    const files = bikeShareFiles(bikeShareSystem(SYSTEM_SIZES[flags.size], flags.seed ?? 1));
    names = files.map(({ name }) => name);
    return files;
  });
  await bikeShare({
    ...flags,
    status: names.filter((name) => name.startsWith('status')).map((name) => join(folder, name)),
    stations: join(folder, 'stations.geojson'),
    weather: join(folder, 'weather.csv'),
    population: join(folder, 'population.csv'),
    places: join(folder, 'places.csv'),
    districts: join(folder, 'districts.geojson'),
  });
}

/** Gives their folder. They are made only once it is known to be writable. */
async function writeInputs({ out = DEFAULT_OUT }: DemoFlags, generate: () => TextFile[]): Promise<string> {
  const folder = join(out, 'inputs');
  checkFolder(folder);
  await writeFiles(folder, new Map(generate().map(({ name, text }) => [name, text])));
  console.error(`The generated city's files are in ${folder}. Copy their layout for your own.`);
  return folder;
}
