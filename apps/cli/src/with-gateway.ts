import { randomBytes } from 'node:crypto';
import { isLoopback } from '@modeshare/bus';
import { GatewayClient } from '@modeshare/client';
import { locate, NO_MONITOR } from '@modeshare/service';
import { secret, trustedCertificates } from './environment.js';
import { interruption } from './interruption.js';
import { checkStoreIsHere } from './local/home.js';
import { startEverything, type Capacity } from './local/services.js';
import { Progress } from './terminal.js';

/** Uses the gateway at `server`, or else one that is started here and stopped afterwards. */
export async function withGateway<T>(
  { server, capacity }: { server?: string; capacity?: Capacity },
  use: (gateway: GatewayClient) => Promise<T>,
): Promise<T> {
  if (!server) checkStoreIsHere();
  const token = server ? secret('token', isLoopback(locate(server).host)) : randomBytes(24).toString('hex');
  const services = server
    ? { address: server, stop: async () => {} }
    : await startEverything({ keys: { write: token }, monitorFor: () => NO_MONITOR, capacity });
  const gateway = new GatewayClient(
    { address: services.address, token, ca: server && trustedCertificates(), signal: interruption.signal },
    new Progress(),
  );
  try {
    return await use(gateway);
  } finally {
    gateway.close();
    await services.stop();
  }
}
