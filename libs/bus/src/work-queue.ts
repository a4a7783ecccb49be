import { setTimeout as sleep } from 'node:timers/promises';
import { AckPolicy, JetStreamApiError, type ConsumerConfig } from '@nats-io/jetstream';
import { headers, nanos, RequestError, type Msg } from '@nats-io/transport-node';
import { publish, REQUEST_TIMEOUT_MS, type Bus } from './bus.js';
import { persist } from './persist.js';
import { removeMessage, WORK_STREAM } from './store.js';

/** How long taken work may go without a sign of life before it is given to another replica. */
const ACK_WAIT_MS = 6000;
const HEARTBEAT_MS = 1000;
/** Work that comes round again rings no bell, so an idle replica looks this often. */
const LOOK_EVERY_MS = 1000;
/** Between tiny jobs of the bulk lane, the prompt lane is looked at only this often. */
const PROMPT_EVERY_MS = 50;
/** How often a replica looks for what a killed server has left in the queue. */
const MEND_EVERY_MS = 5000;
/** The queue of a code version that nobody runs any more is removed after this. */
const UNUSED_MS = 7 * 24 * 60 * 60 * 1000;

/** In the order that they are served. */
export const LANES = ['prompt', 'bulk'] as const;
export type Lane = (typeof LANES)[number];

export interface Work {
  /** Letters, digits, dashes and dots. */
  name: string;
  data?: Uint8Array;
  labels?: Record<string, string | undefined>;
}

export interface Delivery extends Required<Work> {
  /** How often it has been taken, this time included. */
  count: number;
  lane: Lane;
}

export interface ServeOptions {
  /** How many deliveries are worked on at once. */
  slots: number;
  /** Stops it, once the deliveries in hand are settled. */
  stopping: AbortSignal;
  /** Work that throws, or that is not finished, is handed back. */
  work(delivery: Delivery): Promise<'finished' | 'unfinished'>;
  onError(error: unknown): void;
}

/** Work that waits for any replica, and is gone only when one has finished it. */
export class WorkQueue {
  private promptEmptyAt = -Infinity;
  /** By subject. */
  private readonly beingAdded = new Map<string, Promise<void>>();

  private constructor(
    private readonly bus: Bus,
    private readonly name: string,
  ) {}

  static async open(bus: Bus, name: string): Promise<WorkQueue> {
    const queue = new WorkQueue(bus, name);
    await Promise.all(LANES.map((lane) => queue.openLane(lane)));
    return queue;
  }

  /**
   * Does nothing if work of this name is already in the lane, waiting or taken. In a cluster, two processes that add it at the
   * same moment may both succeed, which is as harmless as a second delivery.
   */
  add(lane: Lane, work: Work): Promise<void> {
    const subject = `${this.prefix(lane)}.${work.name}`;
    const adding =
      this.beingAdded.get(subject) ?? this.publish(subject, work).finally(() => this.beingAdded.delete(subject));
    this.beingAdded.set(subject, adding);
    return adding;
  }

  private async publish(subject: string, { data, labels = {} }: Work): Promise<void> {
    const { nats, manager, jetStream } = this.bus;
    const header = headers();
    for (const [label, value] of Object.entries(labels)) if (value) header.set(label, value);
    try {
      await persist(this.bus, async () => {
        // A stream of several copies does not refuse a repeat.
        if (nats.info?.cluster && (await manager.streams.getMessage(WORK_STREAM, { last_by_subj: subject }))) return;
        await jetStream.publish(subject, data, { headers: header });
      });
      this.ring();
    } catch (error) {
      const queued = error instanceof JetStreamApiError && error.message.includes('maximum messages per subject');
      if (!queued) throw error;
    }
  }

  /** Work that is waiting or taken. */
  async depth(lane: Lane): Promise<number> {
    const info = await this.bus.manager.consumers.info(WORK_STREAM, this.consumer(lane));
    return info.num_pending + info.num_ack_pending;
  }

  /** Takes work only when a slot is free, so none waits here while another replica is idle. */
  async serve(options: ServeOptions): Promise<void> {
    const inHand = new Set<Promise<void>>();
    let freed = (): void => {};
    void this.keepMending(options.stopping);
    while (!options.stopping.aborted && !this.bus.nats.isClosed()) {
      if (inHand.size >= options.slots) {
        await new Promise<void>((resolve) => (freed = resolve));
        continue;
      }
      const message = await this.take(options);
      if (!message) continue;
      const settled = this.settle(message, options).then(() => {
        inHand.delete(settled);
        freed();
      });
      inHand.add(settled);
    }
    await Promise.all(inHand);
  }

