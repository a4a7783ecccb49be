import { join } from 'node:path';
import { Command } from 'commander';
import { busAt, givenSecret } from '../environment.js';
import { HOME, markStore } from '../local/home.js';
import { startEverything } from '../local/services.js';
import { gatewayOptionsOf, serveUntilStopped, withServingOptions, type ServingFlags } from '../serving.js';

export function serveCommand(): Command {
  const command = new Command('serve').description(
    'run everything on this machine, and keep the registered studies up to date',
  );
  return withServingOptions(command, "a NATS cluster to keep the store in, in place of the home's own server")
    .addHelpText('after', '\nExample:\n  modeshare serve --watch incoming')
    .action(async (flags: ServingFlags) => {
      const options = { ...(await gatewayOptionsOf(flags)), bus: flags.nats ? busAt(flags.nats) : undefined };
      await serveUntilStopped('gateway', flags, async (observatory) => {
        const server = await startEverything({
          ...options,
          capacity: flags,
          monitorFor: (name) => observatory.monitorFor(name),
        });
        markStore(Boolean(flags.nats));
        console.log(`Modeshare is listening on ${server.address}, for HTTP (see /openapi.json) and gRPC.`);
        if (!givenSecret('token')) console.log(`Its token is in ${join(HOME, 'token')}.`);
        if (!flags.nats)
          console.log(`Its events are on ${server.bus.url}, whose token is in ${join(HOME, 'server.json')}.`);
        return server;
      });
    });
}
