import { withReadOptions, withRunOptions, type RunFlags } from '../options.js';
import { Command } from '../parser.js';
import { runCommand } from '../run-command.js';

export function inspectCommand(): Command {
  const command = new Command('inspect')
    .description('show what is understood of a file, and its faults; writes nothing without --out')
    .argument('<file>', 'any input of any study');
  return withReadOptions(withRunOptions(command))
    .examples('inspect od.csv')
    .action((file: string, flags: RunFlags) => runCommand('inspect', { file }, flags));
}
