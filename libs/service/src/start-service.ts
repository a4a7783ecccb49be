import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectBus, disconnectBus, prepareStore, type BusAddress } from '@modeshare/bus';
import type { CallContext } from 'nice-grpc';
import { Piscina } from 'piscina';
import { JobBoard } from './job-board.js';
import { listen, type Listening } from './listen.js';
import { requestJob } from './request-job.js';
import type { Service } from './step.js';
import { workJob, type Workshop } from './work-job.js';

export interface ServiceOptions {
  bus: BusAddress;
  /** host:port, for gRPC. */
  listen: string;
  /** How many jobs it works on at once. */
  threads: number;
}

/** Starts one replica: it answers the service's rpcs, and works on its queue. */
export async function startService(service: Service, options: ServiceOptions): Promise<Listening> {
  const bus = await connectBus(options.bus);
  await prepareStore(bus);
  const board = await JobBoard.open(bus, service);

  const rpcs = Object.keys(service.steps).map((step) => [
    step,
    (request: object, { signal }: CallContext) => requestJob(board, step, request, signal),
  ]);
  const server = await listen(options.listen, (grpc) => grpc.add(service.definition, Object.fromEntries(rpcs)));

  const { threads } = options;
  const pool = new Piscina({ filename: service.bundleUrl, minThreads: 0, maxThreads: threads, idleTimeout: 5000 });
  // A thread that dies fails its job. One that dies idle is simply replaced.
  pool.on('error', () => {});
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const workshop = { board, pool, stopping: stopping.signal };
  const loops = Array.from({ length: threads }, () => workUntilStopped(workshop));

  return {
    address: server.address,
    async stop() {
      stopping.abort();
      await server.stop();
      await Promise.all(loops);
      await pool.destroy();
      await disconnectBus(bus);
    },
  };
}

async function workUntilStopped(workshop: Workshop): Promise<void> {
  const { board, stopping } = workshop;
  while (!stopping.aborted && !board.bus.nats.isClosed()) {
    try {
      const delivery = await board.queue.take(stopping);
      if (delivery) await workJob(workshop, delivery);
    } catch (error) {
      // The job, if there was one, is not acknowledged, and so comes round again.
      if (!stopping.aborted) console.error(`${board.service.name}: ${String(error)}`);
      await sleep(1000, undefined, { signal: stopping }).catch(() => {});
    }
  }
}
