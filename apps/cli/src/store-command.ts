import { gatewayJson, type GatewayRpc } from '@modeshare/service';
import { serverOption } from './options.js';
import { Command } from './parser.js';
import { printable } from './terminal.js';

/** The flags of every command that looks at the store or changes it. */
export interface StoreFlags {
  server?: string;
  json?: boolean;
}

export function storeCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .option('--json', 'print what the HTTP API would give')
    .addOption(serverOption());
}

/** Prints an rpc's response: in words, or as JSON. */
export async function print({ json }: StoreFlags, rpc: GatewayRpc, response: object, words: string): Promise<void> {
  console.log(json ? JSON.stringify((await gatewayJson()).writeResponse(rpc, response), null, 2) : printable(words));
}
