import { setTimeout as sleep } from 'node:timers/promises';
import { JetStreamApiError } from '@nats-io/jetstream';
import { RequestError, TimeoutError } from '@nats-io/transport-node';
import type { Bus } from './bus.js';
import { Refusal } from './refusal.js';

/** Enough for a server to restart, or a cluster to elect a leader. */
const PATIENCE_MS = 30_000;
const NO_ROOM =
  /insufficient (storage )?resources|resource limits exceeded|maximum bytes exceeded|no space left|quota/i;

/** Makes a request of JetStream, and again while JetStream is away. The request must be harmless to repeat. */
export async function persist<T>(bus: Bus, request: () => Promise<T>): Promise<T> {
  const start = performance.now();
  for (let pauseMs = 25; ; pauseMs = Math.min(2 * pauseMs, 500)) {
    try {
      return await request();
    } catch (cause) {
      if (cause instanceof Error && NO_ROOM.test(cause.message)) {
        const message = `The store is full (${cause.message}). Free some with "modeshare runs prune", or give NATS more disk.`;
        throw new Refusal('store-full', message, { cause });
      }
      if (!bus.nats.isClosed() && !isOutage(cause)) throw cause;
      if (bus.nats.isClosed() || performance.now() - start > PATIENCE_MS) {
        const message = bus.connected
          ? `NATS answers, but its JetStream does not (${Object(cause).message}). It may be turned off, lack a quorum, or have run out of disk.`
          : 'NATS is out of reach.';
        throw new Refusal('unavailable', message, { cause });
      }
      await sleep(pauseMs);
    }
  }
}

/** A cluster says 503 while it has no leader, and a stream 429 while it is behind with its writes. */
const PASSING_STATUSES = [429, 503];
/**
 * Too few of a cluster's servers have joined; one of them has not yet made a new stream; and two codes for a write that
 * overlaps the same write.
 */
const PASSING_CODES = [10005, 10059, 10158, 10164];
/** "Store failed" is a 503 too, but it is the stream's answer, unless its server is shutting down. */
const STORE_FAILED = 10077;

function isOutage(error: unknown): boolean {
  if (error instanceof JetStreamApiError) {
    if (error.code === STORE_FAILED) return error.message.includes('store is closed');
    return PASSING_STATUSES.includes(error.status) || PASSING_CODES.includes(error.code);
  }
  if (error instanceof TimeoutError || error instanceof RequestError) return true;
  return error instanceof Error && error.name === 'JetStreamNotEnabled';
}