  private async take({ stopping, onError }: ServeOptions): Promise<Msg | undefined> {
    let wake = (): void => {};
    const woken = new Promise<void>((resolve) => (wake = resolve));
    // One idle replica hears each ring. It listens before it looks, so that nothing slips in between.
    const bell = this.bus.nats.subscribe(`modeshare.bell.${this.name}`, { queue: 'idle', callback: () => wake() });
    const timer = setTimeout(wake, LOOK_EVERY_MS);
    stopping.addEventListener('abort', wake);
    try {
      const message = this.bus.connected ? await this.pullEither() : undefined;
      if (!message) await woken;
      return message;
    } catch (error) {
      if (!stopping.aborted) onError(error);
      await woken;
      return undefined;
    } finally {
      bell.unsubscribe();
      clearTimeout(timer);
      stopping.removeEventListener('abort', wake);
    }
  }

  private async pullEither(): Promise<Msg | undefined> {
    const justLooked = performance.now() - this.promptEmptyAt < PROMPT_EVERY_MS;
    const bulk = justLooked ? await this.pull('bulk') : undefined;
    const message = bulk ?? (await this.pull('prompt'));
    if (message || justLooked) return message;
    this.promptEmptyAt = performance.now();
    return this.pull('bulk');
  }

  /** The client library has no pull that returns at once, so this is JetStream's own request for one. */
  private async pull(lane: Lane): Promise<Msg | undefined> {
    const subject = `$JS.API.CONSUMER.MSG.NEXT.${WORK_STREAM}.${this.consumer(lane)}`;
    try {
      const options = { noMux: true, timeout: REQUEST_TIMEOUT_MS };
      const message = await this.bus.nats.request(subject, '{"batch":1,"no_wait":true}', options);
      return message.reply ? message : undefined;
    } catch (error) {
      if (!(error instanceof RequestError && error.isNoResponders())) throw error;
      await this.openLane(lane);
      return undefined;
    }
  }

  private async settle(message: Msg, { work, onError, stopping }: ServeOptions): Promise<void> {
    const reply = message.reply ?? '';
    const answer = (word: string): void => publish(this.bus, reply, Buffer.from(word));
    // $JS.ACK.<stream>.<consumer>.<count>.…<waiting>, or the same with a domain and an account before the stream.
    const tokens = reply.split('.');
    const [count, , , , waiting] = tokens.slice(tokens.indexOf(WORK_STREAM) + 2).map(Number);
    // This replica may have swallowed a ring that was meant for what still waits.
    if (waiting > 0) this.ring();

    const labels = Object.fromEntries([...(message.headers ?? [])].map(([label, [value]]) => [label, value]));
    const [, , , laneName, ...rest] = message.subject.split('.');
    const [lane, name] = [laneName === 'bulk' ? 'bulk' : 'prompt', rest.join('.')] as const;
    const heartbeat = setInterval(answer, HEARTBEAT_MS, '+WPI');
    try {
      const outcome = stopping.aborted ? 'unfinished' : await work({ name, data: message.data, labels, count, lane });
      answer(outcome === 'finished' ? '+ACK' : '-NAK');
    } catch (error) {
      if (!stopping.aborted) onError(error);
      await sleep(LOOK_EVERY_MS, undefined, { signal: stopping }).catch(() => {});
      answer('-NAK');
    } finally {
      clearInterval(heartbeat);
    }
  }

  private async keepMending(stopping: AbortSignal): Promise<void> {
    while (!stopping.aborted && !this.bus.nats.isClosed()) {
      // An outage is reported by the pulls, and the next round tries again.
      await Promise.allSettled(LANES.map((lane) => this.mend(lane)));
      await sleep(MEND_EVERY_MS, undefined, { ref: false });
    }
  }

  /**
   * A nats-server 2.9 that was killed can bring back work that it had removed, and still know it as acknowledged. It
   * would never be delivered, and would bar new work of its name.
   */
  private async mend(lane: Lane): Promise<void> {
    const { consumers, streams } = this.bus.manager;
    const info = await consumers.info(WORK_STREAM, this.consumer(lane));
    const acknowledged = info.num_ack_pending === 0 ? info.delivered : info.ack_floor;
    const query = { seq: 1, next_by_subj: `${this.prefix(lane)}.>` };
    for (;;) {
      const oldest = await streams.getMessage(WORK_STREAM, query);
      if (!oldest || oldest.seq > acknowledged.stream_seq) return;
      if (!(await removeMessage(this.bus, WORK_STREAM, oldest.seq))) return;
    }
  }

  private async openLane(lane: Lane): Promise<void> {
    const config: Partial<ConsumerConfig> = {
      durable_name: this.consumer(lane),
      filter_subject: `${this.prefix(lane)}.>`,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(ACK_WAIT_MS),
      max_ack_pending: -1,
      inactive_threshold: nanos(UNUSED_MS),
    };
    await persist(this.bus, () => this.bus.manager.consumers.add(WORK_STREAM, config));
  }

  private ring(): void {
    publish(this.bus, `modeshare.bell.${this.name}`);
  }

  private prefix(lane: Lane): string {
    return `modeshare.work.${this.name}.${lane}`;
  }

  private consumer(lane: Lane): string {
    return `${this.name}-${lane}`;
  }
}
