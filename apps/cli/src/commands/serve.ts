import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { busAt, givenSecret } from '../environment.js';
import { HOME, markStore } from '../local/home.js';
import { startEverything } from '../local/services.js';
import { Command } from '../parser.js';
import { gatewayOptionsOf, serveUntilStopped, withServingOptions, type ServingFlags } from '../serving.js';

const INVITATION_MINUTES = 15;

export function serveCommand(): Command {
  const command = new Command('serve').description(
    'run everything on this machine, with the web app, and keep the registered studies up to date',
  );
  return withServingOptions(command, "a NATS cluster to keep the store in, in place of the home's own server")
    .examples('serve --watch incoming')
    .action(async (flags: ServingFlags) => {
      const options = { ...(await gatewayOptionsOf(flags)), bus: flags.nats ? busAt(flags.nats) : undefined };
      // Only the home's own token, which is for loopback, is ever handed out.
      const invitation = givenSecret('token')
        ? undefined
        : {
            code: randomBytes(16).toString('hex'),
            token: options.keys.write,
            expiresAt: Date.now() + INVITATION_MINUTES * 60_000,
          };
      await serveUntilStopped('gateway', flags, async (observatory) => {
        const server = await startEverything({
          ...options,
          invitation,
          capacity: flags,
          monitorFor: (name) => observatory.monitorFor(name),
        });
        markStore(Boolean(flags.nats));
        console.log(
          `Open ${server.address}/${invitation ? `#invitation=${invitation.code} within ${INVITATION_MINUTES} minutes` : ''} to use the web app.`,
        );
        console.log(`Modeshare is listening on ${server.address}, for HTTP (see /openapi.json) and gRPC.`);
        if (!givenSecret('token')) console.log(`Its token is in ${join(HOME, 'token')}.`);
        if (!flags.nats)
          console.log(`Its events are on ${server.bus.url}, whose token is in ${join(HOME, 'server.json')}.`);
        return server;
      });
    });
}
