import { Records, sha256, WorkQueue, type Bus } from '@modeshare/bus';
import { Job, State } from '@modeshare/contracts';
import { RequestError, type Subscription } from '@nats-io/transport-node';
import { codeVersionOf } from './code-version.js';
import type { Service, StepResponse } from './step.js';

/** Where the callers and the workers of one service meet, in whichever processes they are. */
export class JobBoard {
  private constructor(
    readonly bus: Bus,
    readonly service: Service,
    readonly queue: WorkQueue,
    private readonly codeVersion: string,
    /** The last response of each finished job, by step. */
    readonly results: Record<string, Records<StepResponse>>,
  ) {}

  static async open(bus: Bus, service: Service): Promise<JobBoard> {
    const codeVersion = await codeVersionOf(service.bundleUrl);
    const results: JobBoard['results'] = {};
    for (const [step, rpc] of Object.entries(service.rpcs)) {
      results[step] = await Records.open(bus, 'jobs', rpc.responseType);
    }
    return new JobBoard(bus, service, await WorkQueue.open(bus, service.name, codeVersion), codeVersion, results);
  }

  jobFor(step: string, request: object): Job {
    const name = `${this.service.name}.${this.service.rpcs[step].name}`;
    const id = sha256(JSON.stringify([name, this.codeVersion, request], withSortedKeys));
    return Job.fromPartial({ id, step: name, codeVersion: this.codeVersion, state: State.QUEUED });
  }

  announce(job: Job): void {
    this.bus.nats.publish(`modeshare.jobs.${job.id}.news`, Job.encode(job).finish());
  }

  /** Passes on what is announced of a job. Until the returned function is called, the job counts as wanted. */
  follow(id: string, onNews: (job: Job) => void): () => void {
    const subscriptions: Subscription[] = [
      this.bus.nats.subscribe(`modeshare.jobs.${id}.news`, {
        callback: (error, message) => void (error ?? onNews(Job.decode(message.data))),
      }),
      this.bus.nats.subscribe(`modeshare.jobs.${id}.wanted`, {
        callback: (error, message) => void (error ?? message.respond()),
      }),
    ];
    return () => subscriptions.forEach((subscription) => subscription.unsubscribe());
  }

  /** False only when the server knows of nobody who follows the job: a slow answer is no reason to drop it. */
  isWanted(id: string): Promise<boolean> {
    return this.bus.nats.request(`modeshare.jobs.${id}.wanted`).then(
      () => true,
      (error) => !(error instanceof RequestError && error.isNoResponders()),
    );
  }
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
