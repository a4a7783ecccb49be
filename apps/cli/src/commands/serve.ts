import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { busAt, givenSecret } from '../environment.js';
import { HOME, markStore } from '../local/home.js';
import { startEverything } from '../local/services.js';
import type { Command } from '../parser.js';
import { gatewayOptionsOf, serveUntilStopped, withServingOptions, type ServingFlags } from '../serving.js';
import { answeringCommand, printValue, type StoreFlags } from '../store-command.js';

const INVITATION_MINUTES = 15;

export function serveCommand(): Command {
  const command = answeringCommand(
    'serve',
    'run everything on this machine, with the web app, and keep the registered studies up to date',
  );
  return withServingOptions(command, "a NATS cluster to keep the store in, in place of the home's own server")
    .examples('serve --watch incoming')
    .action(async (flags: ServingFlags & StoreFlags) => {
      const options = { ...(await gatewayOptionsOf(flags)), bus: flags.nats ? busAt(flags.nats) : undefined };
      // Only the home's own token, which is for loopback, is ever handed out.
      const invitation = givenSecret('token')
        ? undefined
        : {
            code: randomBytes(16).toString('hex'),
            token: options.keys.write,
            expiresAt: Date.now() + INVITATION_MINUTES * 60_000,
          };
      await serveUntilStopped('gateway', flags, async (telemetry) => {
        const server = await startEverything({
          ...options,
          invitation,
          capacity: flags,
          monitorFor: (name) => telemetry.monitorFor(name),
        });
        markStore(Boolean(flags.nats));
        const { address, bus } = server;
        const lines = [
          `Open ${address}/${invitation ? `#invitation=${invitation.code} within ${INVITATION_MINUTES} minutes` : ''} to use the web app.`,
          `Modeshare is listening on ${address}, for HTTP (see /openapi.json) and gRPC.`,
          givenSecret('token') ? '' : `Its token is in ${join(HOME, 'token')}.`,
          flags.nats ? '' : `Its events are on ${bus.url}, whose token is in ${join(HOME, 'server.json')}.`,
        ];
        await printValue(flags, { address }, lines.filter(Boolean).join('\n'));
        return server;
      });
    });
}
