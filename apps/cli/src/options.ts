import { availableParallelism } from 'node:os';
import { assertInput } from '@modeshare/diagnostics';
import { parseAmount, parseSize, type Settings } from '@modeshare/studies';
import type { Capacity } from './local/services.js';
import { Option, type Command } from './parser.js';
import { collectNamed, collectNumbers, flag, wholeNumber } from './quantities.js';

export const DEFAULT_OUT = 'modeshare-out';

/** The flags of every command that runs a study. */
export interface RunFlags extends Capacity, Settings {
  out?: string;
  json?: boolean;
  server?: string;
}

export function serverOption(): Option {
  const help = 'a running gateway; without it, the services start here for this command';
  return new Option('--server <address>', help).env('MODESHARE_SERVER');
}

export function withCapacity(command: Command): Command {
  const threads = 'jobs that each service computes at once; the results do not depend on it';
  return command
    .addOption(
      new Option('--threads <n>', threads)
        .argParser(wholeNumber(1, 256))
        .default(Math.min(availableParallelism(), 8), 'the cores, up to 8'),
    )
    .option(
      '--job-memory <size>',
      'the most that one job may use, such as 4GB (default: 80% of all)',
      flag(parseJobMemory),
    );
}

function parseJobMemory(text: string): number {
  const bytes = parseSize(text);
  assertInput(bytes >= 128 * 2 ** 20, 'Give 128MB or more.');
  return bytes;
}

export function assumeOption(): Option {
  const help = 'change an assumption of the model, by its name in the report (repeatable)';
  return new Option('--assume <name=value>', help).argParser(collectNumbers);
}

export function withRunOptions(command: Command, defaultSeed = '1'): Command {
  command
    .optionsGroup('Running:')
    .option('--out <folder>', `where the results go (default: ${DEFAULT_OUT})`)
    .option('--json', 'print the summary as JSON')
    .option('--seed <n>', `seed of everything random (default: ${defaultSeed})`, wholeNumber(0, 2 ** 32 - 1));
  return withCapacity(command).addOption(serverOption());
}

export function withReadOptions(command: Command): Command {
  return command
    .optionsGroup('For files that are ambiguous:')
    .option('--column <role=header>', 'name a column, as in origin=home_zone (repeatable)', collectNamed)
    .option('--where <header=value>', 'read only the rows with this value, as in year=2019 (repeatable)', collectNamed)
    .option('--encoding <name>', 'text encoding, such as windows-1250')
    .addOption(new Option('--decimal <mark>', 'decimal mark').choices(['.', ',']))
    .addOption(new Option('--date-order <order>', 'order of day and month').choices(['dmy', 'mdy']))
    .option('--time-zone <name>', "the city's, and that of times that give none, such as Europe/London")
    .option('--sheet <name>', 'sheet of a workbook, layer of a GeoPackage, or matrix of an OMX file')
    .option('--crs <code>', 'projection of coordinates that declare none, such as EPSG:27700');
}

export function withTripOptions(command: Command): Command {
  return command
    .option(
      '--service <from=name>',
      'name the service of a FILE or a base number, or rename one (repeatable)',
      collectNamed,
    )
    .option('--sample-rate <file=rate>', 'the share of all trips that a FILE holds (repeatable)', collectNumbers)
    .option('--block <name=hours>', 'a time block, as in "Morning rush=Mon-Fri 7-10" (repeatable)', collectNamed);
}

export function dispersionOption(): Option {
  return new Option(
    '--dispersion <x>',
    'drivers choose routes by a logit, with this coefficient on a unit of time, such as 0.5',
  ).argParser(flag(parseAmount));
}
