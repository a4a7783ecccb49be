import { constants } from 'node:os';

const controller = new AbortController();

/** Aborted on Ctrl-C or a request to end, so that the command can stop what it started. */
export const interruption = { signal: controller.signal, status: 0 };

// SIGBREAK is Windows's Ctrl-Break, and comes nowhere else.
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const) {
  process.on(name, () => {
    interruption.status = 128 + constants.signals[name];
    controller.abort();
    // If tidying up hangs, the keeper still stops the local server once this process is gone.
    setTimeout(() => process.exit(interruption.status), 10_000).unref();
  });
}
