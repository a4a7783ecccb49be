import { availableParallelism } from 'node:os';
import { assertInput } from '@modeshare/diagnostics';
import { flagOf, helpOf, parseSize, RUNNING, wholeNumber, type SettingDeclaration } from '@modeshare/studies';
import type { Capacity } from './local/services.js';
import { Option, type Command } from './parser.js';
import { flag, valueOf } from './quantities.js';

export const DEFAULT_OUT = 'modeshare-out';
/** The heading that the parser gives to options with no other. */
export const MAIN_OPTIONS = 'Options:';

/** The flags of every command that runs a study. */
export interface RunFlags extends Capacity {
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
        .argParser(valueOf(wholeNumber(1, 256)))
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

/** A setting's flag. Its default is left to the run, which can then tell what was given. */
export function settingOption(key: string, setting: SettingDeclaration): Option {
  const { type, isRequired = false, group = MAIN_OPTIONS } = setting;
  const help = helpOf(setting) + (type.form === 'list' || type.form === 'map' ? ' (repeatable)' : '');
  if (type.form === 'switch') return new Option(flagOf(key), help).helpGroup(group);
  const option = new Option(`${flagOf(key)} <${type.placeholder}>`, help);
  if (type.choices) option.choices(type.choices);
  return option.argParser(valueOf(type)).makeOptionMandatory(isRequired).helpGroup(group);
}

export function withRunOptions(command: Command): Command {
  command
    .optionsGroup(RUNNING)
    .option('--out <folder>', `where the results go (default: ${DEFAULT_OUT})`)
    .option('--json', 'print the summary as JSON');
  return withCapacity(command).addOption(serverOption());
}
