import { parseAmount, parseFraction, parseLength } from '@modeshare/studies';
import type { Command } from 'commander';
import { cityCommand, cityFilesOf, withCityData, type CityFlags } from '../city-options.js';
import { DEFAULT_OUT, withReadOptions, withRunOptions } from '../options.js';
import { flag } from '../quantities.js';
import { runCommand } from '../run-command.js';

export function planCommand(): Command {
  const command = cityCommand('plan', "choose the bike lanes that bring most cyclists, within a cap on drivers' delay")
    .requiredOption('--budget <length>', 'length of street to get new lanes, such as 25km or 15mi', flag(parseLength))
    .requiredOption(
      '--max-delay <share>',
      'the most that any journey by car may slow, such as 10%',
      flag(parseFraction),
    )
    .option('--effort <x>', 'try this many times as many plans (default: 1)', flag(parseAmount));
  return withReadOptions(withRunOptions(withCityData(command)))
    .addHelpText(
      'after',
      '\nExample:\n  modeshare plan --network city.osm.pbf --zones zones.geojson --od od.csv --budget 25km --max-delay 10%',
    )
    .action(plan);
}

export function plan(flags: CityFlags): Promise<void> {
  return runCommand('plan', cityFilesOf(flags), { out: DEFAULT_OUT, ...flags });
}

export function evaluateCommand(): Command {
  const command = cityCommand('evaluate', 'say what a given set of new lanes would do').requiredOption(
    '--lanes <file>',
    "the new lanes, as lines: a plan's plan.geojson, or your own",
  );
  return withReadOptions(withRunOptions(withCityData(command)))
    .addHelpText(
      'after',
      '\nExample:\n  modeshare evaluate --network city.osm.pbf --zones zones.geojson --od od.csv --lanes plan.geojson',
    )
    .action((flags: CityFlags & { lanes: string }) =>
      runCommand('evaluate', { ...cityFilesOf(flags), lanes: flags.lanes }, { out: DEFAULT_OUT, ...flags }),
    );
}
