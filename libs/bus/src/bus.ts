import { setTimeout as sleep } from 'node:timers/promises';
import type { JetStreamClient } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';

export interface BusAddress {
  url: string;
  token?: string;
  /** Wait out an outage of any length, as a service must. Otherwise the connection closes after about 20 s. */
  patient?: boolean;
}

export interface Bus {
  address: BusAddress;
  nats: NatsConnection;
  jetStream: JetStreamClient;
}

/** Generous, since the server shares its cores with solvers. */
const TIMEOUT_MS = 30_000;

export async function connectBus(address: BusAddress): Promise<Bus> {
  // Loaded late, so that a process that only starts a server does not wait for them.
  const [{ connect }, { jetstream }] = await Promise.all([
    import('@nats-io/transport-node'),
    import('@nats-io/jetstream'),
  ]);
  const { url: servers, token, patient } = address;
  const maxReconnectAttempts = patient ? -1 : 10;
  const nats = await connect({ servers, token, timeout: TIMEOUT_MS, maxReconnectAttempts }).catch((cause) => {
    // A URL can hold a password.
    throw new Error(`Cannot connect to NATS at ${address.url.replace(/^.*@/, '')}: ${cause.message}`, { cause });
  });
  return { address, nats, jetStream: jetstream(nats, { timeout: TIMEOUT_MS }) };
}

/** Sends what is still buffered, if the server can be reached, then closes. */
export async function disconnectBus({ nats }: Bus): Promise<void> {
  await Promise.race([nats.flush().catch(() => {}), sleep(1000, undefined, { ref: false })]);
  await nats.close();
}
