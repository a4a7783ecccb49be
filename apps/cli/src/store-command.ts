import { basename } from 'node:path';
import { gatewayJson, type GatewayRpc } from '@modeshare/service';
import { answerPath } from './existing-files.js';
import { DEFAULT_OUT, serverOption, withCapacity } from './options.js';
import { checkFolder, writeFiles } from './output-files.js';
import { Command, Option } from './parser.js';
import { printable } from './terminal.js';

/** The flags of every command that looks at the store or changes it. */
export interface StoreFlags {
  server?: string;
  json?: boolean;
  out?: string;
}

/** It takes a study's usual flags, so that a script can give every command the same. Those that change nothing are not listed. */
export function answeringCommand(name: string, description: string, exports = false): Command {
  return new Command(name)
    .description(description)
    .addOption(
      exports
        ? new Option('--out <folder>', 'where they go').default(DEFAULT_OUT)
        : new Option('--out <folder>', 'write the JSON to summary.json there'),
    )
    .option('--json', 'print the result as JSON')
    .addOption(new Option('--seed <n>').hideHelp())
    .hook('preAction', (own) => own.opts().out && checkFolder(own.opts().out));
}

export function storeCommand(name: string, description: string, { exports = false, computes = false } = {}): Command {
  const command = answeringCommand(name, description, exports).addOption(serverOption());
  return computes ? withCapacity(command) : command.addOption(new Option('--threads <n>').hideHelp());
}

/** Prints an rpc's response: in words, or as the HTTP API gives it. */
export async function print(flags: StoreFlags, rpc: GatewayRpc, response: object, words: string): Promise<void> {
  await printValue(flags, flags.json || flags.out ? (await gatewayJson()).writeResponse(rpc, response) : {}, words);
}

/** With no `words`, it is the JSON that is printed. */
export async function printValue({ json, out }: StoreFlags, value: unknown, words?: string): Promise<void> {
  const text = JSON.stringify(value, null, 2);
  if (out) {
    const name = basename(await answerPath(out));
    await writeFiles(out, new Map([[name, `${text}\n`]]), { mayReplace: () => true });
    if (name !== 'summary.json')
      console.error(printable(`The summary.json in ${out} is not this command's, so the JSON is in ${name} there.`));
  }
  console.log(json || words === undefined ? text : printable(words));
}
