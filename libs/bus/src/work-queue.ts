import { AckPolicy, JetStreamApiError, type Consumer, type JsMsg } from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import type { Bus } from './bus.js';
import { WORK_STREAM } from './store.js';

/** How long a taken job may go without a sign of life before it is given to another replica. */
const ACK_WAIT_MS = 10_000;
/** The queue of a code version that nobody runs any more is removed after this. */
const UNUSED_MS = 7 * 24 * 60 * 60 * 1000;

export interface Delivery {
  step: string;
  jobId: string;
  message: JsMsg;
}

/** The jobs waiting for one service. Each code version has its own queue, so a job only meets the code in its id. */
export class WorkQueue {
  private constructor(
    private readonly bus: Bus,
    private readonly prefix: string,
    private readonly consumer: Consumer,
  ) {}

  static async open(bus: Bus, service: string, codeVersion: string): Promise<WorkQueue> {
    const prefix = `modeshare.work.${service}.${codeVersion}`;
    const { consumers } = await bus.jetStream.jetstreamManager();
    const info = await consumers.add(WORK_STREAM, {
      durable_name: `${service}-${codeVersion}`,
      filter_subject: `${prefix}.>`,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(ACK_WAIT_MS),
      inactive_threshold: nanos(UNUSED_MS),
    });
    return new WorkQueue(bus, prefix, bus.jetStream.consumers.getConsumerFromInfo(info));
  }

  /** Does nothing if the job is already queued or being worked on. */
  async add(step: string, jobId: string, request: Uint8Array): Promise<void> {
    try {
      await this.bus.jetStream.publish(`${this.prefix}.${step}.${jobId}`, request);
    } catch (error) {
      const queued = error instanceof JetStreamApiError && error.message.includes('maximum messages per subject');
      if (!queued) throw error;
    }
  }

  /** The next job, or nothing after a while or once `signal` is aborted. */
  async take(signal: AbortSignal): Promise<Delivery | undefined> {
    const messages = await this.consumer.fetch({ max_messages: 1, expires: 10_000 });
    const stop = (): void => messages.stop();
    signal.addEventListener('abort', stop);
    if (signal.aborted) stop();
    try {
      for await (const message of messages) {
        const [step, jobId] = message.subject.split('.').slice(-2);
        return { step, jobId, message };
      }
      return undefined;
    } finally {
      signal.removeEventListener('abort', stop);
    }
  }
}
