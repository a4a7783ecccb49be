import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@modeshare/diagnostics';
import { jetstream, jetstreamManager, type JetStreamClient, type JetStreamManager } from '@nats-io/jetstream';
import {
  connect,
  credsAuthenticator,
  RequestError,
  type ConnectionOptions,
  type NatsConnection,
} from '@nats-io/transport-node';
import { isLocalBus } from './loopback.js';

export interface BusAddress {
  /** One server, or several with commas between. */
  url: string;
  token?: string;
  user?: string;
  password?: string;
  /** The text of a NATS credentials file. */
  creds?: string;
  /** Certificates to trust, in PEM, in place of the system's. */
  ca?: string;
}

/** A connection that waits out an outage of any length. */
export interface Bus {
  nats: NatsConnection;
  jetStream: JetStreamClient;
  manager: JetStreamManager;
  connected: boolean;
}

/** Short, since a request that is lost with its server is only made again after this. */
export const REQUEST_TIMEOUT_MS = 4000;

export async function connectBus(address: BusAddress): Promise<Bus> {
  const nats = await connect(optionsFor(address)).catch((cause) => {
    throw new Error(`Cannot connect to NATS at ${address.url}: ${cause.message}`, { cause });
  });
  const timeout = REQUEST_TIMEOUT_MS;
  const manager = await jetstreamManager(nats, { timeout, checkAPI: false });
  const bus = { nats, jetStream: jetstream(nats, { timeout }), manager, connected: true };
  void (async () => {
    for await (const { type } of nats.status()) {
      if (type === 'disconnect' || type === 'reconnect') bus.connected = type === 'reconnect';
    }
  })();
  return bus;
}

function optionsFor({ url, token, user, password, creds, ca }: BusAddress): ConnectionOptions {
  if (url.includes('@')) {
    throw new InputError(
      'The NATS address holds a secret. Give it in MODESHARE_NATS_TOKEN or MODESHARE_NATS_PASSWORD.',
    );
  }
  const servers = url.split(',').map((server) => server.trim());
  return {
    servers,
    token,
    user,
    pass: password,
    authenticator: creds ? credsAuthenticator(Buffer.from(creds)) : undefined,
    // With this set, the client leaves a server that has no TLS before it sends any secret.
    tls: !isLocalBus(url) || ca ? { ca } : undefined,
    // The servers that a cluster tells of may lie outside loopback, or outside what a certificate names.
    ignoreClusterUpdates: true,
    ignoreAuthErrorAbort: true,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    pingInterval: 5000,
    maxPingOut: 3,
    timeout: 20_000,
    noAsyncTraces: true,
  };
}

/** Lets `work` end and sends what is buffered, unless the server is out of reach; then closes. */
export async function disconnectBus({ nats }: Bus, work?: Promise<unknown>): Promise<void> {
  const tidied = Promise.resolve(work).then(() => nats.flush());
  await Promise.race([tidied.catch(() => {}), sleep(3000, undefined, { ref: false })]);
  await nats.close();
}

/** A message may be lost, so subscribers must also look for themselves now and then. */
export function publish({ nats }: Bus, subject: string, data?: Uint8Array): void {
  if (!nats.isClosed()) nats.publish(subject, data);
}

/** Takes a subject's messages and requests, until the returned function is called. */
export function subscribe(
  { nats }: Bus,
  subject: string,
  listener: (data: Uint8Array, answer: (data?: Uint8Array) => void) => void,
): () => void {
  const subscription = nats.subscribe(subject, {
    callback: (error, message) => void (error ?? listener(message.data, (data) => message.respond(data))),
  });
  return () => subscription.unsubscribe();
}

/** "nobody" is the server's word that nobody listens. "silence" may also be a busy listener or a lost connection. */
export function requestReply({ nats }: Bus, subject: string): Promise<Uint8Array | 'nobody' | 'silence'> {
  return nats.request(subject, undefined, { timeout: 2000 }).then(
    ({ data }) => data,
    (error) => (error instanceof RequestError && error.isNoResponders() ? 'nobody' : 'silence'),
  );
}
