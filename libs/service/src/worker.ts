import type { MessagePort } from 'node:worker_threads';
import { Artifacts, connectBus, type BusAddress } from '@modeshare/bus';
import { InputError, type Notice } from '@modeshare/diagnostics';
import type { Service } from './step.js';
import { Values } from './values.js';

export interface Task {
  bus: BusAddress;
  step: string;
  request: object;
  progress: MessagePort;
}

/** An error loses its class between threads, so a fault in the input comes back as a value. */
export type Outcome = { outputs: object; notices: Notice[]; seconds: number } | { badInput: string };

const PROGRESS_EVERY_MS = 100;

/** The function that a service's worker threads run. Its bundle exports it by default. */
export function workerFor(service: Service): (task: Task) => Promise<Outcome> {
  return async ({ bus: address, step, request, progress }) => {
    const store = new Values({
      get: (id) => briefly(address, (artifacts) => artifacts.get(id)),
      put: (bytes) => briefly(address, (artifacts) => artifacts.put(bytes)),
    });
    const notices: Notice[] = [];
    const start = performance.now();
    let lastProgress = -Infinity;
    try {
      const outputs = await service.steps[step].run(request, {
        store,
        notify: (more) => notices.push(...more),
        progress: (message) => {
          if (performance.now() - lastProgress < PROGRESS_EVERY_MS) return;
          lastProgress = performance.now();
          progress.postMessage(message);
        },
      });
      return { outputs, notices, seconds: Math.max(0, (performance.now() - start) / 1000 - store.seconds) };
    } catch (error) {
      if (error instanceof InputError) return { badInput: error.message };
      throw error;
    } finally {
      progress.close();
    }
  };
}

/** A step blocks its thread, and the server drops a connection that does not answer its pings; so none is kept open. */
async function briefly<T>(address: BusAddress, use: (artifacts: Artifacts) => Promise<T>): Promise<T> {
  const bus = await connectBus(address);
  try {
    return await use(await Artifacts.open(bus));
  } finally {
    await bus.nats.close();
  }
}
