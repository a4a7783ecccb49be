import type { RequestListener } from 'node:http';
import { isLoopback, LANES, type Bus, type BusAddress, type WorkQueue } from '@modeshare/bus';
import { InputError } from '@modeshare/diagnostics';
import type { Server } from 'nice-grpc';
import type { Monitor } from '../monitoring/monitor.js';
import type { TlsFiles } from './shared-port.js';
import { grpcServer, type Traced } from './grpc.js';
import type { Guard, Keys } from './guard.js';

/** What the gateway and every other service are started with. */
export interface HostOptions {
  bus: BusAddress;
  /** Copies of each stream, if the store is new. */
  storeCopies?: number;
  keys: Keys;
  monitor: Monitor;
  /** Where a process that stays is reached. Without it, the service is one command's own: gRPC alone, on loopback. */
  endpoint?: Endpoint;
}

export interface Endpoint {
  /** host:port; port 0 takes a free one. */
  listen: string;
  tls?: TlsFiles;
}

/** What a service shows to the network. */
export interface Api {
  definition: { fullName: string };
  addRpcs(server: Server<Traced>): void;
  /** For requests other than probes and metrics. */
  http?: RequestListener;
  guard: Guard;
  monitor: Monitor;
  bus: Bus;
  queue: WorkQueue;
}

export interface Listening {
  /** A URL. */
  address: string;
  stop(): Promise<void>;
}

export async function listen(api: Api, endpoint: Endpoint | undefined): Promise<Listening> {
  const grpc = grpcServer(api.guard, api.monitor);
  api.addRpcs(grpc);
  for (const lane of LANES) api.monitor.watchQueue(lane, () => api.queue.depth(lane));
  if (!endpoint) {
    return { address: `http://127.0.0.1:${await grpc.listen('127.0.0.1:0')}`, stop: async () => grpc.forceShutdown() };
  }
  // Loaded late: a command's own services need none of it.
  const { serveStandalone } = await import('./standalone.js');
  return serveStandalone(grpc, api, { ...hostAndPortOf(endpoint), tls: endpoint.tls });
}

/** Refuses an address that others could reach without TLS. */
export function hostAndPortOf({ listen, tls }: Endpoint): { host: string; port: number } {
  const [, host, port] = /^([\w.-]+|\[[\da-f:]+\]):(\d{1,5})$/i.exec(listen) ?? [];
  if (!host || Number(port) > 65535)
    throw new InputError(`Cannot listen on "${listen}". Give HOST:PORT, such as 127.0.0.1:7400.`);
  if (!tls && !isLoopback(host)) {
    throw new InputError(`${host} is not loopback, so it needs TLS. Set MODESHARE_TLS_CERT and MODESHARE_TLS_KEY.`);
  }
  return { host, port: Number(port) };
}
