import { setTimeout as sleep } from 'node:timers/promises';
import { AckPolicy, type JsMsg } from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import type { Bus } from './bus.js';
import { persist } from './persist.js';
import { INBOX_STREAM } from './store.js';
import type { ServeOptions } from './work-queue.js';

export interface InboxMessage {
  /** Its place in the inbox. */
  number: number;
  /** By their names in lower case. */
  headers: Partial<Record<string, string>>;
  data: Uint8Array;
}

/** Reads what others publish on `modeshare.inbox`, in order across all replicas. A message whose reading throws stays. */
export async function readInbox(
  bus: Bus,
  read: (message: InboxMessage) => Promise<void>,
  { stopping, onError }: Pick<ServeOptions, 'stopping' | 'onError'>,
): Promise<void> {
  const config = {
    durable_name: 'gateway',
    ack_policy: AckPolicy.Explicit,
    ack_wait: nanos(10_000),
    max_ack_pending: 1,
  };
  while (!stopping.aborted) {
    try {
      const info = await persist(bus, () => bus.manager.consumers.add(INBOX_STREAM, config));
      const consumer = bus.jetStream.consumers.getConsumerFromInfo(info);
      while (!stopping.aborted) {
        const message = await consumer.next({ expires: 5000 });
        if (!message) continue;
        await read(inboxMessageOf(message));
        message.ack();
      }
    } catch (error) {
      if (!stopping.aborted) onError(error);
      await sleep(1000, undefined, { signal: stopping }).catch(() => {});
    }
  }
}

function inboxMessageOf({ seq, headers, data }: JsMsg): InboxMessage {
  const named = [...(headers ?? [])].map(([name, [value]]) => [name.toLowerCase(), value]);
  return { number: seq, headers: Object.fromEntries(named), data };
}
