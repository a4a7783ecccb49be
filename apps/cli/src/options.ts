import { availableParallelism } from 'node:os';
import type { ReadOptions } from '@modeshare/contracts';
import { Option, type Command } from 'commander';
import { collectNamed, collectNumbers, wholeNumber } from './quantities.js';

export const DEFAULT_OUT = 'modeshare-out';

/** The flags of every command that runs a study. */
export interface RunFlags extends Partial<Omit<ReadOptions, 'columns'>> {
  out?: string;
  json?: boolean;
  seed: number;
  threads: number;
  server?: string;
  column?: Record<string, string>;
  assume?: Record<string, number>;
}

export function threadsOption(): Option {
  return new Option('--threads <n>', 'jobs that each service computes at once; the results do not depend on it')
    .argParser(wholeNumber(1, 256))
    .default(Math.min(availableParallelism(), 8));
}

export function assumeOption(): Option {
  const help = 'change an assumption of the model, by its name in the report (repeatable)';
  return new Option('--assume <name=value>', help).argParser(collectNumbers);
}

export function withRunOptions(command: Command): Command {
  return command
    .optionsGroup('Running:')
    .option('--out <folder>', `where the results go (default: ${DEFAULT_OUT})`)
    .option('--json', 'print the summary as JSON')
    .option('--seed <n>', 'seed of everything random', wholeNumber(0, 2 ** 32 - 1), 1)
    .addOption(threadsOption())
    .option('--server <host:port>', 'a running gateway; without it, the services start here for this command');
}

export function withReadOptions(command: Command): Command {
  return command
    .optionsGroup('For files that are ambiguous:')
    .option('--column <role=header>', 'name a column, as in origin=home_zone (repeatable)', collectNamed)
    .option('--encoding <name>', 'text encoding, such as windows-1250')
    .addOption(new Option('--decimal <mark>', 'decimal mark').choices(['.', ',']))
    .addOption(new Option('--date-order <order>', 'order of day and month').choices(['dmy', 'mdy']))
    .option('--time-zone <name>', 'zone of times that give none, such as Europe/London')
    .option('--sheet <name>', 'sheet of a workbook')
    .option('--crs <code>', 'projection of coordinates that declare none, such as EPSG:27700');
}

export function readOptionsOf(flags: RunFlags): Partial<ReadOptions> {
  const { column: columns, encoding, decimal, dateOrder, timeZone, sheet, crs } = flags;
  return { columns, encoding, decimal, dateOrder, timeZone, sheet, crs };
}
