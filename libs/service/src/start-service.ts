import { setMaxListeners } from 'node:events';
import { Blocks, connectBus, disconnectBus, prepareStore } from '@modeshare/bus';
import { StepRequest } from '@modeshare/contracts';
import { JobBoard } from './jobs/job-board.js';
import { requestJob } from './jobs/request-job.js';
import { workJob } from './jobs/work-job.js';
import { messageOf } from './monitoring/monitor.js';
import type { Traced } from './serving/grpc.js';
import { Guard } from './serving/guard.js';
import { listen, type Api, type HostOptions, type Listening } from './serving/listen.js';
import type { Service } from './step.js';
import { Pool } from './workers/pool.js';
import type { CallContext } from 'nice-grpc';

/** The metadata by which a call puts its job in the bulk lane. */
export const BULK = { 'modeshare-lane': 'bulk' };

/** Longer than a gateway takes to reconnect and call again. */
const CALL_AGAIN_MS = 10_000;

export interface ServiceOptions extends HostOptions {
  /** How many jobs it works on at once. */
  threads: number;
  jobMemoryMb: number;
}

/** Starts one replica: it answers the service's rpcs, and works on its queue. */
export async function startService(service: Service, options: ServiceOptions): Promise<Listening> {
  const { monitor, threads: slots } = options;
  const bus = await connectBus(options.bus);
  await prepareStore(bus, options.storeCopies);
  const board = await JobBoard.open(bus, service);

  const rpcs = Object.keys(service.steps).map((step) => [
    step,
    (request: StepRequest, { metadata, trace, signal }: CallContext & Traced) =>
      requestJob(board, step, request, { lane: metadata.has('modeshare-lane') ? 'bulk' : 'prompt', trace, signal }),
  ]);
  const { definition } = service;
  const addRpcs: Api['addRpcs'] = (grpc) => grpc.add(definition, Object.fromEntries(rpcs));
  const guard = new Guard(options.keys);
  const server = await listen({ definition, addRpcs, guard, monitor, bus, queue: board.queue }, options.endpoint);

  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const pool = new Pool(service.bundleUrl, new Blocks(bus), options.jobMemoryMb);
  // Only a replica with an endpoint of its own has callers that outlive it.
  const callersBackAt = performance.now() + (options.endpoint ? CALL_AGAIN_MS : 0);
  const replica = { board, pool, monitor, stopping: stop.signal, callersBackAt };
  const shift = board.queue.serve({
    slots,
    stopping: stop.signal,
    work: (delivery) => workJob(replica, delivery),
    onError: (error) => monitor.log('warn', 'The queue could not be served', { error: messageOf(error) }),
  });

  return {
    address: server.address,
    async stop() {
      stop.abort();
      await server.stop();
      await disconnectBus(bus, shift);
      pool.close();
    },
  };
}
